//! Subproduct trees in values.
//!
//! A polynomial of degree L is known by its values on the first 2L nodes of the second set. On the way up,
//! siblings are multiplied there, and the product is extended to the next 2L nodes. The same pass on the
//! fractions `wₖ / (X − xₖ)` gives the numerator `N(t) = Σ wₖ · f(t) / (t − xₖ)`, which interpolates. Its
//! transpose gives the sums `Σ cₜ · f(t) / (t − xₖ)` over the nodes t, which are the barycentric formula.
//!
//! A level holds H/L interleaved polynomials: all planes on the first L nodes, and then all on the next L.

use fastpoly_simd::unstable::{Buffer, Line};

use super::{
    planes::{Invert, NodePlanes, pow},
    sets::Level,
};
use crate::{
    Result,
    threads::checkpoint,
    transform::{
        Values,
        montgomery::{TwoSets, cosets_mut},
        residues::Plane,
    },
};

/// The products of `X − xₖ` over ever larger groups of points, up to their product f.
///
/// It has H leaves. Those beyond the points are X, so each pass has a factor X^e too many.
#[derive(Debug)]
pub struct NodeTree {
    /// The number of points.
    pub(super) count: usize,
    /// From the leaves up, without the root.
    levels: Vec<Buffer>,
    /// `1 / (σ · X^e)` on the second set.
    unpad: Buffer,
    /// The factors of Montgomery's reduction by f.
    pub(super) modulus: Buffer,
    /// The weights of the barycentric formula on the second set, over `X^e · f`.
    at_nodes: Buffer,
    /// The weights `R(xₖ) / f′(xₖ)`, and zeros beyond the points.
    at_points: Buffer,
}

impl NodeTree {
    /// The memory that it takes.
    pub fn bytes(&self) -> f64 {
        let others = [&self.unpad, &self.modulus, &self.at_nodes, &self.at_points];
        self.levels.iter().chain(others).map(|planes| size_of_val(&planes[..]) as f64).sum()
    }
}

impl NodePlanes {
    /// The tree of `count` points `xs`, given as many `ones`.
    pub(super) fn tree(
        &self,
        count: usize,
        xs: Buffer,
        ones: &[Line],
        invert: Invert,
    ) -> Result<NodeTree> {
        let (sets, kernels, lines) = (&*self.sets, &*self.sets.kernels, self.lines());
        let (mut levels, mut nodes) = (Vec::new(), Buffer::dirty(2 * lines));
        self.each(&mut nodes[..lines], |out, plane| {
            out.copy_from_slice(&sets.origin);
            kernels.sub(out, plane.of(&xs));
        });
        for level in &sets.levels {
            self.double(level, &mut nodes, Some(&level.vanishing));
            let mut parents = Buffer::dirty(2 * lines);
            self.halves(&mut parents[..lines], |out, half| {
                kernels.multiply_siblings(out, half.of(&nodes))
            });
            levels.push(std::mem::replace(&mut nodes, parents));
        }

        let unpad = self.unpad(sets.half - count);
        let mut modulus = self.bare_values(&nodes[..lines], &unpad);
        let (first, second) = cosets_mut(&mut modulus);
        self.each(first, |out, _| kernels.mul(out, &sets.for_modulus));
        if count == sets.half {
            self.each(first, |out, _| kernels.add(out, &sets.for_leading));
        }
        let slopes =
            sets.differentiate.as_ref().filter(|_| count < sets.half).map(|differentiate| {
                let mut slopes = Buffer::copy_of(second);
                self.each(&mut slopes, |out, _| {
                    differentiate(out);
                    kernels.mul(out, &sets.inverses);
                });
                slopes
            });
        self.invert(second, invert)?;
        let mut at_nodes = Buffer::dirty(lines);
        self.each(&mut at_nodes, |out, plane| {
            kernels.product(out, plane.of(second), &unpad);
            kernels.mul(out, &sets.weights);
        });

        let mut tree =
            NodeTree { count, levels, unpad, modulus, at_nodes, at_points: Buffer::dirty(0) };
        let slopes = slopes.unwrap_or_else(|| {
            // Σ 1/(X − xₖ) has the numerator f′.
            let mut slopes = self.up(&tree, Buffer::copy_of(ones));
            self.each(&mut slopes[..lines], |out, _| kernels.mul(out, &tree.unpad));
            self.settle(&mut slopes[..lines], 1);
            slopes
        });
        let mut weights = self.evaluate(&tree, &slopes[..lines]);
        self.invert_some(&mut weights, ones, invert)?;
        tree.at_points = weights;
        Ok(tree)
    }

    /// The polynomial that takes R times the `values` at the points, or else R.
    pub(super) fn interpolate(&self, tree: &NodeTree, values: Option<&[Line]>) -> Values {
        let (sets, mut numerators) = (&*self.sets, tree.at_points.clone());
        if let Some(values) = values {
            sets.kernels.mul(&mut numerators, values);
        }
        let mut sum = self.bare_values(&self.up(tree, numerators)[..self.lines()], &tree.unpad);
        self.each(cosets_mut(&mut sum).0, |out, _| sets.entering_first.apply(&*sets.kernels, out));
        Values(sum)
    }

    /// `p / R` at the points, given `p / σ` on the `second` set.
    pub(super) fn evaluate(&self, tree: &NodeTree, second: &[Line]) -> Buffer {
        let (kernels, lines) = (&*self.sets.kernels, self.lines());
        let (mut sums, mut children) = (Buffer::dirty(2 * lines), Buffer::dirty(2 * lines));
        kernels.product(&mut sums[..lines], second, &tree.at_nodes);
        self.settle(&mut sums[..lines], 1);
        for (level, nodes) in self.sets.levels.iter().zip(&tree.levels).rev() {
            let count = self.count();
            for (k, out) in children.chunks_mut(lines / count).enumerate() {
                let parents = Plane(2 * (k % count) + k / count, 2 * count).of(&sums[..lines]);
                kernels.spread_to_siblings(out, parents, Plane(k, 2 * count).of(nodes));
            }
            let (known, other) = cosets_mut(&mut children);
            self.project(known);
            self.project(other);
            for (known, other) in self.leading(known).zip(self.leading(other)) {
                self.sets.add_transposed(level, known, other);
            }
            self.complete(known);
            std::mem::swap(&mut sums, &mut children);
        }
        Buffer::copy_of(&sums[..lines])
    }

    /// The values of `count` polynomials of length `len`, as entries of a form: with the factor 1/R on the
    /// first set. Their `coeffs` follow each other.
    ///
    /// Each is built from its halves, as `p₀ + X^L · p₁`. Once it is whole, the polynomials part.
    pub(super) fn entries(
        &self,
        coeffs: Buffer,
        len: usize,
        count: usize,
        is_linear: bool,
    ) -> Vec<Values> {
        let (sets, kernels, lines) = (&*self.sets, &*self.sets.kernels, self.lines());
        let mut groups = vec![Buffer::dirty(2 * lines)];
        groups[0][..lines].copy_from_slice(&coeffs);
        for (j, level) in sets.levels.iter().enumerate() {
            let mut odd_groups = Vec::new();
            for group in &mut groups {
                self.double(level, group, None);
                let (mut even, mut odd) = (Buffer::dirty(2 * lines), Buffer::dirty(2 * lines));
                let mut odd_halves = odd[..lines].chunks_mut(lines / self.count() / 2);
                self.halves(&mut even[..lines], |even, half| {
                    let odd = odd_halves.next().expect("both have as many planes");
                    kernels.split_siblings(even, odd, half.of(group));
                });
                if 1 << j < len {
                    self.each(&mut even[..lines], |out, plane| {
                        kernels.add_product(out, plane.of(&odd[..lines]), &level.power);
                    });
                } else {
                    odd_groups.push(odd);
                }
                *group = even;
            }
            groups.extend(odd_groups);
            groups.truncate(count);
        }
        let entry = |mut values: Buffer| {
            let (first, second) = cosets_mut(&mut values);
            self.each(second, |out, plane| kernels.product(out, plane.of(first), &sets.unscale));
            self.each(first, |out, plane| out.copy_from_slice(plane.of(second)));
            for plane in self.leading(first) {
                sets.to_first(plane);
                sets.entering_first.apply(kernels, plane);
                sets.over_radix.apply(kernels, plane);
            }
            self.complete(first);
            // A product of two steps lacks its scales twice.
            for (values, scale) in values.chunks_mut(lines).zip(&sets.scales).filter(|_| !is_linear)
            {
                scale.apply(kernels, values);
            }
            Values(values)
        };
        groups.into_iter().map(entry).collect()
    }

    /// `X^e · N` for these `numerators` on the second set, not yet reduced, in the first half of a buffer.
    fn up(&self, tree: &NodeTree, numerators: Buffer) -> Buffer {
        let (kernels, lines) = (&*self.sets.kernels, self.lines());
        let (mut sums, mut parents) = (Buffer::dirty(2 * lines), Buffer::dirty(2 * lines));
        sums[..lines].copy_from_slice(&numerators);
        for (level, nodes) in self.sets.levels.iter().zip(&tree.levels) {
            self.double(level, &mut sums, None);
            self.halves(&mut parents[..lines], |out, half| {
                kernels.cross_siblings(out, half.of(&sums), half.of(nodes));
            });
            std::mem::swap(&mut sums, &mut parents);
        }
        sums
    }

    /// Reduces the first half of a `level`, and extends it to the second. Polynomials that are monic of
    /// degree L differ from their remainders by the `vanishing` one.
    fn double(&self, level: &Level, values: &mut [Line], vanishing: Option<&[Line]>) {
        checkpoint();
        let (known, other) = cosets_mut(values);
        self.project(known);
        for (known, other) in self.leading(known).zip(self.leading(other)) {
            self.sets.extend(level, known, other);
            vanishing.inspect(|vanishing| self.sets.kernels.add(other, vanishing));
        }
        self.complete(known);
        self.complete(other);
    }

    /// A polynomial on the second set, and its bare extension on the first, given the root of a pass.
    fn bare_values(&self, root: &[Line], unpad: &[Line]) -> Buffer {
        let mut values = Buffer::dirty(2 * self.lines());
        let (first, second) = cosets_mut(&mut values);
        self.each(second, |out, plane| self.sets.kernels.product(out, plane.of(root), unpad));
        self.settle(second, 1);
        first.copy_from_slice(second);
        self.leading(first).for_each(|plane| self.sets.to_first(plane));
        self.complete(first);
        values
    }

    /// `1 / (σ · X^e)` on the second set.
    fn unpad(&self, e: usize) -> Buffer {
        let (kernels, mut unpad) = (&*self.sets.kernels, self.sets.unscale.clone());
        if e > 0 {
            kernels.mul(&mut unpad, &pow(kernels, &self.sets.inverses, e as u64));
        }
        unpad
    }

    /// Calls `kernel` with each half of each plane of `parents`, and the place of its children in a level.
    fn halves(&self, parents: &mut [Line], mut kernel: impl FnMut(&mut [Line], Plane)) {
        let (count, halves) = (self.count(), parents.chunks_mut(self.sets.roots.len() / 2));
        halves
            .enumerate()
            .for_each(|(k, out)| kernel(out, Plane(k % 2 * count + k / 2, 2 * count)));
    }
}
