//! The written forms of numbers.

use super::Test;
use dashu_int::IBig;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use schist::common::syntax::number::{Number, Real};

pub const TESTS: &[Test] = tests![
    each_form_reads_and_prints,
    other_text_is_not_a_number,
    a_number_without_a_value_says_why,
    quotients_round_to_even_at_both_ends_of_the_range,
    printing_then_parsing_changes_nothing,
    an_exact_decimal_rounds_as_its_inexact_form_does,
    whatever_parses_prints_as_a_number,
];

fn parse(text: &str) -> Result<Option<Number>, String> {
    Number::parse(text, 10)
}

fn parse_real(text: &str) -> Real {
    match parse(text) {
        Ok(Some(Number::Real(real))) => real,
        other => panic!("{other:?}"),
    }
}

fn each_form_reads_and_prints() {
    for (text, printed) in [
        ("+17", "17"),
        ("-00123456789012345678901234567890", "-123456789012345678901234567890"),
        ("#XfF", "255"),
        ("#e#b-101/1111", "-1/3"),
        ("#o#i17", "15.0"),
        ("#x-1.e", "-1.875"),
        ("#e#b.11", "3/4"),
        ("84/6", "14"),
        ("7.", "7.0"),
        ("-.25", "-0.25"),
        ("#i-0", "-0.0"),
        ("3S-1", "0.3"),
        ("1e20", "100000000000000000000.0"),
        ("1e21", "1e21"),
        ("1.5d-8", "1.5e-8"),
        ("1e100", "1.0e+100"),
        ("25e-201", "2.5e-200"),
        ("1e99999999999999999999", "+inf.0"),
        ("#e1.250e1", "25/2"),
        ("#e1e25", "10000000000000000000000000"),
        ("#i-1/0", "-inf.0"),
        ("-NaN.0", "+nan.0"),
        ("-I", "-i"),
        ("5+0i", "5"),
        ("1/2-3.i", "0.5-3.0i"),
        ("1e+2-1e-2i", "100.0-0.01i"),
        ("+2e+1i", "0.0+20.0i"),
        ("#x1e+ai", "30+10i"),
        ("-inf.0+nan.0i", "-inf.0+nan.0i"),
        ("3@0", "3"),
        ("2@0.0", "2.0+0.0i"),
    ] {
        assert_eq!(
            parse(text).unwrap().map(|number| number.to_string()).as_deref(),
            Some(printed),
            "{text}"
        );
    }
}

fn other_text_is_not_a_number() {
    let texts = "+ - . ... i 2i +. .e1 1e 1e+ e5 1+ 1/ /2 1/-2 1/2/3 1.5/2 1.2.3 1_000 --1 1/0x \
                 1@ 1@2@3 inf.0 +inf.1 1+2 1+2+3i # #x #x#x1 #e#i1 #b2 #b1e1 #b1.2 #t #λ +λ ١";
    for text in texts.split(' ').chain(["", " 1"]) {
        assert_eq!(parse(text), Ok(None), "{text}");
    }
}

fn a_number_without_a_value_says_why() {
    for (text, cause) in [
        ("1/0", "denominator is zero"),
        ("1+1/00i", "denominator is zero"),
        ("#e+inf.0", "cannot be exact"),
        ("#e1e999999999", "exponent"),
        ("#e1e-99999999999999999999", "exponent"),
    ] {
        assert!(parse(text).unwrap_err().contains(cause), "{text}");
    }
}

fn quotients_round_to_even_at_both_ends_of_the_range() {
    let nearest = |above: IBig, below: IBig| Real::Ratio(above, below).to_flonum();
    let over_power =
        |numerator: i64, exponent: usize| nearest(numerator.into(), IBig::ONE << exponent);
    assert_eq!(over_power(1, 1075), 0.0);
    assert_eq!(over_power(3, 1075), f64::from_bits(2));
    assert_eq!(over_power(3, 1076), f64::from_bits(1));
    let halfway_to_overflow = (IBig::ONE << 1024) - (IBig::ONE << 970);
    assert_eq!(nearest(halfway_to_overflow.clone(), IBig::ONE), f64::INFINITY);
    assert_eq!(nearest(halfway_to_overflow - 1, IBig::ONE), f64::MAX);
}

fn real() -> impl Strategy<Value = Real> {
    use proptest::num::f64::{INFINITE, NEGATIVE, NORMAL, POSITIVE, SUBNORMAL, ZERO};
    prop_oneof![
        (-20..20i8).prop_map(|small| Real::Integer(small.into())),
        (any::<i128>(), 1..u128::MAX)
            .prop_map(|(above, below)| parse_real(&format!("{above}/{below}"))),
        (POSITIVE | NEGATIVE | NORMAL | SUBNORMAL | ZERO | INFINITE).prop_map(Real::Flonum),
        (-1e6..1e6).prop_map(Real::Flonum),
    ]
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 2000,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    fn printing_then_parsing_changes_nothing(
        real in real(),
        imaginary in prop_oneof![Just(Real::Integer(IBig::ZERO)), real()],
        radix in prop_oneof![Just(10), 2..=36u32],
    ) {
        let number = Number::rectangular(real, imaginary);
        let read = Number::parse(&number.to_string_radix(radix), radix).unwrap().unwrap();
        // Unlike `==`, the debugging form tells the two zeros apart.
        prop_assert_eq!(format!("{read:?}"), format!("{number:?}"));
    }

    fn an_exact_decimal_rounds_as_its_inexact_form_does(digits: u64, exponent in -360..320) {
        let read = |prefix: &str| parse_real(&format!("{prefix}{digits}e{exponent}")).to_flonum();
        prop_assert_eq!(read("#e"), read(""));
    }

    fn whatever_parses_prints_as_a_number(
        pieces in prop::collection::vec(
            prop::sample::select(Vec::from_iter("#e #i #x + - . / @ 0 12 e i inf.0 é".split(' '))),
            0..7,
        ),
    ) {
        if let Ok(Some(number)) = parse(&pieces.concat()) {
            let printed = number.to_string();
            prop_assert_eq!(parse(&printed).unwrap().unwrap().to_string(), printed);
        }
    }
}
