//! The headings, numbers and dates in the time column of a CSV file.

use crate::check::text::plain_name;

#[derive(Clone, Copy)]
pub enum Heading {
    /// Such as `Time [s]`, with the unit in nanoseconds if it has one.
    Time(Option<f64>),
    /// A unit alone, as sigrok writes it.
    Unit,
    SampleNumber,
}

impl Heading {
    pub fn of(cell: &str) -> Option<Self> {
        let cell = plain_name(cell).replace(['µ', 'μ'], "u");
        let unit_ns = match cell.as_str() {
            "milliseconds" | "microseconds" | "nanoseconds" | "picoseconds" => {
                return Some(Self::Unit);
            }
            "sample" | "samples" => return Some(Self::SampleNumber),
            "time" => None,
            "times" | "timesec" | "timeseconds" => Some(1e9),
            "timems" => Some(1e6),
            "timeus" => Some(1e3),
            "timens" => Some(1.0),
            _ => return None,
        };
        Some(Self::Time(unit_ns))
    }
}

/// The power of ten of a number's last digit, and how many of its digits are significant.
pub fn digits(text: &str) -> (i32, u32) {
    let (mut decimals, mut significant, mut past_point) = (0, 0, false);
    for (index, byte) in text.bytes().enumerate() {
        match byte {
            b'0'..=b'9' => {
                decimals += i32::from(past_point);
                significant += u32::from(significant > 0 || byte != b'0');
            }
            b'.' | b',' => past_point = true,
            b'e' | b'E' => {
                let exponent: i16 = text[index + 1..].replace('−', "-").parse().unwrap_or(0);
                return (i32::from(exponent) - decimals, significant);
            }
            _ => {}
        }
    }
    (-decimals, significant)
}

/// How many decimals the seconds of an ISO 8601 time have.
pub fn date_decimals(text: &str) -> i32 {
    let fraction = text.split_once(['.', ',']).map_or("", |(_, rest)| rest);
    fraction.bytes().take_while(u8::is_ascii_digit).count() as i32
}

/// A number of units, with a decimal point or comma, in nanoseconds.
pub fn number(text: &str, unit_ns: f64) -> Option<i128> {
    let number: f64 = text
        .parse()
        .or_else(|_| text.replace(',', ".").replace('−', "-").parse())
        .ok()?;
    number
        .is_finite()
        .then(|| (number * unit_ns).round() as i128)
}

/// An ISO 8601 time, such as `2026-01-30T14:06:09.197352115+00:00`, in nanoseconds from a fixed day.
pub fn date(text: &str) -> Option<i128> {
    let (day, time) = text.split_once(['T', ' '])?;
    let (time, zone) = time.split_at(time.find(['Z', '+', '-']).unwrap_or(time.len()));
    let (time, fraction) = time.split_once(['.', ',']).unwrap_or((time, "0"));
    let [year, month @ 1..=12, day @ 1..=31] = fields(day, '-')? else {
        return None;
    };
    let [hour @ 0..24, minute @ 0..60, second @ 0..=60] = fields(time, ':')? else {
        return None;
    };
    let minutes = (days(year, month, day) * 24 + hour) * 60 + minute - zone_minutes(zone)?;
    Some((minutes * 60 + second) * 1_000_000_000 + nanoseconds(fraction)?)
}

fn fields<const N: usize>(text: &str, separator: char) -> Option<[i128; N]> {
    let mut parts = text.split(separator);
    let mut fields = [0; N];
    for field in &mut fields {
        *field = parts.next()?.parse::<u16>().ok()?.into();
    }
    parts.next().is_none().then_some(fields)
}

fn nanoseconds(fraction: &str) -> Option<i128> {
    let digits = fraction.bytes().chain(std::iter::repeat(b'0')).take(9);
    let is_number = fraction.bytes().all(|digit| digit.is_ascii_digit());
    is_number.then(|| digits.fold(0, |ns, digit| ns * 10 + i128::from(digit - b'0')))
}

fn zone_minutes(zone: &str) -> Option<i128> {
    if matches!(zone, "" | "Z") {
        return Some(0);
    }
    let digits = zone[1..].replace(':', "");
    let number = i128::from(digits.parse::<u16>().ok()?);
    let (hours, minutes) = match digits.len() {
        2 => (number, 0),
        4 => (number / 100, number % 100),
        _ => return None,
    };
    Some((hours * 60 + minutes) * if zone.starts_with('-') { -1 } else { 1 })
}

/// Counts in years that begin in March, so that a leap day comes last.
fn days(year: i128, month: i128, day: i128) -> i128 {
    let (year, month) = if month < 3 {
        (year - 1, month + 9)
    } else {
        (year, month - 3)
    };
    year * 365 + year / 4 - year / 100 + year / 400 + (month * 153 + 2) / 5 + day
}
