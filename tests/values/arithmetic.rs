//! Checks the numeric services against dashu, and against the laws that they must obey.

use super::Test;
use dashu_int::IBig;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use schist::common::layout::{FIXNUM_MAX, FIXNUM_MIN};
use schist::common::syntax::number::{Number, Real};
use schist::common::values::failure::Fallible;
use schist::common::values::number::Integer;
use schist::common::values::services::{arithmetic, bitwise, numbers, transcendental};
use schist::common::values::value::Value;

pub const TESTS: &[Test] = tests![
    an_exact_zero_divisor_fails,
    results_too_large_for_memory_fail,
    every_level_meets_every_other_and_keeps_inexactness,
    integer_arithmetic_agrees_with_dashu,
    shifts_multiply_and_divide_by_powers_of_two,
    rational_arithmetic_gives_lowest_terms,
    an_exact_square_has_an_exact_root,
    a_flonum_equals_only_its_exact_value,
];

fn read(text: &str) -> Value {
    Number::parse(text, 10).unwrap().unwrap().into()
}

fn value(integer: &IBig) -> Value {
    Number::Real(Real::Integer(integer.clone())).into()
}

/// The integer in a result, which must be a fixnum exactly if it can be.
fn big(result: Fallible<impl Into<Value>>) -> IBig {
    let result: Value = result.unwrap().into();
    let integer = result.to::<Integer>().unwrap().to_big();
    let fits = (IBig::from(FIXNUM_MIN)..=IBig::from(FIXNUM_MAX)).contains(&integer);
    assert_eq!(result.as_fixnum().is_some(), fits, "{integer}");
    integer
}

/// Integers beside the edges of fixnums and words, and long ones that carry from end to end.
fn integer() -> impl Strategy<Value = IBig> {
    let edge = (prop::sample::select(&[0, 30, 53, 60, 61, 63, 64, 120, 128][..]), -2..=2i8)
        .prop_map(|(bits, offset)| (IBig::ONE << bits) + offset);
    let word = prop_oneof![Just(0), Just(u64::MAX), any::<u64>()];
    let long = prop::collection::vec(word, 0..28)
        .prop_map(|words| dashu_int::UBig::from_words(&words).into());
    (prop_oneof![edge, long], any::<bool>())
        .prop_map(|(size, negative): (IBig, _)| if negative { -size } else { size })
}

/// The terms of a fraction, which need not be lowest.
fn fraction() -> impl Strategy<Value = (IBig, IBig)> {
    let term = || prop_oneof![(-12..12i8).prop_map(IBig::from), integer()];
    (term(), term().prop_filter("a denominator", |term| !term.is_zero()))
}

/// The number that the reader makes of a fraction.
fn reduce(above: IBig, below: IBig) -> Value {
    let sign = below.sign();
    read(&format!("{}/{}", above * sign, below * sign))
}

fn an_exact_zero_divisor_fails() {
    for dividend in ["0", "7", "1.0", "#e1e40"].map(read) {
        assert!(arithmetic::divide(dividend, read("0")).is_err());
        assert!(arithmetic::modulo(dividend, read("0")).is_err());
        assert!(arithmetic::quotient(dividend, read("0.0")).is_err());
    }
}

fn results_too_large_for_memory_fail() {
    for exponent in ["#e1e10", "#e-1e18", "#e1e400"].map(read) {
        for base in ["2", "-3/2", "1+i", "#e1e30"].map(read) {
            assert!(transcendental::expt(base, exponent).is_err());
        }
        assert!(
            bitwise::arithmetic_shift(Integer::ONE, exponent.to::<Integer>().unwrap().abs())
                .is_err()
        );
    }
}

fn every_level_meets_every_other_and_keeps_inexactness() {
    let samples = "0 1 -1 -1152921504606846976 #e1e400 #e-1e-400 1/2 -7/3 0.0 -0.0 2.5 -1e300 \
                   5e-324 +inf.0 -inf.0 +nan.0 +i 3/5-4/5i 0.0+0.0i -1.5+2.0i +inf.0+nan.0i";
    let is_exact = |number: Value| numbers::is_exact(number.to().unwrap());
    for (left, right) in
        samples.split(' ').flat_map(|left| samples.split(' ').map(move |right| (left, right)))
    {
        let (x, y) = (read(left), read(right));
        let power = transcendental::expt(x, y);
        assert!(is_exact(x) || right == "0" || !power.is_ok_and(is_exact), "(expt {left} {right})");
        for operation in
            [arithmetic::add, arithmetic::subtract, arithmetic::multiply, arithmetic::divide]
        {
            match operation(x, y) {
                Ok(result) => {
                    assert_eq!(is_exact(result), is_exact(x) && is_exact(y), "{left} {right}")
                }
                Err(_) => assert_eq!(right, "0"),
            }
        }
        assert_eq!(arithmetic::eqv(x, y), left == right, "(eqv? {left} {right})");
    }
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 1000,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    fn integer_arithmetic_agrees_with_dashu(a in integer(), b in integer()) {
        let (x, y) = (value(&a), value(&b));
        prop_assert_eq!(big(arithmetic::add(x, y)), &a + &b);
        prop_assert_eq!(big(arithmetic::subtract(x, y)), &a - &b);
        prop_assert_eq!(big(arithmetic::multiply(x, y)), &a * &b);
        prop_assert_eq!(big(arithmetic::bitwise_and(x, y)), &a & &b);
        prop_assert_eq!(big(arithmetic::bitwise_ior(x, y)), &a | &b);
        prop_assert_eq!(big(arithmetic::bitwise_xor(x, y)), &a ^ &b);
        prop_assert_eq!(arithmetic::less(x, y).unwrap(), a < b);
        prop_assert_eq!(arithmetic::less_or_equal(x, y).unwrap(), a <= b);
        prop_assert_eq!(arithmetic::equal(x, y).unwrap(), a == b);
        if !b.is_zero() {
            let modulus = (&a % &b + &b) % &b;
            prop_assert_eq!(big(arithmetic::quotient(x, y)), &a / &b);
            prop_assert_eq!(big(arithmetic::remainder(x, y)), &a % &b);
            prop_assert_eq!(big(arithmetic::floor_quotient(x, y)), (&a - &modulus) / &b);
            prop_assert_eq!(big(arithmetic::modulo(x, y)), modulus);
        }
    }

    fn shifts_multiply_and_divide_by_powers_of_two(a in integer(), count in 0..200i64) {
        let (x, power) = (value(&a), IBig::ONE << count as usize);
        let shift = |count: i64| big(bitwise::arithmetic_shift(x.to().unwrap(), count.into()));
        prop_assert_eq!(shift(count), &a * &power);
        prop_assert_eq!(shift(-count), big(arithmetic::floor_quotient(x, value(&power))));
        let is_set = bitwise::is_bit_set(Value::fixnum(count).to().unwrap(), x.to().unwrap());
        prop_assert_eq!(is_set, !(shift(-count) % IBig::from(2)).is_zero());
    }

    fn rational_arithmetic_gives_lowest_terms((a, b) in fraction(), (c, d) in fraction()) {
        let x = arithmetic::divide(value(&a), value(&b)).unwrap();
        let y = reduce(c.clone(), d.clone());
        let is = |result: Fallible<Value>, above, below| {
            arithmetic::eqv(result.unwrap(), reduce(above, below))
        };
        prop_assert!(is(arithmetic::add(x, y), &a * &d + &c * &b, &b * &d));
        prop_assert!(is(arithmetic::subtract(x, y), &a * &d - &c * &b, &b * &d));
        prop_assert!(is(arithmetic::multiply(x, y), &a * &c, &b * &d));
        prop_assert!(c.is_zero() || is(arithmetic::divide(x, y), &a * &d, &b * &c));
    }

    fn an_exact_square_has_an_exact_root((a, b) in fraction(), (c, d) in fraction()) {
        let (real, imaginary) = (reduce(a, b).to().unwrap(), reduce(c, d).to().unwrap());
        let number = transcendental::make_rectangular(real, imaginary).into();
        let root = transcendental::sqrt(arithmetic::multiply(number, number).unwrap()).unwrap();
        let negated = arithmetic::multiply(Value::fixnum(-1), number).unwrap();
        prop_assert!(arithmetic::eqv(root, number) || arithmetic::eqv(root, negated));
    }

    fn a_flonum_equals_only_its_exact_value(flonum in prop_oneof![any::<f64>(), -4e18..4e18]) {
        let inexact = Value::flonum(flonum);
        let exact = numbers::exact(inexact.to().unwrap()).unwrap();
        let next = arithmetic::add(exact, Value::fixnum(1)).unwrap();
        prop_assert_eq!(numbers::inexact(exact.to().unwrap()).as_flonum(), Some(flonum));
        prop_assert!(arithmetic::equal(inexact, exact).unwrap());
        prop_assert!(arithmetic::less(inexact, next).unwrap());
    }
}
