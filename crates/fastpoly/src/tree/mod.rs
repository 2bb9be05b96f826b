//! Subproduct trees: evaluation at many points, and interpolation.

mod leaves;

use std::sync::OnceLock;

use self::leaves::Leaves;
use crate::{
    Error, Modulus, Poly, Result, Ring,
    bulk::Bulk,
    error::{nodes_clash, not_a_unit},
    modulus::RawModulus,
    ring::{check_model, same_ring},
    slices,
    transform::{Domain, KeptLevel, MIN_TRANSFORM},
};

/// The products of `X − xₖ` over ever larger groups of points, kept to evaluate and interpolate at
/// those points many times.
///
/// For n points it takes O(M(n) log n) operations to build, to evaluate and to interpolate, and
/// O(n log n) memory. Over floats, where the fast algorithms lose all accuracy, evaluation is by
/// Horner's rule and all costs are quadratic.
///
/// ```
/// use fastpoly::{Poly, SubproductTree, Zn};
///
/// let ring = Zn::new(998_244_353)?;
/// let tree = SubproductTree::new(&ring, &[1, 2, 3]);
/// let square = tree.interpolate(&[1, 4, 9])?;
/// assert_eq!(square, Poly::new(&ring, [0, 0, 1]));
/// assert_eq!(tree.evaluate(&square)?, [1, 4, 9]);
/// # Ok::<(), fastpoly::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct SubproductTree<R: Ring> {
    points: Vec<R::Elem>,
    domain: Domain<R>,
    /// The number of points in the leaves, a power of two. Those beyond `points` are zero.
    size: usize,
    leaves: Leaves<R>,
    /// The nodes from the leaves up, without the root.
    levels: Vec<KeptLevel<R::Elem>>,
    root: Poly<R>,
    modulus: OnceLock<Modulus<R>>,
    weights: OnceLock<Result<Vec<R::Elem>>>,
}

impl<R: Ring> SubproductTree<R> {
    /// The tree of `points`, which may repeat.
    pub fn new(ring: &R, points: &[R::Elem]) -> Self {
        let points = slices::canonical(ring, points);
        let longest = points.len().max(MIN_TRANSFORM).next_power_of_two();
        let domain = Domain::new(ring, longest, 2 * longest);
        let size = domain.fit(points.len()).max(2);

        let leaves = Leaves::new(&domain, &points, size);
        let lowest = domain.forward_interleaved(&leaves.nodes, 2 * leaves.degree, leaves.width);
        let mut levels = vec![KeptLevel::Transformed(lowest)];
        let mut root = loop {
            let parents = domain.multiply_siblings(&domain.recall(&levels[levels.len() - 1]));
            if 1 << levels.len() == leaves.width {
                break domain.inverse_monic(parents);
            }
            levels.push(domain.keep(parents));
        };
        root.drain(..size - points.len());
        let root = Poly::from_canonical(ring, root);
        Self {
            points,
            domain,
            size,
            leaves,
            levels,
            root,
            modulus: OnceLock::new(),
            weights: OnceLock::new(),
        }
    }

    /// The points.
    pub fn points(&self) -> &[R::Elem] {
        &self.points
    }

    /// The product of all `X − xₖ`.
    pub fn root(&self) -> &Poly<R> {
        &self.root
    }

    /// The [`root`](Self::root), prepared as a modulus on the first call.
    pub fn modulus(&self) -> &Modulus<R> {
        self.modulus.get_or_init(|| Modulus::new(&self.root).expect("the root is monic"))
    }

    /// The values of `p`, of any degree, at the points.
    ///
    /// # Errors
    /// If the rings differ.
    pub fn evaluate(&self, p: &Poly<R>) -> Result<Vec<R::Elem>> {
        same_ring(self.ring(), p.ring())?;
        Ok(self.evaluate_coeffs(p.coeffs()))
    }

    /// The polynomial of degree below the number of points that takes these `values` at them.
    ///
    /// # Errors
    /// [`Error::NodesClash`] if the difference of two points is no unit, as when they are equal;
    /// or if there is not one value for each point.
    pub fn interpolate(&self, values: &[R::Elem]) -> Result<Poly<R>> {
        let (domain, count) = (&self.domain, self.points.len());
        check_model(self.ring())?;
        if values.len() != count {
            return Err(Error::InvalidArgument(format!(
                "{} values for {count} points",
                values.len()
            )));
        }
        // Lagrange's formula, Σ yₖ wₖ · root / (X − xₖ), summed up the tree.
        let mut numerators = slices::canonical(self.ring(), values);
        self.ring().bulk().mul(&mut numerators, self.weights()?);
        let Leaves { degree, width, .. } = self.leaves;
        let leaves =
            domain.forward_interleaved(&self.leaves.combine(numerators), 2 * degree, width);
        let mut sums = domain.cross_siblings(&leaves, &domain.recall(&self.levels[0]));
        for nodes in &self.levels[1..] {
            sums = domain.cross_siblings(&domain.double(sums), &domain.recall(nodes));
        }
        let coeffs = domain.inverse(sums, self.size - count..self.size);
        Ok(Poly::from_canonical(self.ring(), coeffs))
    }

    /// The weights `wₖ = 1 / root′(xₖ)`.
    fn weights(&self) -> Result<&[R::Elem]> {
        let weights = self.weights.get_or_init(|| {
            let slopes = self.slopes();
            slices::invert_all(self.ring(), &slopes).map_err(|k| self.clash(k, &slopes[k]))
        });
        weights.as_deref().map_err(Clone::clone)
    }

    /// `root′(xₖ)`, which is the product of the differences from the other points.
    fn slopes(&self) -> Vec<R::Elem> {
        let ring = self.ring();
        if ring.is_exact() {
            return self.evaluate_coeffs(&slices::derivative(ring, self.root.coeffs()));
        }
        let slope = |(k, x)| {
            let others = self.points.iter().enumerate().filter(|&(j, _)| j != k);
            others.fold(ring.one(), |product, (_, other)| ring.mul(&product, &ring.sub(x, other)))
        };
        self.points.iter().enumerate().map(slope).collect()
    }

    /// Why the `slope` at point `k` is no unit.
    fn clash(&self, k: usize, slope: &R::Elem) -> Error {
        let (ring, points) = (self.ring(), &self.points);
        let clashes = |&j: &usize| j != k && ring.inv(&ring.sub(&points[j], &points[k])).is_none();
        match (0..points.len()).find(clashes) {
            Some(j) => nodes_clash(ring, &points[j.min(k)], &points[j.max(k)]),
            None => not_a_unit(ring, slope),
        }
    }

    fn ring(&self) -> &R {
        self.domain.ring()
    }
}

/// A [`SubproductTree`] on bare coefficients.
pub trait RawTree<R: Ring> {
    /// The values of `p` at the points.
    ///
    /// This is Bernstein's scaled remainder tree. A node `P` gets the leading `deg P` terms of the
    /// fraction `(p rem P) / P`, as a series in `1/X`. Times its sibling's node, they give the
    /// terms for a child.
    fn evaluate_coeffs(&self, p: &[R::Elem]) -> Vec<R::Elem>;

    /// The memory that the tree takes once it has evaluated and interpolated, nearly.
    fn bytes(&self) -> f64;
}

impl<R: Ring> RawTree<R> for SubproductTree<R> {
    fn evaluate_coeffs(&self, p: &[R::Elem]) -> Vec<R::Elem> {
        let (domain, count) = (&self.domain, self.points.len());
        if count <= 1 || !self.ring().is_exact() {
            return slices::horner_each(self.ring(), p, &self.points);
        }
        let f = self.modulus();
        let terms = if p.len() > count { f.quotient(&f.reduce(p.to_vec())) } else { f.quotient(p) };
        let mut fractions = domain.forward(&terms, self.size);
        let spread =
            |fractions, nodes| domain.spread_to_siblings(&fractions, &domain.recall(nodes));
        for nodes in self.levels[1..].iter().rev() {
            fractions = domain.upper_half(spread(fractions, nodes));
        }
        let (lowest, degree) = (spread(fractions, &self.levels[0]), self.leaves.degree);
        let mut values = self.leaves.evaluate(domain.inverse(lowest, degree..2 * degree));
        values.truncate(count);
        values
    }

    fn bytes(&self) -> f64 {
        /// The points, the leaves, the root, the weights and the plain parts of the modulus.
        const LISTS: f64 = 8.0;

        let list = crate::memory::bytes_of(self.ring(), &self.points) * self.size as f64
            / self.points.len().max(1) as f64;
        // The modulus has transforms of one and a half times the size of a level.
        let levels = self.levels.iter().chain([&self.levels[0]; 2]);
        LISTS * list
            + levels
                .map(|nodes| nodes.on_planes().map_or(2.0 * list, |bytes| bytes as f64))
                .sum::<f64>()
    }
}
