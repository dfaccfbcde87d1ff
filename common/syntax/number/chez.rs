//! Writes numbers as Chez Scheme does: with capitals for digits, and a point in every radix.

use super::{Number, Real, flonum};
use dashu_int::{IBig, UBig};

/// A flonum whose first digit has one of these exponents is written without it. So is any in a
/// radix above ten, where `e` might be a digit.
const POSITIONAL: std::ops::RangeInclusive<i32> = -3..=9;

impl Number {
    pub fn to_chez_string(&self, radix: u32) -> String {
        let text = |real: &Real| match *real {
            Real::Flonum(number) if number.is_finite() && number != 0.0 => nonzero(number, radix),
            Real::Flonum(_) => real.to_string(),
            _ => real.text(radix).to_ascii_uppercase(),
        };
        match self {
            Self::Real(real) => text(real),
            Self::Complex(real, imaginary) => {
                let (real, imaginary) = (text(real), text(imaginary));
                let sign = if imaginary.starts_with(['+', '-']) { "" } else { "+" };
                format!("{real}{sign}{imaginary}i")
            }
        }
    }
}

fn nonzero(number: f64, radix: u32) -> String {
    let (digits, exponent) = shortest(number.abs(), radix);
    let point = exponent.unsigned_abs() as usize + 1;
    let text = if radix <= 10 && !POSITIONAL.contains(&exponent) {
        let (first, others) = digits.split_at(1);
        let exponent = IBig::from(exponent).in_radix(radix as u8).to_string().to_ascii_uppercase();
        format!("{first}{}{others}e{exponent}", if others.is_empty() { "" } else { "." })
    } else if exponent < 0 {
        format!("0.{}{digits}", "0".repeat(point - 2))
    } else {
        let padded = format!("{digits:0<length$}", length = point + 1);
        format!("{}.{}", &padded[..point], &padded[point..])
    };
    let sign = if number < 0.0 { "-" } else { "" };
    // R6RS's mantissa width says how few bits such a number has.
    let width = number.is_subnormal().then(|| format!("|{}", number.abs().to_bits().ilog2() + 1));
    format!("{sign}{text}{}", width.unwrap_or_default())
}

/// The fewest digits that tell a positive flonum from its neighbours, and the exponent of the first.
fn shortest(number: f64, radix: u32) -> (String, i32) {
    if radix == 10
        && let Some((digits, exponent)) = format!("{number:e}").split_once('e')
        && let Ok(exponent) = exponent.parse()
    {
        return (digits.replace('.', ""), exponent);
    }
    let (significand, shift) = flonum::decompose(number).expect("the number is finite");
    let power = |base: u32, exponent: i64| UBig::from(base).pow(exponent.max(0) as usize);
    // Rounds at one place after another, from above the first digit, until that loses nothing.
    let mut place = number.log(radix.into()) as i64 + 2;
    loop {
        let (up, down) = (power(radix, place), power(radix, -place));
        let dividend = UBig::from(significand.unsigned_abs()) * power(2, shift) * &down;
        let divisor = power(2, -shift) * &up;
        let rounded = (dividend * 2u8 + &divisor) / (divisor * 2u8);
        if !rounded.is_zero() && flonum::nearest(&(&rounded * up).into(), &down.into()) == number {
            let digits = rounded.in_radix(radix as u8).to_string().to_ascii_uppercase();
            let exponent = place as i32 + digits.len() as i32 - 1;
            return (digits.trim_end_matches('0').to_owned(), exponent);
        }
        place -= 1;
    }
}
