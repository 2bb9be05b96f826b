//! How the elements of each ring are held in files.

use bimeval::{
    BigUint, BigZn, Complex64, Complexes, Extension, Reals, Ring, Zn,
    fastpoly::unstable::model::{Number, Numbers},
    unstable::runtime::Compiled,
};
use fastpoly_text::unstable::{Elements, leading_word};

/// A ring whose elements fill the cells of text files and of `.npy` arrays.
pub trait CellRing: Compiled + Elements {
    /// The numpy type that results are saved as, if there is one.
    fn npy_type(&self) -> Option<&'static str> {
        None
    }

    /// The characteristic and the degree, if the ring is an extension.
    fn extension(&self) -> Option<(BigUint, usize)> {
        None
    }

    /// The number that `text` starts with, and its length, if it has the commonest spelling.
    #[inline(always)]
    fn leading_plain(&self, text: &[u8]) -> Option<(Self::Elem, usize)> {
        match text {
            [b'-', digits @ ..] => {
                let (n, len) = leading_word(digits)?;
                Some((self.neg(&self.natural(n)?), 1 + len))
            }
            _ => {
                let (n, len) = leading_word(text)?;
                Some((self.natural(n)?, len))
            }
        }
    }

    /// Appends `a` as [`Self::npy_type`], if it fits.
    fn write_npy(&self, _a: &Self::Elem, _out: &mut Vec<u8>) -> Option<()> {
        None
    }
}

impl CellRing for Zn {
    fn npy_type(&self) -> Option<&'static str> {
        Some("<u8")
    }

    #[inline]
    fn write_npy(&self, a: &u64, out: &mut Vec<u8>) -> Option<()> {
        out.extend(a.to_le_bytes());
        Some(())
    }
}

impl CellRing for Numbers {
    fn npy_type(&self) -> Option<&'static str> {
        (*self == Self::Integers).then_some("<i8")
    }

    fn extension(&self) -> Option<(BigUint, usize)> {
        let Self::Extension(ring) = self else { return None };
        Some((ring.characteristic()?, ring.degree()))
    }

    fn write_npy(&self, a: &Number, out: &mut Vec<u8>) -> Option<()> {
        let Number::Integer(a) = a else { return None };
        i64::try_from(a).ok().map(|a| out.extend(a.to_le_bytes()))
    }
}

impl CellRing for Reals {
    fn npy_type(&self) -> Option<&'static str> {
        Some("<f8")
    }

    #[inline]
    fn leading_plain(&self, text: &[u8]) -> Option<(f64, usize)> {
        fast_float2::parse_partial(text).ok().filter(|(x, _): &(f64, _)| x.is_finite())
    }

    #[inline]
    fn write_npy(&self, a: &f64, out: &mut Vec<u8>) -> Option<()> {
        out.extend(a.to_le_bytes());
        Some(())
    }
}

impl CellRing for Complexes {
    fn npy_type(&self) -> Option<&'static str> {
        Some("<c16")
    }

    /// The spelling of `1.5-2j` is left to the library, which is quick at it.
    fn leading_plain(&self, _text: &[u8]) -> Option<(Complex64, usize)> {
        None
    }

    #[inline]
    fn write_npy(&self, a: &Complex64, out: &mut Vec<u8>) -> Option<()> {
        out.extend(a.re.to_le_bytes());
        out.extend(a.im.to_le_bytes());
        Some(())
    }
}

impl CellRing for BigZn {}

impl CellRing for Extension<Zn> {
    fn npy_type(&self) -> Option<&'static str> {
        self.as_word(&self.zero()).map(|_| "<u8")
    }

    fn extension(&self) -> Option<(BigUint, usize)> {
        Some((self.base().modulus().into(), self.degree()))
    }

    fn write_npy(&self, a: &Self::Elem, out: &mut Vec<u8>) -> Option<()> {
        self.as_word(a).map(|n| out.extend(n.to_le_bytes()))
    }
}
