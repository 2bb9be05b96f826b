//! Elements from bare coefficients, and *packed* ones: over Z/n, the integer whose digits to base n
//! are the coefficients.

use num_bigint::BigUint;
use num_integer::Integer;
use smallvec::SmallVec;

use super::{Extension, ExtensionElem};
use crate::{Ring, bulk::Bulk};

/// The largest base whose digits num-bigint converts by itself.
const MAX_RADIX: u32 = 256;

/// The elements of an [`Extension`] from bare coefficients, and from and to integers.
pub trait RawExtension<R: Ring>: Sized {
    /// As [`Extension::element`], for coefficients in normal form.
    fn collect(&self, coeffs: impl Iterator<Item = R::Elem>) -> ExtensionElem<R::Elem>;

    /// The same ring, in which the integers of a text stand for packed elements, and elements print
    /// as such. The base ring must be Z/n.
    fn packed(&self) -> Option<Self>;

    /// Whether the ring comes from [`Self::packed`].
    fn is_packed(&self) -> bool;

    /// The integer whose digits are the coefficients of `a`, in a packed ring.
    fn pack(&self, a: &ExtensionElem<R::Elem>) -> BigUint;

    /// The element whose coefficients are the digits of `n`, unless it has too many.
    fn unpack(&self, n: &BigUint) -> Option<ExtensionElem<R::Elem>>;
}

impl<R: Ring> RawExtension<R> for Extension<R> {
    #[inline]
    fn collect(&self, coeffs: impl Iterator<Item = R::Elem>) -> ExtensionElem<R::Elem> {
        let mut coeffs: SmallVec<_> = coeffs.collect();
        let len = self.reduce(&mut coeffs);
        coeffs.truncate(len);
        ExtensionElem(coeffs)
    }

    fn packed(&self) -> Option<Self> {
        let is_residues = self.base().order() == Some(self.base().characteristic()?);
        is_residues.then(|| Self { is_packed: true, ..self.clone() })
    }

    fn is_packed(&self) -> bool {
        self.is_packed
    }

    #[inline(never)]
    fn pack(&self, a: &ExtensionElem<R::Elem>) -> BigUint {
        let (base, bulk) = (self.base(), self.base().bulk());
        match bulk.as_words() {
            Some(zn) => (zn.words)(&a.0)
                .iter()
                .rfold(BigUint::ZERO, |n, &digit| n * zn.ring.modulus() + digit),
            None => {
                let radix = base.characteristic().unwrap_or_default();
                let digit = |c| base.format(c).parse::<BigUint>().expect("a residue is an integer");
                a.0.iter().rfold(BigUint::ZERO, |n, c| n * &radix + digit(c))
            }
        }
    }

    #[inline(never)]
    fn unpack(&self, n: &BigUint) -> Option<ExtensionElem<R::Elem>> {
        let (base, radix) = (self.base(), self.base().characteristic()?);
        if n.bits() > radix.bits().saturating_mul(self.degree() as u64) {
            return None;
        }
        let coeffs: Vec<_> = match u32::try_from(&radix) {
            Ok(radix @ 2..=MAX_RADIX) => {
                n.to_radix_le(radix).into_iter().map(|digit| base.int(digit.into())).collect()
            }
            _ => digits(n, &radix).into_iter().map(|digit| base.big_int(&digit.into())).collect(),
        };
        (coeffs.len() <= self.degree()).then(|| self.collect(coeffs.into_iter()))
    }
}

/// The digits of `n`, the lowest first.
fn digits(n: &BigUint, radix: &BigUint) -> Vec<BigUint> {
    let (mut rest, mut digits) = (n.clone(), Vec::new());
    while rest != BigUint::ZERO {
        let digit;
        (rest, digit) = rest.div_rem(radix);
        digits.push(digit);
    }
    digits
}
