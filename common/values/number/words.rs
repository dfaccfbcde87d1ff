//! Schoolbook arithmetic on magnitudes: slices of words, least significant first.
//!
//! These run on bignums where they lie in the heap. An operation that takes linear time would
//! otherwise spend most of it copying operands into dashu, which does all the others.

use std::cmp::Ordering;

/// The carry stays in the processor's flag only within straight-line code, so loops take this many
/// words at a time.
const STRIDE: usize = 8;

/// Compares magnitudes that have no leading zero words.
pub fn compare(left: &[u64], right: &[u64]) -> Ordering {
    left.len().cmp(&right.len()).then_with(|| left.iter().rev().cmp(right.iter().rev()))
}

/// `sum` must be one word longer than `long`, which must be at least as long as `short`.
pub fn add(long: &[u64], short: &[u64], sum: &mut [u64]) {
    sum[long.len()] = ripple(long, short, sum, u64::overflowing_add).into();
}

/// `difference` must be as long as `greater`.
pub fn subtract(greater: &[u64], lesser: &[u64], difference: &mut [u64]) {
    ripple(greater, lesser, difference, u64::overflowing_sub);
}

/// Adds or subtracts word by word, and gives the last carry or borrow.
fn ripple(
    long: &[u64], short: &[u64], result: &mut [u64], operation: impl Fn(u64, u64) -> (u64, bool),
) -> bool {
    let mut carry = false;
    let mut column = |left, right| {
        let (partial, first_carry) = operation(left, right);
        let (word, second_carry) = operation(partial, carry.into());
        carry = first_carry | second_carry;
        word
    };
    let (strides, rest) = short.as_chunks::<STRIDE>();
    for ((result, left), right) in
        result.as_chunks_mut().0.iter_mut().zip(long.as_chunks::<STRIDE>().0).zip(strides)
    {
        *result = std::array::from_fn::<_, STRIDE, _>(|index| column(left[index], right[index]));
    }
    let done = short.len() - rest.len();
    for (index, (result, &left)) in result[done..].iter_mut().zip(&long[done..]).enumerate() {
        *result = column(left, rest.get(index).copied().unwrap_or(0));
    }
    carry
}

/// `product` must be as long as the factors together, and `short` must not be empty.
pub fn multiply(long: &[u64], short: &[u64], product: &mut [u64]) {
    // The first row has nothing to add to, and for a fixnum factor it is the only one.
    product[long.len()] = multiply_row(long, short[0], product, |_| 0);
    for (row, &factor) in short.iter().enumerate().skip(1) {
        product[long.len() + row] =
            multiply_row(long, factor, &mut product[row..], |earlier| earlier);
    }
}

/// Stores `long * factor`, plus what `keep` leaves of each word of `row`, and gives the last carry.
fn multiply_row(long: &[u64], factor: u64, row: &mut [u64], keep: impl Fn(u64) -> u64) -> u64 {
    let mut carry = 0;
    for (result, &word) in row.iter_mut().zip(long) {
        let wide =
            u128::from(word) * u128::from(factor) + u128::from(keep(*result)) + u128::from(carry);
        *result = wide as u64;
        carry = (wide >> u64::BITS) as u64;
    }
    carry
}

/// The greatest common divisor of two single words.
///
/// One step of Euclid's method evens out the lengths. Stein's binary method does the rest, and has
/// no branch to mispredict but the last.
pub fn gcd(left: u64, right: u64) -> u64 {
    let (lesser, greater) = (left.min(right), left.max(right));
    let Some(rest) = greater.checked_rem(lesser) else { return greater };
    if rest == 0 {
        return lesser;
    }
    let twos = (lesser | rest).trailing_zeros();
    let mut left = lesser >> lesser.trailing_zeros();
    let mut right = rest >> rest.trailing_zeros();
    while left != right {
        let zeros = left.wrapping_sub(right).trailing_zeros();
        (left, right) = (left.min(right), left.abs_diff(right) >> zeros);
    }
    left << twos
}
