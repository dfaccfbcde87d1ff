//! Arithmetic that fits in machine words, for the small numbers that most programs have.

use super::rational::{Rational, halves};
use super::{integer::Integer, words::gcd};
use crate::common::layout::Kind;
use crate::common::values::value::Value;

/// An integer or a ratio whose terms are so short that a sum of two products fits in a word.
#[derive(Clone, Copy)]
pub struct Fraction {
    pub numerator: i64,
    /// It is positive.
    pub denominator: i64,
}

impl Fraction {
    #[inline(always)]
    pub fn of(value: Value) -> Option<Self> {
        let short = |term: Value| term.as_fixnum().filter(|&it| i32::try_from(it).is_ok());
        let (numerator, denominator) =
            halves(value, Kind::Ratio).unwrap_or((value, Value::fixnum(1)));
        Some(Self { numerator: short(numerator)?, denominator: short(denominator)? })
    }

    /// The numerators that the two have over the product of their denominators.
    #[inline(always)]
    pub fn crossed(self, other: Self) -> (i64, i64) {
        (self.numerator * other.denominator, other.numerator * self.denominator)
    }
}

/// `numerator` over `denominator`, which must not be zero, in lowest terms.
pub fn reduced(numerator: i64, denominator: i64) -> Value {
    let common = gcd(numerator.unsigned_abs(), denominator.unsigned_abs()) as i64;
    let (numerator, denominator) = (numerator * denominator.signum(), denominator.abs());
    let (numerator, denominator) = match common {
        1 => (numerator, denominator),
        _ => (numerator / common, denominator / common),
    };
    Rational::in_lowest_terms(Integer::from(numerator), Integer::from(denominator)).into()
}

/// Room for a sign and the digits of any fixnum.
pub type Digits = [u8; 64];

/// Writes a fixnum at the end of `digits`, and gives that part.
#[inline(always)]
pub fn spell(number: i64, radix: u32, digits: &mut Digits) -> &[u8] {
    let (mut rest, mut start) = (number.unsigned_abs(), digits.len());
    loop {
        let digit;
        // Division by a constant is several times faster.
        (rest, digit) = match u64::from(radix) {
            10 => (rest / 10, rest % 10),
            radix => (rest / radix, rest % radix),
        };
        start -= 1;
        digits[start] = b"0123456789abcdefghijklmnopqrstuvwxyz"[digit as usize];
        if rest == 0 {
            break;
        }
    }
    if number < 0 {
        start -= 1;
        digits[start] = b'-';
    }
    &digits[start..]
}
