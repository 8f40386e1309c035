//! Numbers as spreadsheets and instruments write them.

/// What may follow a number in its cell, or stand in its column's heading.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unit {
    Volts,
    Millivolts,
    Microvolts,
    Percent,
}

impl Unit {
    pub fn named(name: &str) -> Option<Self> {
        match name.to_lowercase().as_str() {
            "v" | "volt" | "volts" | "vrms" | "vdc" => Some(Self::Volts),
            "mv" | "millivolt" | "millivolts" | "mvrms" | "mvdc" => Some(Self::Millivolts),
            "uv" | "µv" | "μv" | "microvolt" | "microvolts" => Some(Self::Microvolts),
            "%" => Some(Self::Percent),
            _ => None,
        }
    }

    /// How many microvolts one of this unit is.
    pub fn microvolts(self) -> Option<f64> {
        match self {
            Self::Volts => Some(1e6),
            Self::Millivolts => Some(1e3),
            Self::Microvolts => Some(1.0),
            Self::Percent => None,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DecimalMark {
    Point,
    Comma,
}

/// A cell's value under each decimal mark. `1,250` has two, `0,25` and `7` have one.
#[derive(Clone, Copy, Debug)]
pub struct Number {
    with_point: Option<f64>,
    with_comma: Option<f64>,
    pub unit: Option<Unit>,
}

impl Number {
    pub fn parse(cell: &str) -> Option<Self> {
        let digits = cell.trim_end_matches(|c: char| c.is_alphabetic() || c == '%');
        let unit = match &cell[digits.len()..] {
            "" => None,
            name => Some(Unit::named(name)?),
        };
        let digits = digits.trim_end().replace('\u{2212}', "-");
        // In `0, 13.5` the comma separates two cells, and is no decimal mark.
        if digits.ends_with(',') {
            return None;
        }
        let (with_point, with_comma) = (value(&digits, '.', ','), value(&digits, ',', '.'));
        with_point.or(with_comma).map(|_| Self {
            with_point,
            with_comma,
            unit,
        })
    }

    pub fn value(self, mark: DecimalMark) -> Option<f64> {
        match mark {
            DecimalMark::Point => self.with_point,
            DecimalMark::Comma => self.with_comma,
        }
    }

    /// The decimal mark, if this number can be read with only one.
    pub fn proves(self) -> Option<DecimalMark> {
        match (self.with_point, self.with_comma) {
            (Some(_), None) => Some(DecimalMark::Point),
            (None, Some(_)) => Some(DecimalMark::Comma),
            _ => None,
        }
    }

    /// For a number such as `1,250`, the mark that makes it a fraction and not thousands.
    pub fn doubtful_mark(self) -> Option<DecimalMark> {
        let (with_point, with_comma) = (self.with_point?.abs(), self.with_comma?.abs());
        (with_point != with_comma).then_some(if with_point < with_comma {
            DecimalMark::Point
        } else {
            DecimalMark::Comma
        })
    }
}

/// What Python and MATLAB write for a reading that is missing.
pub fn is_nan(cell: &str) -> bool {
    cell.eq_ignore_ascii_case("nan")
}

fn value(text: &str, decimal_mark: char, group_mark: char) -> Option<f64> {
    let (whole, fraction) = match text.split_once(decimal_mark) {
        Some((whole, fraction)) => (whole, format!(".{fraction}")),
        None => (text, String::new()),
    };
    let groups: Vec<&str> = whole
        .split([group_mark, ' ', '\u{A0}', '\u{202F}', '\'', '’'])
        .collect();
    if let (first, thousands @ [_, ..]) = groups.split_first()? {
        let first = first.trim_start_matches(['+', '-']);
        let is_digits = |group: &str| group.bytes().all(|byte| byte.is_ascii_digit());
        let leads = (1..=3).contains(&first.len()) && !first.starts_with('0') && is_digits(first);
        if !leads || !thousands.iter().all(|g| g.len() == 3 && is_digits(g)) {
            return None;
        }
    }
    let value: f64 = (groups.concat() + &fraction).parse().ok()?;
    value.is_finite().then_some(value)
}
