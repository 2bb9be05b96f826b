//! Polynomials over a field as their values on two sets of H nodes, and never as coefficients.
//!
//! All that is needed of the nodes is a fast map that *extends* the values of a polynomial on a run of
//! 2ʲ of them to the run beside it. That map is an inverse and a forward transform between two diagonals.
//!
//! | Module | Holds |
//! |---|---|
//! | `sources` | the nodes of each kind of field, with their twiddles |
//! | `isogenies` | the search for a chain of 2-isogenies |
//! | `sets` | the extension between runs of nodes, and the diagonals that go with it |
//! | `planes` | the arithmetic of a field or its extension at the nodes |
//! | `tree` | subproduct trees, and the way from coefficients to values |
//! | `supply` | which sizes a field has, and what they cost |

mod isogenies;
mod planes;
mod sets;
mod sources;
mod supply;
mod tree;

use std::{fmt, sync::Arc};

use fastpoly_simd::unstable::{BinaryChannel, Buffer, Line};
use rustc_hash::FxHashSet;

pub(crate) use self::sources::{KnownSets, on_subspace};
use self::{planes::NodePlanes, sets::NodeSets};
pub use self::{supply::NodeSupply, tree::NodeTree};
use super::{Forms, Montgomery, Values, montgomery::cosets};
use crate::{Result, Ring, bulk::Bulk, cost::Costs, error::not_a_unit, rns::Planes, slices};

/// The nodes of a field, with the way from its elements to planes and back.
#[derive(Clone)]
pub struct FieldNodes<E> {
    planes: NodePlanes,
    coding: Arc<dyn Coding<E>>,
}

/// Between elements and planes, which stand one after the other.
trait Coding<E>: Send + Sync {
    /// Fills the `planes` with the `elements`, and zeros after them.
    fn encode(&self, elements: &[E], planes: &mut [Line]);

    /// The first `count` elements.
    fn decode(&self, planes: &[Line], count: usize) -> Vec<E>;
}

impl<E> Coding<E> for Arc<dyn Planes<E>> {
    fn encode(&self, elements: &[E], planes: &mut [Line]) {
        let lines = planes.len() / self.channels().len();
        Planes::encode(&**self, elements, planes, 0..lines);
    }

    fn decode(&self, planes: &[Line], count: usize) -> Vec<E> {
        let mut elements = Vec::with_capacity(count);
        Planes::decode(&**self, planes, 0..count, 1, &mut elements);
        elements
    }
}

impl<E: bytemuck::Pod> Coding<E> for BinaryChannel {
    fn encode(&self, elements: &[E], plane: &mut [Line]) {
        self.encode(elements, plane);
    }

    fn decode(&self, plane: &[Line], count: usize) -> Vec<E> {
        self.decode(plane, count)
    }
}

/// A coding of other elements, with the maps to them and back.
struct Wrapped<E, F>(Arc<dyn Coding<E>>, fn(&F) -> E, fn(E) -> F);

impl<E, F> Coding<F> for Wrapped<E, F> {
    fn encode(&self, elements: &[F], planes: &mut [Line]) {
        self.0.encode(&Vec::from_iter(elements.iter().map(self.1)), planes);
    }

    fn decode(&self, planes: &[Line], count: usize) -> Vec<F> {
        self.0.decode(planes, count).into_iter().map(self.2).collect()
    }
}

impl<E: 'static> FieldNodes<E> {
    fn new(sets: Arc<NodeSets>, coding: impl Coding<E> + 'static) -> Self {
        Self { planes: NodePlanes { sets, linear: None }, coding: Arc::new(coding) }
    }

    /// These nodes, for another type of the elements.
    pub(crate) fn wrapped<F: 'static>(self, peel: fn(&F) -> E, wrap: fn(E) -> F) -> FieldNodes<F> {
        FieldNodes { planes: self.planes, coding: Arc::new(Wrapped(self.coding, peel, wrap)) }
    }

    /// The nodes of this prime field, as those of an extension with these `planes`.
    pub(crate) fn in_extension<F: 'static>(
        self,
        planes: Arc<dyn Planes<F>>,
    ) -> Option<FieldNodes<F>> {
        let linear = Some(planes.linear()?.clone());
        Some(FieldNodes { planes: NodePlanes { linear, ..self.planes }, coding: Arc::new(planes) })
    }
}

/// The arithmetic of polynomials at blocks of points, on the nodes of the field `R`.
///
/// Modulo the product f of the `X − xₖ`, a polynomial is held in Montgomery's form: times the polynomial R
/// that vanishes on the second set of nodes. So no point may be a node of that set.
pub struct OnNodes<R: Ring> {
    ring: R,
    nodes: FieldNodes<R::Elem>,
    /// The hashes of the roots of R.
    roots: FxHashSet<u64>,
    /// A bit for the low digits of each of those, which answers for most other elements.
    sieve: Vec<u64>,
    /// Whether the forms are linear. Their sums are then plain, and not in Montgomery's form.
    is_linear: bool,
}

/// A factor for each point of a tree, by which the value of a sum of forms is multiplied there.
#[derive(Clone, Debug)]
pub struct Correction(Option<Arc<Buffer>>);

impl<R: Ring> OnNodes<R> {
    /// On two sets of `half` nodes, unless the ring has none, or a search for them has failed.
    ///
    /// The planes of an extension hold products of only two elements, so its forms must be linear.
    pub fn new(ring: &R, half: usize, is_linear: bool) -> Option<Self> {
        let nodes = ring.bulk().nodes(half)?;
        let roots = nodes.coding.decode(&nodes.planes.embed(&nodes.planes.sets.roots), half);
        assert!(is_linear || nodes.planes.linear.is_none());
        let (roots, mut sieve): (FxHashSet<_>, _) =
            (roots.iter().map(|t| ring.hash(t)).collect(), vec![0; half]);
        roots.iter().for_each(|&hash| sieve[(hash >> 6) as usize % half] |= 1 << (hash % 64));
        Some(Self { ring: ring.clone(), nodes, roots, sieve, is_linear })
    }

    /// Whether `x` may be a root of R.
    pub fn excludes(&self, x: &R::Elem) -> bool {
        let hash = self.ring.hash(x);
        self.sieve[(hash >> 6) as usize & (self.sieve.len() - 1)] >> (hash % 64) & 1 == 1
            && self.roots.contains(&hash)
    }

    /// The tree of at most H points.
    ///
    /// # Errors
    /// If two are equal, or one is a root of R.
    pub fn tree(&self, xs: &[R::Elem]) -> Result<NodeTree> {
        let invert = |planes: &mut [Line], count| self.invert(planes, count);
        self.nodes.planes.tree(xs.len(), self.encode(xs), &self.ones(xs.len()), &invert)
    }

    /// The correction for sums of forms whose steps all have a power of an argument too many, given the
    /// values of that argument at the points of the `tree` and the exponent.
    ///
    /// # Errors
    /// If one of these values is zero.
    pub fn correction(
        &self,
        tree: &NodeTree,
        excess: Option<(&[R::Elem], usize)>,
    ) -> Result<Correction> {
        let planes = &self.nodes.planes;
        // The sum of linear forms is plain, so its evaluation is divided by R.
        let mut factors =
            self.is_linear.then(|| planes.evaluate(tree, &planes.embed(&planes.sets.unscale)));
        if let Some((values, exponent)) = excess {
            let bases = self.encode(values);
            let mut powers = bases.clone();
            for bit in (0..exponent.ilog2()).rev() {
                let roots = powers.clone();
                planes.mul(&mut powers, &roots);
                if exponent >> bit & 1 == 1 {
                    planes.mul(&mut powers, &bases);
                }
            }
            if let Some(factors) = &factors {
                planes.mul(&mut powers, factors);
            }
            factors = Some(powers);
        }
        if let Some(factors) = &mut factors {
            planes.invert_some(factors, &self.ones(tree.count), &|planes, count| {
                self.invert(planes, count)
            })?;
        }
        Ok(Correction(factors.map(Arc::new)))
    }

    /// The polynomial that takes the `values` at the points of the `tree`, in Montgomery's form.
    pub fn interpolate(&self, tree: &NodeTree, values: &[R::Elem]) -> Values {
        self.nodes.planes.interpolate(tree, Some(&self.encode(values)))
    }

    /// One, in Montgomery's form.
    pub fn one(&self, tree: &NodeTree) -> Values {
        self.nodes.planes.interpolate(tree, None)
    }

    /// The values at the points of the `tree`, of a sum of forms that is reduced modulo its root.
    pub fn evaluate(
        &self,
        tree: &NodeTree,
        Values(p): &Values,
        correction: &Correction,
    ) -> Vec<R::Elem> {
        let mut values = self.nodes.planes.evaluate(tree, cosets(p).1);
        if let Some(factors) = &correction.0 {
            self.nodes.planes.sets.kernels.mul(&mut values, factors);
        }
        self.nodes.coding.decode(&values, tree.count)
    }

    /// The arithmetic modulo the root of the `tree`.
    pub fn montgomery<'a>(&'a self, tree: &'a NodeTree) -> Montgomery<'a> {
        Montgomery { sets: &self.nodes.planes, factors: &tree.modulus }
    }

    /// Matrices of this shape, whose `entries` follow each other, row after row. Each is a polynomial of
    /// the same length, which is at most H.
    pub fn forms(&self, entries: &[&[R::Elem]], (rows, cols): (usize, usize)) -> Forms {
        let (planes, len) = (&self.nodes.planes, entries[0].len().next_power_of_two());
        let (size, together) = (rows * cols, planes.sets.half / len);
        let values = |k: usize, first: usize| {
            let polys = &entries[k * size..][first..size.min(first + together)];
            let mut coeffs = vec![self.ring.zero(); polys.len() * len];
            for (coeffs, poly) in coeffs.chunks_mut(len).zip(polys) {
                coeffs[..poly.len()].clone_from_slice(poly);
            }
            planes.entries(self.encode(&coeffs), len, polys.len(), self.is_linear)
        };
        let time = Costs::of(&self.ring).transform(planes.sets.half);
        Forms::new(planes.kernels(), [entries.len() / size, rows, cols], (together, time), &values)
    }

    /// Inverts the `count` elements on some `planes`.
    fn invert(&self, planes: &mut [Line], count: usize) -> Result<()> {
        let elements = self.nodes.coding.decode(planes, count);
        let inverses = slices::invert_all(&self.ring, &elements);
        self.nodes
            .coding
            .encode(&inverses.map_err(|k| not_a_unit(&self.ring, &elements[k]))?, planes);
        Ok(())
    }

    /// So many ones, and then zeros.
    fn ones(&self, count: usize) -> Buffer {
        self.encode(&vec![self.ring.one(); count])
    }

    fn encode(&self, elements: &[R::Elem]) -> Buffer {
        let mut planes = Buffer::dirty(self.nodes.planes.lines());
        self.nodes.coding.encode(elements, &mut planes);
        planes
    }
}

impl<R: Ring> fmt::Debug for OnNodes<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "OnNodes({:?}, {})", self.ring, self.nodes.planes.sets.half)
    }
}
