//! Rings by name.

use std::str::FromStr;

use fastpoly::unstable::{
    model::{Member, Numbers},
    raw::RawExtension,
};

use crate::{
    BigUint, BigZn, Complexes, Extension, Reals, Ring, Zn,
    text::{ParseError, parse_extension, parse_integer},
};

const NAMES: &str = "a ring is an integer from 2 up, GF(p), Z, Q, f64, complex, babybear, \
    koalabear, mersenne31, goldilocks, bn254 or bls12-381";

const NO_PRIME: &str = "GF takes a prime. For the integers modulo n give n itself, and for GF(p^k) \
    give p and the polynomial of an extension";

/// The bits up to which the p of `GF(p)` is tested. Beyond, the test may cost more than the job.
const TESTED_BITS: u64 = 1 << 13;

/// A built-in ring.
#[derive(Clone, Debug, PartialEq)]
#[allow(missing_docs)]
pub enum AnyRing {
    Words(Zn),
    Limbs(BigZn),
    WordExtension(Extension<Zn>),
    Reals(Reals),
    Complexes(Complexes),
    Numbers(Numbers),
}

/// Evaluates `$body` with `$ring` bound to the ring in a `&`[`AnyRing`].
#[macro_export]
#[doc(hidden)]
macro_rules! with_ring {
    ($any:expr, |$ring:ident| $body:expr) => {
        match $any {
            $crate::unstable::runtime::AnyRing::Words($ring) => $body,
            $crate::unstable::runtime::AnyRing::Limbs($ring) => $body,
            $crate::unstable::runtime::AnyRing::WordExtension($ring) => $body,
            $crate::unstable::runtime::AnyRing::Reals($ring) => $body,
            $crate::unstable::runtime::AnyRing::Complexes($ring) => $body,
            $crate::unstable::runtime::AnyRing::Numbers($ring) => $body,
        }
    };
}

impl AnyRing {
    /// The integers modulo `n`.
    ///
    /// # Errors
    /// If `n < 2`.
    pub fn modulo(n: BigUint) -> fastpoly::Result<Self> {
        match u64::try_from(&n) {
            Ok(word) => Zn::new(word).map(Self::Words),
            Err(_) => BigZn::new(n).map(Self::Limbs),
        }
    }

    /// The extension by the polynomial in `text`, and the letter of its generator. Floats have none,
    /// and nor has an extension of words.
    pub fn extended(&self, text: &str) -> Option<Result<(Self, char), ParseError>> {
        let over_numbers = |base: &Numbers| {
            parse_extension(base, text).map(|ring| (Self::Numbers(ring.numbers()), ring.variable()))
        };
        Some(match self {
            Self::Words(base) => parse_extension(base, text)
                .map(|ring| (Self::WordExtension(ring.clone()), ring.variable())),
            Self::Limbs(base) => over_numbers(&base.numbers()),
            Self::Numbers(base) => over_numbers(base),
            Self::WordExtension(_) | Self::Reals(_) | Self::Complexes(_) => return None,
        })
    }

    /// The same ring with its elements packed into integers, if it is an extension of some Z/n.
    pub fn packed(&self) -> Option<Self> {
        match self {
            Self::WordExtension(ring) => ring.packed().map(Self::WordExtension),
            Self::Numbers(Numbers::Extension(ring)) => {
                Some(Self::Numbers(ring.packed()?.numbers()))
            }
            _ => None,
        }
    }
}

impl FromStr for AnyRing {
    type Err = String;

    /// A name in either case, or a modulus such as `2^61 - 1`.
    fn from_str(name: &str) -> Result<Self, String> {
        Ok(match name.trim().to_lowercase().as_str() {
            "babybear" => Self::Words(Zn::baby_bear()),
            "koalabear" => Self::Words(Zn::koala_bear()),
            "mersenne31" => Self::Words(Zn::mersenne31()),
            "goldilocks" => Self::Words(Zn::goldilocks()),
            "bn254" => Self::Limbs(BigZn::bn254()),
            "bls12-381" | "bls12_381" => Self::Limbs(BigZn::bls12_381()),
            "z" | "zz" => Self::Numbers(Numbers::Integers),
            "q" | "qq" => Self::Numbers(Numbers::Rationals),
            "f64" | "rr" => Self::Reals(Reals::new()),
            "complex" | "cc" => Self::Complexes(Complexes::new()),
            word if word.starts_with("gf(") => {
                let p = natural(&word[2..])?;
                let ring = Self::modulo(p.clone()).map_err(|error| error.to_string())?;
                let is_prime = match &ring {
                    Self::Words(ring) => ring.is_field(),
                    _ => may_be_prime(&p),
                };
                is_prime.then_some(ring).ok_or(NO_PRIME)?
            }
            word if word.starts_with(char::is_alphabetic) => return Err(NAMES.into()),
            _ => Self::modulo(natural(name)?).map_err(|error| error.to_string())?,
        })
    }
}

fn natural(text: &str) -> Result<BigUint, String> {
    let n = parse_integer(text).map_err(|error| error.cause().to_owned())?;
    n.try_into().map_err(|_| "it must not be negative".into())
}

/// Fermat's test of a large `n`. To base 2, every Mersenne number would pass.
fn may_be_prime(n: &BigUint) -> bool {
    n.bit(0) && (n.bits() > TESTED_BITS || BigUint::from(3u8).modpow(&(n - 1u8), n) == 1u8.into())
}
