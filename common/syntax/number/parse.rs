//! Reads numbers, as section 7.1.1 of R7RS writes them, and with R6RS's mantissa widths.
//!
//! The whole text is recognised before any of it is evaluated: `1/0` is a faulty number, but `1/0x`
//! is no number at all.

use super::{Number, Real, flonum};
use dashu_int::{IBig, Sign, UBig};

/// The largest exponent of an exact decimal. It keeps a short text from taking long to read.
const MOST_EXACT_EXPONENT: i64 = 100_000;

/// R7RS has a point only in decimal. The others take no exponent, whose marker may be a digit.
pub(super) const RADIXES_WITH_POINT: [u32; 4] = [2, 8, 10, 16];

const EXPONENT_MARKERS: [char; 10] = ['e', 's', 'f', 'd', 'l', 'E', 'S', 'F', 'D', 'L'];

impl Number {
    /// Reads `text` in `radix`, from 2 to 36, unless a prefix gives another.
    ///
    /// `Ok(None)` means that the text is not a number. An error says why one has no value.
    pub fn parse(text: &str, radix: u32) -> Result<Option<Self>, String> {
        let can_start =
            |first: char| first.is_digit(radix) || matches!(first, '+' | '-' | '.' | '#');
        if !text.starts_with(can_start) {
            return Ok(None);
        }
        if let Ok(small) = i64::from_str_radix(text, radix) {
            return Ok(Some(Self::Real(Real::Integer(small.into()))));
        }
        let Some((notation, body)) = Notation::from_prefixes(text, radix) else { return Ok(None) };
        notation.recognize(body).map(|form| notation.evaluate(form)).transpose()
    }

    /// Whether `text` has the form of a number, which is quicker to tell than its value.
    pub fn is_numeral(text: &str) -> bool {
        Notation::from_prefixes(text, 10).is_some_and(|(it, body)| it.recognize(body).is_some())
    }

    /// Reads a word of source text, which may also name its radix as Chez Scheme does: `#36rZZ`.
    pub fn parse_literal(word: &str) -> Result<Option<Self>, String> {
        if let Some(rest) = word.strip_prefix('#')
            && let Some((radix, digits)) = rest.split_once(['r', 'R'])
            && !radix.starts_with('+')
            && !digits.starts_with('#')
            && let Ok(radix @ 2..=36) = radix.parse()
        {
            return Self::parse(digits, radix);
        }
        Self::parse(word, 10)
    }
}

/// What the prefixes say.
#[derive(Clone, Copy)]
struct Notation {
    radix: u32,
    exact: Option<bool>,
}

/// The text of a number, taken apart.
enum Form<'a> {
    Real(Numeral<'a>),
    Rectangular(Numeral<'a>, Numeral<'a>),
    Polar(Numeral<'a>, Numeral<'a>),
}

/// The text of a real number, taken apart.
struct Numeral<'a>(Sign, Magnitude<'a>);

enum Magnitude<'a> {
    Fraction { numerator: &'a str, denominator: &'a str },
    Decimal { whole: &'a str, fraction: &'a str, exponent: &'a str },
    Infinity,
    NotANumber,
}

fn split_sign(text: &str) -> (Option<Sign>, &str) {
    match text.split_at_checked(1) {
        Some(("+", rest)) => (Some(Sign::Positive), rest),
        Some(("-", rest)) => (Some(Sign::Negative), rest),
        _ => (None, text),
    }
}

fn exact_exponent(digits: &str) -> Result<i64, String> {
    let allowed = -MOST_EXACT_EXPONENT..=MOST_EXACT_EXPONENT;
    digits.parse().ok().filter(|exponent| allowed.contains(exponent)).ok_or_else(|| {
        format!("the exponent of an exact number can be at most {MOST_EXACT_EXPONENT} in size")
    })
}

impl Notation {
    /// Takes off at most one radix prefix and one exactness prefix, in either order.
    fn from_prefixes(mut text: &str, default_radix: u32) -> Option<(Self, &str)> {
        let (mut radix, mut exact) = (None, None);
        while let Some(rest) = text.strip_prefix('#') {
            let repeated = match rest.bytes().next()?.to_ascii_lowercase() {
                b'b' => radix.replace(2).is_some(),
                b'o' => radix.replace(8).is_some(),
                b'd' => radix.replace(10).is_some(),
                b'x' => radix.replace(16).is_some(),
                b'e' => exact.replace(true).is_some(),
                b'i' => exact.replace(false).is_some(),
                _ => return None,
            };
            if repeated {
                return None;
            }
            text = &rest[1..];
        }
        Some((Self { radix: radix.unwrap_or(default_radix), exact }, text))
    }

    fn recognize(self, text: &str) -> Option<Form<'_>> {
        if let Some(real) = self.numeral(text) {
            return Some(Form::Real(real));
        }
        if let Some((magnitude, angle)) = text.split_once('@') {
            return Some(Form::Polar(self.numeral(magnitude)?, self.numeral(angle)?));
        }
        let parts = text.strip_suffix(['i', 'I'])?;
        // The imaginary part starts at the last sign, unless that sign belongs to its exponent.
        parts.rmatch_indices(['+', '-']).take(2).find_map(|(start, _)| {
            let (real, imaginary) = parts.split_at(start);
            let real = if real.is_empty() { "0" } else { real };
            let imaginary = match imaginary {
                "+" => "1",
                "-" => "-1",
                written => written,
            };
            Some(Form::Rectangular(self.numeral(real)?, self.numeral(imaginary)?))
        })
    }

    fn numeral(self, text: &str) -> Option<Numeral<'_>> {
        let (sign, text) = split_sign(text);
        let (numerator, denominator) = text.split_once('/').unwrap_or((text, "1"));
        let magnitude = if self.is_digits(numerator) && self.is_digits(denominator) {
            Magnitude::Fraction { numerator, denominator }
        } else if sign.is_some() && text.eq_ignore_ascii_case("inf.0") {
            Magnitude::Infinity
        } else if sign.is_some() && text.eq_ignore_ascii_case("nan.0") {
            Magnitude::NotANumber
        } else {
            self.decimal(text)?
        };
        Some(Numeral(sign.unwrap_or(Sign::Positive), magnitude))
    }

    fn decimal(self, text: &str) -> Option<Magnitude<'_>> {
        // There is one size of flonum, which R6RS allows to stand for any width.
        let text = match text.split_once('|') {
            Some((text, width)) if self.radix == 10 && self.is_digits(width) => text,
            _ => text,
        };
        let (digits, exponent) = match text.split_once(EXPONENT_MARKERS) {
            Some(parts) if self.radix == 10 => parts,
            _ => (text, "0"),
        };
        let (whole, fraction) = digits.split_once('.').unwrap_or((digits, ""));
        let has_digits = match (whole, fraction) {
            ("", only) | (only, "") => self.is_digits(only),
            _ => self.is_digits(whole) && self.is_digits(fraction),
        };
        let is_decimal = RADIXES_WITH_POINT.contains(&self.radix)
            && has_digits
            && self.is_digits(split_sign(exponent).1);
        is_decimal.then_some(Magnitude::Decimal { whole, fraction, exponent })
    }

    fn is_digits(self, text: &str) -> bool {
        !text.is_empty() && text.chars().all(|digit| digit.is_digit(self.radix))
    }

    fn evaluate(self, form: Form) -> Result<Number, String> {
        match form {
            Form::Real(real) => self.real(real).map(Number::Real),
            Form::Rectangular(real, imaginary) => {
                Ok(Number::rectangular(self.real(real)?, self.real(imaginary)?))
            }
            Form::Polar(magnitude, angle) => self.polar(self.real(magnitude)?, self.real(angle)?),
        }
    }

    fn polar(self, magnitude: Real, angle: Real) -> Result<Number, String> {
        if magnitude.is_exact_zero() || angle.is_exact_zero() {
            return Ok(Number::Real(magnitude));
        }
        let (sine, cosine) = angle.to_flonum().sin_cos();
        let part = |factor: f64| self.flonum(magnitude.to_flonum() * factor);
        Ok(Number::rectangular(part(cosine)?, part(sine)?))
    }

    fn real(self, Numeral(sign, magnitude): Numeral) -> Result<Real, String> {
        match magnitude {
            Magnitude::Fraction { numerator, denominator } => {
                self.fraction(sign, self.natural(numerator)?, self.natural(denominator)?)
            }
            Magnitude::Decimal { whole, fraction, exponent } if self.exact == Some(true) => {
                let scale = exact_exponent(exponent)? - fraction.len() as i64;
                let power = |exponent: i64| UBig::from(self.radix).pow(exponent.max(0) as usize);
                let digits = self.natural(&[whole, fraction].concat())?;
                self.fraction(sign, digits * power(scale), power(-scale))
            }
            Magnitude::Decimal { whole, fraction, .. } if self.radix != 10 => {
                let digits = self.natural(&[whole, fraction].concat())?;
                let scale = IBig::from(self.radix).pow(fraction.len());
                Ok(Real::Flonum(flonum::nearest(&digits.into(), &scale) * sign))
            }
            Magnitude::Decimal { whole, fraction, exponent } => {
                let nearest = [whole, ".", fraction, "e", exponent].concat().parse::<f64>();
                Ok(Real::Flonum(nearest.map_err(|error| error.to_string())? * sign))
            }
            Magnitude::Infinity => self.flonum(f64::INFINITY * sign),
            Magnitude::NotANumber => self.flonum(f64::NAN),
        }
    }

    fn fraction(self, sign: Sign, numerator: UBig, denominator: UBig) -> Result<Real, String> {
        match (self.exact, denominator.is_zero()) {
            (Some(false), true) => Ok(Real::Flonum(numerator.to_f64().value() / 0.0 * sign)),
            (Some(false), false) => {
                Ok(Real::Flonum(flonum::nearest(&numerator.into(), &denominator.into()) * sign))
            }
            (_, true) => Err("the denominator is zero".to_owned()),
            (_, false) => Ok(Real::fraction(IBig::from_parts(sign, numerator), denominator)),
        }
    }

    /// `number`, made exact if a prefix asks for that.
    fn flonum(self, number: f64) -> Result<Real, String> {
        if self.exact != Some(true) {
            return Ok(Real::Flonum(number));
        }
        Real::exactly(number).ok_or("an infinity or NaN cannot be exact".to_owned())
    }

    fn natural(self, digits: &str) -> Result<UBig, String> {
        UBig::from_str_radix(digits, self.radix).map_err(|error| error.to_string())
    }
}
