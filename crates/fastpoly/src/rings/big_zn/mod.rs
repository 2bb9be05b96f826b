//! Integers modulo a number of any size.

mod bulk;

mod cost;
mod limbs;

mod primality;
mod residue;

use std::{
    fmt,
    sync::{Arc, OnceLock},
};

use fastpoly_simd::unstable::Dispatch;

use num_bigint::{BigInt, BigUint, Sign};

pub use self::residue::Residue;
use self::{limbs::LimbModulus, residue::Digits};
use super::{hash_words, natural};
use crate::{
    Error, Result, Ring, Simd,
    bulk::Bulk,
    cost::Costs,
    model::{Itself, Model},
    rns::{Known, Moduli, System},
};

/// The integers modulo any `n ≥ 2`, prime or not. Below 2⁶⁴, [`Zn`](crate::Zn) is much faster.
///
/// If `n` fits in `LIMBS` words of 64 bits, elements take no allocation and a product costs
/// O(`LIMBS`²). A larger `n` works too, with elements on the heap. Any [`Residue`] is accepted,
/// whatever ring it came from; results are below `n`. Products of polynomials and of matrices are
/// taken modulo primes of 50 bits, in the vector lanes.
///
/// ```
/// use fastpoly::{BigUint, BigZn, Ring};
///
/// let n = (BigUint::from(1u8) << 127) - 1u8;
/// let ring = BigZn::<2>::new(n)?;
/// let power = ring.pow(&ring.int(2), 130);
/// assert_eq!(BigUint::from(power), BigUint::from(8u8));
/// assert!(ring.is_field());
/// # Ok::<(), fastpoly::Error>(())
/// ```
#[derive(Clone)]
pub struct BigZn<const LIMBS: usize = 4> {
    shared: Arc<Shared<LIMBS>>,
    simd: Simd,
}

struct Shared<const L: usize> {
    n: BigUint,
    /// Present if `n` fits in `L` words.
    inline: Option<LimbModulus<L>>,
    is_prime: OnceLock<bool>,
    planes: Known<System, Residue<L>>,
    costs: OnceLock<Costs>,
}

impl BigZn {
    /// The scalar field of the curve BN254, a prime of 254 bits.
    pub fn bn254() -> Self {
        Self::prime(&[
            0x43e1_f593_f000_0001,
            0x2833_e848_79b9_7091,
            0xb850_45b6_8181_585d,
            0x3064_4e72_e131_a029,
        ])
    }

    /// The scalar field of the curve BLS12-381, a prime of 255 bits.
    pub fn bls12_381() -> Self {
        Self::prime(&[
            0xffff_ffff_0000_0001,
            0x53bd_a402_fffe_5bfe,
            0x3339_d808_09a1_d805,
            0x73ed_a753_299d_7d48,
        ])
    }

    /// The field of the prime with these words.
    pub(super) fn prime(words: &[u64]) -> Self {
        Self::build(natural(words.iter().copied()), true.into(), Simd::best())
    }
}

impl<const LIMBS: usize> BigZn<LIMBS> {
    /// The integers modulo `n`. Tables are built when first needed and shared among clones, so
    /// make a ring once and clone it.
    ///
    /// # Errors
    /// If `n < 2`.
    pub fn new(n: BigUint) -> Result<Self> {
        if n.bits() < 2 {
            let reason = format!("the modulus must be at least 2, not {n}");
            return Err(Error::InvalidArgument(reason));
        }
        Ok(Self::build(n, OnceLock::new(), Simd::best()))
    }

    /// The same ring, computing with `simd`, or with the best back end below it that the
    /// processor has.
    #[must_use]
    pub fn with_simd(&self, simd: Simd) -> Self {
        Self::build(self.shared.n.clone(), self.shared.is_prime.clone(), simd.or_lower())
    }

    /// The modulus.
    pub fn modulus(&self) -> &BigUint {
        &self.shared.n
    }

    /// The back end that this ring computes with.
    pub fn simd(&self) -> Simd {
        self.simd
    }

    #[inline(never)]
    fn build(n: BigUint, is_prime: OnceLock<bool>, simd: Simd) -> Self {
        let inline = LimbModulus::new(&n);
        let shared = Shared { n, inline, is_prime, planes: Known::new(), costs: OnceLock::new() };
        Self { shared: Arc::new(shared), simd }
    }

    fn moduli(&self) -> Moduli {
        Moduli::new(self.modulus().bits() as f64, None, self.simd)
    }

    fn reduce(&self, a: BigUint) -> Residue<LIMBS> {
        if a < self.shared.n { a } else { a % &self.shared.n }.into()
    }

    /// An operation by `on_limbs` if the modulus is inline and both operands are below it, and
    /// otherwise by `on_numbers` and a division.
    #[inline(always)]
    fn binary(
        &self,
        a: &Residue<LIMBS>,
        b: &Residue<LIMBS>,
        on_limbs: impl Fn(&LimbModulus<LIMBS>, &[u64; LIMBS], &[u64; LIMBS]) -> [u64; LIMBS],
        on_numbers: &dyn Fn(&BigUint, &BigUint) -> BigUint,
    ) -> Residue<LIMBS> {
        match (&self.shared.inline, &a.0, &b.0) {
            (Some(n), Digits::Inline(a), Digits::Inline(b)) if n.exceeds(a) && n.exceeds(b) => {
                Residue::inline(on_limbs(n, a, b))
            }
            _ => self.binary_on_numbers(a, b, on_numbers),
        }
    }

    #[cold]
    fn binary_on_numbers(
        &self,
        a: &Residue<LIMBS>,
        b: &Residue<LIMBS>,
        operation: &dyn Fn(&BigUint, &BigUint) -> BigUint,
    ) -> Residue<LIMBS> {
        crate::threads::checkpoint();
        self.reduce(operation(&a.value(), &b.value()))
    }

    #[inline]
    fn is_reduced(&self, a: &Residue<LIMBS>) -> bool {
        match &a.0 {
            Digits::Inline(a) => self.shared.inline.as_ref().is_none_or(|n| n.exceeds(a)),
            Digits::Heap(a) => a < self.modulus(),
        }
    }
}

impl<const LIMBS: usize> Ring for BigZn<LIMBS> {
    type Elem = Residue<LIMBS>;

    const TYPE_IS_EXACT: Option<bool> = Some(true);

    #[inline]
    fn zero(&self) -> Self::Elem {
        0.into()
    }

    #[inline]
    fn one(&self) -> Self::Elem {
        1.into()
    }

    #[inline]
    fn add(&self, a: &Self::Elem, b: &Self::Elem) -> Self::Elem {
        self.binary(a, b, LimbModulus::add, &|a, b| a + b)
    }

    #[inline]
    fn sub(&self, a: &Self::Elem, b: &Self::Elem) -> Self::Elem {
        self.binary(a, b, LimbModulus::sub, &|a, b| self.modulus() - b % self.modulus() + a)
    }

    #[inline]
    fn mul(&self, a: &Self::Elem, b: &Self::Elem) -> Self::Elem {
        self.binary(a, b, LimbModulus::mul, &|a, b| a * b)
    }

    #[inline(never)]
    fn inv(&self, a: &Self::Elem) -> Option<Self::Elem> {
        a.value().modinv(self.modulus()).map(Residue::from)
    }

    #[inline]
    fn is_zero(&self, a: &Self::Elem) -> bool {
        *a == self.zero() || !self.is_reduced(a) && self.reduce(a.into()) == self.zero()
    }

    #[inline(never)]
    fn int(&self, n: i64) -> Self::Elem {
        let magnitude = self.canonical(n.unsigned_abs().into());
        if n < 0 { self.neg(&magnitude) } else { magnitude }
    }

    #[inline(never)]
    fn big_int(&self, n: &BigInt) -> Self::Elem {
        let magnitude = self.reduce(n.magnitude().clone());
        if n.sign() == Sign::Minus { self.neg(&magnitude) } else { magnitude }
    }

    #[inline]
    fn canonical(&self, a: Self::Elem) -> Self::Elem {
        if self.is_reduced(&a) { a } else { self.reduce(a.into()) }
    }

    #[inline(never)]
    fn random(&self, words: &mut dyn FnMut() -> u64) -> Self::Elem {
        // A spare word leaves a bias below 2⁻⁶⁴.
        self.reduce(natural((0..=self.modulus().bits().div_ceil(64)).map(|_| words())))
    }

    fn hash(&self, a: &Self::Elem) -> u64 {
        match &a.0 {
            Digits::Inline(limbs) => hash_words(*limbs),
            Digits::Heap(value) => hash_words(value.iter_u64_digits()),
        }
    }

    /// Whether the modulus passes 32 rounds of the Miller–Rabin test, run at the first call.
    #[inline(never)]
    fn is_field(&self) -> bool {
        *self.shared.is_prime.get_or_init(|| primality::is_probable_prime(self))
    }

    fn characteristic(&self) -> Option<BigUint> {
        Some(self.modulus().clone())
    }

    fn order(&self) -> Option<BigUint> {
        Some(self.modulus().clone())
    }

    fn model(&self) -> impl Model<Self> {
        Itself
    }

    fn bulk(&self) -> impl Bulk<Self> {
        self
    }
}

/// Rings with the same modulus are equal, whatever their back ends.
impl<const LIMBS: usize> PartialEq for BigZn<LIMBS> {
    fn eq(&self, other: &Self) -> bool {
        self.modulus() == other.modulus()
    }
}

impl<const LIMBS: usize> Eq for BigZn<LIMBS> {}

impl<const LIMBS: usize> fmt::Debug for BigZn<LIMBS> {
    #[inline(never)]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "BigZn({}, {})", self.modulus(), self.simd)
    }
}
