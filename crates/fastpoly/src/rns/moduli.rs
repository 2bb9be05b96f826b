//! The choice of moduli for a job, as plain data.

use fastpoly_simd::{
    Simd,
    unstable::{Channel, Width},
};

use super::primes::{Family, NARROW, WIDE};
use crate::cost::{LaneCosts, Primitives};

/// The way to the planes of other primes and back, and the steps around a matrix product that then
/// cannot stay on them: for each entry of the product and each plane, in entrywise products.
const CONVERSIONS: f64 = 10.0;

/// The moduli that can serve a ring: Z/n, or an extension of it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Moduli {
    /// n, if the lanes can work modulo it.
    own: Option<Own>,
    /// log₂ of the greatest residue modulo n, or more.
    bits: f64,
    /// The products modulo n that make up one coordinate of a product in the ring.
    degree: usize,
    /// The planes for each modulus.
    nodes: usize,
    /// The shortest transform that is asked of a modulus.
    least_len: usize,
    simd: Simd,
}

/// A ring's own modulus.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Own {
    pub(crate) p: u64,
    max_len: u64,
    width: Width,
}

/// The moduli for one job.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum System {
    Own(Own),
    /// The first so many of a family.
    Primes(&'static Family, usize),
}

impl Moduli {
    /// For residues of so many `bits`, whose `own` channel the lanes may have.
    pub(crate) fn new(bits: f64, own: Option<&Channel>, simd: Simd) -> Self {
        let own = own.map(|own| Own { p: own.p(), max_len: own.max_len(), width: own.width() });
        Self { own, bits, degree: 1, nodes: 1, least_len: 1, simd }
    }

    /// For an extension of this `degree`, whose elements go to their values at `2 · degree − 1`
    /// nodes. That takes a prime with so many elements, and only such a prime has a transform of
    /// that length.
    pub(crate) fn extended(self, degree: usize) -> Self {
        let nodes = 2 * degree - 1;
        let has_nodes = self.own.is_some_and(|own| own.max_len > 1 && own.p >= nodes as u64);
        Self {
            degree: self.degree * degree,
            nodes: self.nodes * nodes,
            least_len: if has_nodes { self.least_len } else { self.least_len.max(nodes).max(2) },
            ..self
        }
    }

    /// The moduli with transforms of length `len`, for signed sums of so many `terms`, each a
    /// product of two elements.
    pub(crate) fn system(&self, len: usize, terms: usize) -> Option<System> {
        let (len, terms) = (self.len_for(len), terms.checked_mul(self.degree)?);
        let own = self.own.filter(|own| own.max_len >= len as u64).map(System::Own);
        if own.is_some_and(|own| own.width() != Width::Full || len > 1) {
            return own;
        }
        // Full words are slow, so a long matrix product may repay the primes.
        let primes = self.primes(len, 2.0 * self.bits + (terms.max(1) as f64).log2());
        let product = |system: &System| {
            let lanes = system.lanes(self.simd);
            let entrywise = if Some(*system) == own { 2.0 } else { CONVERSIONS };
            system.count() as f64
                * (terms as f64 * lanes.multiply_add + entrywise * lanes.entrywise)
        };
        match own {
            Some(own) => {
                [own].into_iter().chain(primes).min_by(|a, b| product(a).total_cmp(&product(b)))
            }
            None => primes,
        }
    }

    /// The system for sums of `terms` products of three elements of Z/n itself.
    pub(crate) fn for_triples(&self, len: usize, terms: f64) -> Option<System> {
        let own = self.own.filter(|own| own.max_len >= len as u64).map(System::Own);
        own.or_else(|| self.primes(len, 3.0 * self.bits + terms.max(1.0).log2()))
            .filter(|_| self.nodes == 1)
    }

    /// The primes with the fastest transforms, for integers of magnitude up to 2^`bits`.
    fn primes(&self, len: usize, bits: f64) -> Option<System> {
        let systems = NARROW
            .iter()
            .chain([&WIDE])
            .filter_map(|family| Some(System::Primes(family, family.count_for(bits, len)?)));
        let level = |system: &System| system.count() as f64 * system.lanes(self.simd).level;
        systems.min_by(|a, b| level(a).total_cmp(&level(b)))
    }

    /// The transform that the moduli need, if the ring needs one of length `len`.
    pub(crate) fn len_for(&self, len: usize) -> usize {
        len.max(self.least_len)
    }

    pub(crate) fn degree(&self) -> usize {
        self.degree
    }

    /// Whether the ring is Z/n or an extension of it, and no tower.
    pub(crate) fn is_simple(&self) -> bool {
        self.nodes == 2 * self.degree - 1
    }

    pub(crate) fn nodes(&self) -> usize {
        self.nodes
    }

    pub(crate) fn simd(&self) -> Simd {
        self.simd
    }
}

impl System {
    pub(crate) fn count(self) -> usize {
        match self {
            Self::Own(_) => 1,
            Self::Primes(_, count) => count,
        }
    }

    pub(crate) fn lanes(self, simd: Simd) -> LaneCosts {
        let own = if let Self::Own(own) = self { Some(own.p) } else { None };
        Primitives::of(simd).lanes(self.width(), own)
    }

    pub(crate) fn width(self) -> Width {
        match self {
            Self::Own(own) => own.width,
            Self::Primes(family, _) => family.width,
        }
    }
}
