//! Conversions between flonums and exact fractions.

use dashu_int::IBig;
use dashu_int::ops::{BitTest, DivRem, UnsignedAbs};

/// The bits of the significand that a flonum stores. A normal flonum has a one above them.
const STORED_BITS: i64 = 52;
/// The least flonum above zero is two to this power.
const LEAST_EXPONENT: i64 = -1074;
/// The highest bit of the greatest flonum is worth two to this power.
const GREATEST_EXPONENT: i64 = 1023;

/// Writes a finite flonum as `significand * 2^exponent`, with an odd significand, or as `(0, 0)`.
pub fn decompose(number: f64) -> Option<(i64, i64)> {
    if number == 0.0 {
        return Some((0, 0));
    }
    let bits = number.abs().to_bits() as i64;
    let scale = ((bits >> STORED_BITS) - 1).max(0);
    let significand = bits - (scale << STORED_BITS);
    let zeros = i64::from(significand.trailing_zeros());
    let odd = significand >> zeros;
    let signed = if number < 0.0 { -odd } else { odd };
    number.is_finite().then_some((signed, LEAST_EXPONENT + scale + zeros))
}

/// The flonum nearest to a quotient, or the even one at a tie. `denominator` must be positive.
///
/// Dividing two flonums would round three times, and overflow where the quotient does not.
pub fn nearest(numerator: &IBig, denominator: &IBig) -> f64 {
    let (dividend, divisor) = (numerator.unsigned_abs(), denominator.unsigned_abs());
    let over_power_of_two = |exponent: i64| {
        (&dividend << (-exponent).max(0) as usize, &divisor << exponent.max(0) as usize)
    };
    let estimate = dividend.bit_len() as i64 - divisor.bit_len() as i64;
    let (above, below) = over_power_of_two(estimate);
    let highest_bit = estimate - i64::from(above < below);

    let magnitude = if dividend.is_zero() {
        0.0
    } else if highest_bit > GREATEST_EXPONENT {
        f64::INFINITY
    } else {
        let lowest_bit = (highest_bit - STORED_BITS).max(LEAST_EXPONENT);
        let (above, below) = over_power_of_two(lowest_bit);
        let (quotient, remainder) = above.div_rem(&below);
        let rounds_up = (remainder << 1, quotient.bit(0)) > (below, false);
        let significand = u64::try_from(&quotient).unwrap_or(0) + u64::from(rounds_up);
        // The significand's leading one, and any carry from rounding, add into the exponent field.
        f64::from_bits((((lowest_bit - LEAST_EXPONENT) as u64) << STORED_BITS) + significand)
    };
    magnitude * numerator.sign()
}
