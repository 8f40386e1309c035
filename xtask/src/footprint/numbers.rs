//! How the tables write numbers.

/// With commas between the thousands, and one decimal unless that is 0.
pub fn number(value: impl Into<f64>) -> String {
    let tenths = (value.into() * 10.0).round() as u64;
    let mut text = (tenths / 10).to_string();
    for place in (1..text.len()).rev().skip(2).step_by(3) {
        text.insert(place, ',');
    }
    match tenths % 10 {
        0 => text,
        decimal => format!("{text}.{decimal}"),
    }
}

pub fn series(values: impl IntoIterator<Item = impl Into<f64>>) -> String {
    values
        .into_iter()
        .map(number)
        .collect::<Vec<_>>()
        .join(" / ")
}

pub fn ratio(value: impl Into<f64>, base: impl Into<f64>) -> String {
    format!("{:.2}×", value.into() / base.into())
}

#[test]
fn numbers_are_grouped_and_rounded() {
    let values = [0.0, 999.0, 1000.0, 257.24, 232.02, 1_512_446.0];
    assert_eq!(series(values), "0 / 999 / 1,000 / 257.2 / 232 / 1,512,446");
}
