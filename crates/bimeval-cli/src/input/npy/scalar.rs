//! The entries of an `.npy` array, as elements of a ring.

use std::str::FromStr;

use bimeval::Complex64;
use fastpoly_text::unstable::Flaw;

use crate::{CellRing, error::quoted};

#[derive(Clone, Copy)]
enum Kind {
    Unsigned,
    Signed,
    Float,
    Complex,
}

/// A numeric numpy type, such as `<f8`.
#[derive(Clone, Copy)]
pub struct ScalarType {
    kind: Kind,
    pub bytes: usize,
    is_big_endian: bool,
}

impl FromStr for ScalarType {
    type Err = String;

    fn from_str(name: &str) -> Result<Self, String> {
        let code = name.strip_prefix(['<', '>', '|']).unwrap_or_default();
        let kind = match code {
            "b1" | "u1" | "u2" | "u4" | "u8" => Kind::Unsigned,
            "i1" | "i2" | "i4" | "i8" => Kind::Signed,
            "f2" | "f4" | "f8" => Kind::Float,
            "c8" | "c16" => Kind::Complex,
            "O" => return Err("the array holds Python objects: save such numbers as text".into()),
            _ => {
                let known = "integers, floats and complex numbers of at most 64 bits a part";
                return Err(format!(
                    "the array has the type {}; bimeval reads {known}",
                    quoted(name)
                ));
            }
        };
        let bytes = code.bytes().skip(1).fold(0, |n, digit| 10 * n + usize::from(digit - b'0'));
        Ok(Self { kind, bytes, is_big_endian: name.starts_with('>') })
    }
}

impl ScalarType {
    /// The element that the bytes of one `entry` stand for.
    #[inline]
    pub fn element<R: CellRing>(self, ring: &R, entry: &[u8]) -> Result<R::Elem, String> {
        let not_packed = || R::NOT_PACKED.to_owned();
        let (re, im) = match self.kind {
            Kind::Unsigned => return ring.natural(self.word(entry)).ok_or_else(not_packed),
            Kind::Signed => return ring.integer(self.signed(entry)).ok_or_else(not_packed),
            Kind::Float => (entry, &[][..]),
            Kind::Complex => entry.split_at(entry.len() / 2),
        };
        let z = Complex64::new(self.float(re), self.float(im));
        ring.any_float(z, re.len(), R::parse_element).map_err(|flaw| describe(z, flaw))
    }

    /// The real number in `entry` as text, for a check that is written for cells.
    pub fn text(self, entry: &[u8]) -> String {
        match self.kind {
            Kind::Unsigned => self.word(entry).to_string(),
            Kind::Signed => self.signed(entry).to_string(),
            Kind::Float => self.float(entry).to_string(),
            Kind::Complex => self.float(&entry[..entry.len() / 2]).to_string(),
        }
    }

    pub fn is_half_float(self) -> bool {
        matches!((self.kind, self.bytes), (Kind::Float, 2))
    }

    /// The half float in `entry`, if a number with fewer decimal places is rounded to it.
    pub fn rounded_half_float(self, entry: &[u8]) -> Option<f64> {
        let bits = self.word(entry) as u16;
        let x = half_float(bits);
        // A multiple of 2⁻ᵏ has k decimal places.
        let places = (0..=24).find(|&k| (x * 2f64.powi(k)).fract() == 0.0).filter(|&k| k > 1)?;
        let half_step = (half_float(bits ^ 1) - x).abs() / 2.0;
        // The last of them is a 5, so that is how far the nearest shorter numbers are.
        (5.0 * 10f64.powi(-places) < half_step).then_some(x)
    }

    #[inline]
    fn signed(self, bytes: &[u8]) -> i64 {
        let unused = 64 - 8 * bytes.len();
        (self.word(bytes) << unused) as i64 >> unused
    }

    #[inline]
    fn word(self, bytes: &[u8]) -> u64 {
        let append = |word: u64, byte: &u8| word << 8 | u64::from(*byte);
        match (self.is_big_endian, bytes.try_into()) {
            (true, _) => bytes.iter().fold(0, append),
            (false, Ok(whole)) => u64::from_le_bytes(whole),
            (false, Err(_)) => bytes.iter().rfold(0, append),
        }
    }

    /// The float in `bytes`; zero if there are none.
    #[inline]
    fn float(self, bytes: &[u8]) -> f64 {
        match bytes.len() {
            8 => f64::from_bits(self.word(bytes)),
            4 => f32::from_bits(self.word(bytes) as u32).into(),
            _ => half_float(self.word(bytes) as u16),
        }
    }
}

fn half_float(bits: u16) -> f64 {
    let (exponent, fraction) = (i32::from(bits >> 10 & 31), f64::from(bits & 1023));
    let magnitude = match exponent {
        0 => fraction * 2f64.powi(-24),
        31 if fraction == 0.0 => f64::INFINITY,
        31 => f64::NAN,
        _ => (1024.0 + fraction) * 2f64.powi(exponent - 25),
    };
    if bits >> 15 == 0 { magnitude } else { -magnitude }
}

#[cold]
fn describe(z: Complex64, flaw: Flaw) -> String {
    let x = z.re;
    match flaw {
        Flaw::Complex => format!("{x:?}{:+?}j is not real: use --ring complex", z.im),
        Flaw::NotFinite => format!("{x} is no element of an exact ring"),
        Flaw::Large(bits) => format!(
            "the float {x:e} is not below 2^{bits}, so it may be rounded: save integers or text"
        ),
        Flaw::Rounded(text) => format!(
            "the float {text} is rounded, so an exact ring has two readings of it: save it as text"
        ),
        Flaw::Foreign(cause) => cause,
    }
}
