//! The fast paths of the word-size rings.

use std::sync::{Arc, OnceLock};

use fastpoly_simd::unstable::{Channel, Width, vectorize};

use self::Products::{Lanes, Quotients, Scalar};
use super::{Zn, add_mod, cost, sub_mod};
use crate::{
    Simd,
    bulk::{AsWords, Bulk, classical_matmul},
    cost::{BARRETT_PRODUCT, Costs, Primitives},
    rns::{Known, Moduli, OwnPlane, Planes, System, word_planes},
    transform::{FieldNodes, KnownSets, NodeSupply},
    view::View,
    word::{Barrett, ByQuotients, Divisor},
};

/// The length of a slice from which a vector kernel is worth calling.
const VECTOR_FROM: usize = 8;

/// The least dimension at which a matrix product repays cutting words into digits.
const BY_DIGITS_FROM: usize = 2;

/// What the clones of a ring share.
#[derive(Debug)]
pub(super) struct Shared {
    /// The modulus itself, if the lanes can work modulo it.
    own: Option<Arc<OwnPlane>>,
    by_quotients: Option<ByQuotients>,
    /// For entrywise products, if it beats the vectors.
    barrett: Option<Barrett>,
    /// The time of a term, if matrix products go by digits and not by planes.
    by_digits: Option<f64>,
    moduli: Moduli,
    planes: Known<System, u64>,
    sets: KnownSets,
    costs: OnceLock<Costs>,
}

impl Shared {
    pub(super) fn new(n: u64, simd: Simd) -> Self {
        let own = Channel::new(n, simd).or_else(|| Channel::full_word(n, simd));
        let (width, costs) = (own.as_ref().map(Channel::width), Primitives::of(simd));
        let has_lanes = matches!(width, Some(Width::Narrow | Width::Wide));
        let moduli = Moduli::new(((n - 1) as f64).log2(), own.as_ref(), simd);
        Self {
            barrett: Barrett::new(n)
                .filter(|_| !has_lanes && BARRETT_PRODUCT < costs.words.entrywise),
            by_digits: cost::by_digits(n, &moduli, width),
            moduli,
            own: own.map(|channel| Arc::new(OwnPlane::new(channel))),
            by_quotients: ByQuotients::new(n, simd),
            planes: Known::new(),
            sets: KnownSets::default(),
            costs: OnceLock::new(),
        }
    }
}

/// How the products of a slice are taken.
enum Products<'a> {
    Lanes(&'a Channel),
    Quotients(ByQuotients),
    Scalar(Divisor),
}

impl Zn {
    /// The fastest way for a slice of length `len`.
    fn products(&self, len: usize) -> Products<'_> {
        match (&self.shared.own, self.shared.by_quotients) {
            _ if len < VECTOR_FROM => Scalar(self.divisor),
            (Some(own), None) => Lanes(own.channel()),
            (Some(own), _) if own.channel().width() != Width::Full => Lanes(own.channel()),
            (_, Some(by_quotients)) => Quotients(by_quotients),
            (None, None) => Scalar(self.divisor),
        }
    }

    fn planes_of(&self, system: System) -> Option<Arc<dyn Planes<u64>>> {
        let System::Primes(family, count) = system else { return Some(self.shared.own.clone()?) };
        let make = || word_planes(self.n, family.channels(count, self.simd), self.simd);
        Some(self.shared.planes.get_or_make(system, make))
    }

    #[inline(always)]
    fn zip_vectorized(&self, a: &mut [u64], b: &[u64], op: impl Fn(u64, u64, u64) -> u64) {
        assert_eq!(a.len(), b.len());
        let n = self.n;
        vectorize!(
            self.simd,
            #[inline(always)]
            || {
                for (a, &b) in a.iter_mut().zip(b) {
                    *a = op(*a, b, n);
                }
            },
        );
    }
}

impl Bulk<Zn> for &Zn {
    fn ring(&self) -> &Zn {
        self
    }

    fn simd(&self) -> Simd {
        self.simd
    }

    fn costs(&self) -> Costs {
        *self.shared.costs.get_or_init(|| {
            let base = Costs {
                moduli: Some(self.shared.moduli),
                has_half: self.n % 2 == 1,
                ..Costs::one_by_one(*self, 0.0)
            };
            cost::of(base, self.simd, self.shared.barrett.is_some(), self.shared.by_digits)
        })
    }

    fn planes(&self, len: usize, terms: usize) -> Option<Arc<dyn Planes<u64>>> {
        self.planes_of(self.shared.moduli.system(len, terms)?)
    }

    fn planes_for_triples(&self, len: usize, terms: f64) -> Option<Arc<dyn Planes<u64>>> {
        self.planes_of(self.shared.moduli.for_triples(len, terms)?)
    }

    fn node_supply(&self) -> Option<NodeSupply> {
        let own = self.shared.own.as_ref().filter(|_| self.is_prime)?;
        Some(NodeSupply::of_prime(own.channel(), self.simd))
    }

    fn nodes(&self, half: usize) -> Option<FieldNodes<u64>> {
        self.node_supply().filter(|supply| supply.has(half))?;
        self.shared.sets.nodes(self, self.shared.own.clone()?, half)
    }

    #[inline]
    fn as_words(&self) -> Option<AsWords<'_, u64>> {
        Some(AsWords { ring: self, words: |words| words, element: |word| word })
    }

    fn add(&self, a: &mut [u64], b: &[u64]) {
        self.zip_vectorized(a, b, add_mod);
    }

    fn sub(&self, a: &mut [u64], b: &[u64]) {
        self.zip_vectorized(a, b, sub_mod);
    }

    fn mul(&self, a: &mut [u64], b: &[u64]) {
        assert_eq!(a.len(), b.len());
        if let Some(barrett) = self.shared.barrett {
            return a.iter_mut().zip(b).for_each(|(a, &b)| *a = barrett.mul(*a, b));
        }
        match self.products(a.len()) {
            Lanes(channel) => channel.mul_words(a, b),
            Quotients(by_quotients) => by_quotients.mul(a, b),
            Scalar(divisor) => a.iter_mut().zip(b).for_each(|(a, &b)| *a = divisor.mul(*a, b)),
        }
    }

    fn mul_add(&self, a: &mut [u64], b: &[u64], c: &[u64]) {
        assert!(a.len() == b.len() && a.len() == c.len());
        if self.shared.barrett.is_some() {
            Bulk::mul(self, a, b);
            return Bulk::add(self, a, c);
        }
        match self.products(a.len()) {
            Lanes(channel) => channel.mul_add_words(a, b, c),
            Quotients(by_quotients) => by_quotients.mul_add_each(a, b, c),
            Scalar(divisor) => (0..a.len()).for_each(|k| a[k] = divisor.mul_add(a[k], b[k], c[k])),
        }
    }

    fn scale(&self, a: &mut [u64], &c: &u64) {
        match self.products(a.len()) {
            Lanes(channel) => channel.scale_words(a, c),
            Quotients(by_quotients) => by_quotients.scale(a, c),
            Scalar(divisor) => a.iter_mut().for_each(|a| *a = divisor.mul(c, *a)),
        }
    }

    fn add_scaled(&self, a: &mut [u64], &c: &u64, b: &[u64]) {
        assert_eq!(a.len(), b.len());
        match self.products(a.len()) {
            Lanes(channel) => channel.add_scaled_words(a, c, b),
            Quotients(by_quotients) => by_quotients.add_scaled(a, c, b),
            Scalar(divisor) => (0..a.len()).for_each(|k| a[k] = divisor.mul_add(c, b[k], a[k])),
        }
    }

    fn matmul(&self, a: View<u64>, b: View<u64>) -> Vec<u64> {
        let is_large = a.rows().min(a.cols()).min(b.cols()) >= BY_DIGITS_FROM;
        let by_quotients = self.shared.by_digits.and(self.shared.by_quotients).filter(|_| is_large);
        by_quotients
            .and_then(|kernel| kernel.matmul(&a.row_list(), &b.row_list()))
            .unwrap_or_else(|| classical_matmul(self, a, b))
    }

    fn horner(&self, coeffs: &[u64], points: &[u64], values: &mut [u64]) {
        let (&leading, lower) = coeffs.split_last().unwrap_or((&0, &[]));
        values.fill(leading);
        // The lanes are called once for all steps, so even a few points repay that.
        match self.products(points.len() * coeffs.len().min(VECTOR_FROM / 2)) {
            Lanes(channel) => channel.horner_words(coeffs, points, values),
            Quotients(by_quotients) if points.len() >= VECTOR_FROM => {
                by_quotients.horner(lower, points, values);
            }
            _ => lower.iter().rev().for_each(|&c| {
                let divisor = self.divisor;
                values.iter_mut().zip(points).for_each(|(v, &x)| *v = divisor.mul_add(x, *v, c));
            }),
        }
    }
}
