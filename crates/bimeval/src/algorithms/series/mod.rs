//! Series in the polynomials of Chebyshev or Legendre, over floats.
//!
//! | Route | In | Cost for n × n coefficients |
//! |---|---|---|
//! | tables of the basis, then a bilinear form | `direct` | n² a point |
//! | a product with such a table along each axis of a grid | `on_grid` | n a node |
//! | a cosine transform, then a window | `nufft` | n² log n once, and a constant a point |
//! | Clenshaw's rule, where a table has overflowed | `mend` | n² a point |

use bytemuck::{Pod, cast_slice, cast_slice_mut};
use fastpoly::unstable::{
    cost::Costs,
    raw::{
        self, Bulk,
        series::{self, Axis},
    },
    threads,
};

use crate::{
    Basis, Complexes, Options, Reals, Result, Ring, Simd,
    points::{self, Points, Progress, Values},
    polys::Polys,
};

mod coefficients;
pub(crate) mod cost;
pub(crate) mod nufft;

/// The points that a thread takes at a time, and those that go through the kernel together.
const BATCH: usize = 3 << 10;
pub(crate) const LANES: usize = 12;
/// The most entries of a table that are held at a time.
const TABLE: usize = 1 << 18;
/// The points that go through Clenshaw's rule together.
const CLENSHAW_BATCH: usize = 256;

/// The real or the complex doubles.
pub(crate) trait Floats: Ring<Elem: Pod> {
    /// The doubles in an element.
    const PARTS: usize = size_of::<Self::Elem>() / size_of::<f64>();

    /// The real number `x`.
    fn real(x: f64) -> Self::Elem {
        let mut element = [bytemuck::Zeroable::zeroed()];
        cast_slice_mut(&mut element)[0] = x;
        element[0]
    }

    fn is_finite(a: &Self::Elem) -> bool {
        doubles(std::slice::from_ref(a)).iter().all(|part| part.is_finite())
    }
}

impl Floats for Reals {}
impl Floats for Complexes {}

fn doubles<E: Pod>(elements: &[E]) -> &[f64] {
    cast_slice(elements)
}

/// Some series in one basis, on one box.
pub(crate) struct Series<'a, R: Floats> {
    polys: &'a Polys<'a, R>,
    basis: Basis,
    axes: Vec<Axis>,
}

impl<'a, R: Floats> Series<'a, R> {
    /// `polys` in the basis and on the domain of the `options`.
    pub(crate) fn new(polys: &'a Polys<R>, options: &Options) -> Result<Self> {
        let (basis, domain) = (options.basis, options.intervals(polys.shape.len())?);
        let beta = |k: usize| match basis {
            Basis::Legendre => k as f64 / (k + 1) as f64,
            _ => k.min(1) as f64,
        };
        let axis = |(&interval, &len): (_, &usize)| Axis {
            interval,
            betas: (0..len - 1).map(beta).collect(),
        };
        Ok(Self { axes: domain.iter().zip(&polys.shape).map(axis).collect(), polys, basis })
    }

    pub(crate) fn ring(&self) -> &R {
        &self.polys.ring
    }

    pub(crate) fn shape(&self) -> &[usize] {
        &self.polys.shape
    }

    fn kernel(&self) -> (Simd, usize) {
        (self.ring().bulk().simd(), R::PARTS)
    }

    /// The values at `points`, at which every coefficient is paid for.
    pub(crate) fn direct(&self, points: &Points<R>, progress: Progress) -> Result<Values<R>> {
        let time = cost::direct(&Costs::of(self.ring()), self.shape(), self.polys.len());
        let pace = (points::short_batch(BATCH, LANES, time), time);
        points::in_batches(self.polys, points, pace, progress, &|_, points, values| {
            self.write_direct(points, values)
        })
    }

    fn write_direct(&self, points: &Points<R>, values: &mut [&mut [R::Elem]]) -> Result<()> {
        let coeffs: Vec<_> = self.polys.tables.iter().map(|table| doubles(table)).collect();
        let coordinates: Vec<_> = points.iter().map(|column| doubles(column)).collect();
        let mut out: Vec<_> = values.iter_mut().map(|values| cast_slice_mut(values)).collect();
        series::sums(
            self.kernel(),
            (&self.axes, cost::split(self.shape())),
            &coeffs,
            &coordinates,
            &mut out,
        );
        for (p, values) in self.polys.tables.iter().zip(values) {
            self.mend(p, values, &|axis, k| points[axis][k])?;
        }
        Ok(())
    }

    /// The values of `p`, which is one of the series, with the last of the `axes` contiguous.
    pub(crate) fn on_grid(&self, p: &[R::Elem], axes: &[&[R::Elem]]) -> Result<Vec<R::Elem>> {
        let (ring, shape, lens) = (self.ring(), self.shape(), points::lengths(axes));
        let first = cost::first_axis(shape, &lens);
        let rotated = |array: &[R::Elem], before: &[usize]| {
            let rows = before.iter().product();
            raw::transpose(array, rows, array.len() / rows)
        };
        let mut array = if first == 0 { p.to_vec() } else { rotated(p, &shape[..first]) };
        // Each step takes the first axis, and leaves it as the last.
        for k in (first..shape.len()).chain(0..first) {
            let (axis, nodes, len) = (&self.axes[k], axes[k], shape[k]);
            let rest = array.len() / len;
            let before = polymat::unstable::matrix(ring, len, rest, array);
            array = Vec::with_capacity(nodes.len() * rest);
            for nodes in nodes.chunks(TABLE.div_ceil(len)) {
                threads::checkpoint();
                let table = series::table(self.kernel(), axis, doubles(nodes));
                let table =
                    polymat::unstable::matrix(ring, nodes.len(), len, cast_slice(&table).to_vec());
                array.extend(table.mul(&before)?.into_entries());
            }
            array = raw::transpose(&array, nodes.len(), rest);
        }
        if first > 0 {
            array = rotated(&array, &lens[first..]);
        }
        let stride =
            |axis: usize| axes[axis + 1..].iter().map(|nodes| nodes.len()).product::<usize>();
        self.mend(p, &mut array, &|axis, k| axes[axis][k / stride(axis) % axes[axis].len()])?;
        Ok(array)
    }

    /// Computes again those `values` of `p` that are not finite, unless a coordinate is NaN. Clenshaw's
    /// rule forms no polynomial of the basis, whose infinities may cancel though those of the series do not.
    /// `coordinate` is given an axis and the number of a point.
    fn mend(
        &self,
        p: &[R::Elem],
        values: &mut [R::Elem],
        coordinate: &dyn Fn(usize, usize) -> R::Elem,
    ) -> Result<()> {
        if doubles(values).iter().fold(true, |all, part| all & part.is_finite()) {
            return Ok(());
        }
        let has_nan = |k| (0..self.axes.len()).any(|axis| points::is_nan(&coordinate(axis, k)));
        let at = |numbers: &[usize]| {
            let mapped = |(axis, Axis { interval, .. }): (usize, &Axis)| {
                let mut ts: Vec<_> = numbers.iter().map(|&k| coordinate(axis, k)).collect();
                for parts in bytemuck::cast_slice_mut::<_, f64>(&mut ts).chunks_mut(R::PARTS) {
                    parts[0] = interval.image(parts[0]);
                    parts[1..].iter_mut().for_each(|part| *part /= interval.radius());
                }
                ts
            };
            let ts: Vec<_> = self.axes.iter().enumerate().map(mapped).collect();
            clenshaw(self.ring(), p, &self.axes, &ts)
        };
        points::for_lost(values, |k, value| !R::is_finite(value) && !has_nan(k), &|numbers| {
            Ok(numbers.chunks(CLENSHAW_BATCH).flat_map(at).collect())
        })
    }
}

/// bₖ = cₖ + (1 + βₖ)·t·bₖ₊₁ − βₖ₊₁·bₖ₊₂ from the top down, where cₖ is a series in the later `axes`.
fn clenshaw<R: Floats>(
    ring: &R,
    coeffs: &[R::Elem],
    axes: &[Axis],
    ts: &[Vec<R::Elem>],
) -> Vec<R::Elem> {
    let (bulk, betas) = (ring.bulk(), &axes[0].betas);
    let (mut next, mut after) = (Vec::new(), Vec::new());
    for (k, slab) in coeffs.chunks(coeffs.len() / (betas.len() + 1)).enumerate().rev() {
        threads::checkpoint();
        let mut sum = match axes.len() {
            1 => vec![slab[0]; ts[0].len()],
            _ => clenshaw(ring, slab, &axes[1..], &ts[1..]),
        };
        if let Some(&beta) = betas.get(k + 1) {
            bulk.add_scaled(&mut sum, &R::real(-beta), &after);
        }
        if let Some(&beta) = betas.get(k) {
            after.clone_from(&next);
            bulk.mul(&mut next, &ts[0]);
            bulk.add_scaled(&mut sum, &R::real(1.0 + beta), &next);
        }
        next = sum;
    }
    next
}
