//! Writes numbers so that they read back the same.

use super::parse::RADIXES_WITH_POINT;
use super::{Number, Real, flonum};
use dashu_int::UBig;
use std::fmt::{self, Display, Formatter};

/// Flonums of this size are written without an exponent.
const POSITIONAL: std::ops::Range<f64> = 1e-7..1e21;

impl Number {
    /// The number in `radix`, from 2 to 36.
    ///
    /// In a radix that has no notation with a point, a flonum is `#i` and a fraction.
    pub fn to_string_radix(&self, radix: u32) -> String {
        let (text, is_exact) = match self {
            Self::Real(real) => (real.text(radix), real.is_exact()),
            Self::Complex(real, imaginary) => (complex(real, imaginary, radix), real.is_exact()),
        };
        let is_plainly_inexact = RADIXES_WITH_POINT.contains(&radix) || text.ends_with(".0");
        if is_exact || is_plainly_inexact { text } else { format!("#i{text}") }
    }
}

impl Display for Number {
    fn fmt(&self, formatter: &mut Formatter) -> fmt::Result {
        formatter.write_str(&self.to_string_radix(10))
    }
}

impl Display for Real {
    fn fmt(&self, formatter: &mut Formatter) -> fmt::Result {
        formatter.write_str(&self.text(10))
    }
}

impl Real {
    pub(super) fn text(&self, radix: u32) -> String {
        match self {
            Self::Integer(integer) => match i64::try_from(integer) {
                Ok(small) if radix == 10 => small.to_string(),
                _ => integer.in_radix(radix as u8).to_string(),
            },
            Self::Ratio(numerator, denominator) => {
                format!("{}/{}", numerator.in_radix(radix as u8), denominator.in_radix(radix as u8))
            }
            Self::Flonum(number) if number.is_nan() => "+nan.0".to_owned(),
            Self::Flonum(number) if number.is_finite() && radix == 10 => decimal(*number),
            Self::Flonum(number)
                if RADIXES_WITH_POINT.contains(&radix)
                    && let Some(text) = positional(*number, radix) =>
            {
                text
            }
            Self::Flonum(number) => {
                match (Self::exactly(number.abs()), number.is_sign_negative()) {
                    (Some(magnitude), false) => magnitude.text(radix),
                    (Some(magnitude), true) => format!("-{}", magnitude.text(radix)),
                    (None, false) => "+inf.0".to_owned(),
                    (None, true) => "-inf.0".to_owned(),
                }
            }
        }
    }
}

fn complex(real: &Real, imaginary: &Real, radix: u32) -> String {
    // Where `i` is a digit, an imaginary part on its own would read as an integer.
    let omits_real = real.is_exact_zero() && !'i'.is_digit(radix);
    let real = if omits_real { String::new() } else { real.text(radix) };
    match imaginary.text(radix).as_str() {
        "1" => format!("{real}+i"),
        "-1" => format!("{real}-i"),
        signed if signed.starts_with(['+', '-']) => format!("{real}{signed}i"),
        unsigned => format!("{real}+{unsigned}i"),
    }
}

/// Every digit of a flonum, if it is finite. They end because `radix` is a power of two.
fn positional(number: f64, radix: u32) -> Option<String> {
    let (significand, exponent) = flonum::decompose(number)?;
    let digit_bits = radix.ilog2() as usize;
    let places = ((-exponent).max(1) as usize).div_ceil(digit_bits);
    let shift = exponent + (places * digit_bits) as i64;
    let scaled = UBig::from(significand.unsigned_abs()) << shift as usize;
    let digits = scaled.in_radix(radix as u8).to_string();
    let digits = format!("{digits:0>length$}", length = places + 1);
    let (whole, fraction) = digits.split_at(digits.len() - places);
    let sign = if number.is_sign_negative() { "-" } else { "" };
    Some(format!("{sign}{whole}.{fraction}"))
}

/// The fewest digits that tell a finite flonum from its neighbours.
fn decimal(number: f64) -> String {
    let with_point = |digits: &str| {
        if digits.contains('.') { digits.to_owned() } else { format!("{digits}.0") }
    };
    if number == 0.0 || POSITIONAL.contains(&number.abs()) {
        return with_point(&number.to_string());
    }
    let scientific = format!("{number:e}");
    // The R7RS conformance tests take the ends of the range only with a point and a signed
    // exponent.
    match scientific.split_once('e') {
        Some((digits, exponent)) if exponent.trim_start_matches('-').len() > 2 => {
            let sign = if exponent.starts_with('-') { "" } else { "+" };
            format!("{}e{sign}{exponent}", with_point(digits))
        }
        _ => scientific,
    }
}
