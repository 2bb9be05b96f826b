//! Interpolation from an oversampled grid in the angles θ = arccos t, by a window of 16 × 16 nodes.
//!
//! The window is the exponential of a semicircle, exp(β·(√(1 − z²) − 1)) on [−1, 1], after Barnett,
//! Magland and af Klinteberg. Between two nodes it is a polynomial to within rounding.

use std::f64::consts::PI;

use super::{
    Interval,
    block::{self, POINTS, VECTORS},
};
use crate::{Simd, lanes::doubles::Doubles};

/// The nodes of a window along one axis. A grid has so many more than it has cells: for the angle
/// π·l / cells its node has the number l + `WINDOW`/2 − 1.
pub const WINDOW: usize = 16;
const HALF: usize = WINDOW / 2;

/// The vectors in a row of a window.
const ROW: usize = WINDOW / 4;

/// The sharpness that is best for twice as many cells as coefficients.
const BETA: f64 = 2.3 * WINDOW as f64;

/// The coefficients of the window between two nodes.
const TERMS: usize = 14;

/// The coefficients of z³, z⁵, … in arcsin z, as far as they matter up to z = 1/2.
const ARCSINE: [f64; 24] = {
    let (mut coeffs, mut central, mut k) = ([0.0; 24], 1.0, 1);
    while k <= coeffs.len() {
        central *= (2 * k - 1) as f64 / (2 * k) as f64;
        coeffs[k - 1] = central / (2 * k + 1) as f64;
        k += 1;
    }
    coeffs
};

/// Where a point is on a grid.
#[derive(Clone, Copy, Debug, Default)]
pub struct Spot {
    /// Along each axis, the first node of its window.
    pub cell: [u32; 2],
    /// Along each axis, its place in the cell, from −1 to 1.
    pub place: [f64; 2],
}

/// The window, as polynomials in the place of a point.
#[derive(Clone, Debug)]
#[repr(align(64))]
pub struct Window {
    /// For each power of the place, its factor at the first half of the nodes. The rest mirror these.
    coeffs: [[f64; HALF]; TERMS],
}

/// Writes the `cell` and the `place` of each of `xs`, in a grid of an even number of `cells`. Those of a
/// point outside the `interval` mean nothing.
#[cfg_attr(not(feature = "floats"), inline)]
pub fn locate(
    simd: Simd,
    (interval, cells): (&Interval, usize),
    xs: &[f64],
    cell: &mut [f64],
    place: &mut [f64],
) {
    with_doubles!(simd, |d| locate_in(d, interval, cells as f64, xs, cell, place));
}

/// The angle is measured from the nearest of 0, π/2 and π, so that its error is about one rounding.
#[inline(always)]
fn locate_in<D: Doubles>(
    d: D,
    interval: &Interval,
    cells: f64,
    xs: &[f64],
    cell: &mut [f64],
    place: &mut [f64],
) {
    let [half, one, two] = [0.5, 1.0, 2.0].map(|x| d.splat(x));
    for start in (0..xs.len()).step_by(POINTS) {
        let [x] = block::load::<D, 1>(&xs[start..]);
        let (mut s, mut sine, mut square, mut fourth) = (x, x, x, x);
        for v in 0..VECTORS {
            let e;
            (s[v], e) = interval.place(d, x[v]);
            square[v] = d.if_less(d.abs(s[v]), half, d.mul(e, e), d.mul(d.abs(e), half));
            sine[v] = d.if_less(d.abs(s[v]), half, e, d.sqrt(square[v]));
            fourth[v] = d.mul(square[v], square[v]);
        }
        let [mut even, mut odd] = block::splat::<D, 2>(d, &[]);
        for pair in ARCSINE.as_chunks::<2>().0.iter().rev() {
            for v in 0..VECTORS {
                even[v] = d.mul_add(even[v], fourth[v], d.splat(pair[0]));
                odd[v] = d.mul_add(odd[v], fourth[v], d.splat(pair[1]));
            }
        }
        let (mut cells_before, mut places) = (x, x);
        for v in 0..VECTORS {
            let rest = d.mul_add(odd[v], square[v], even[v]);
            let angle = d.mul_add(d.mul(sine[v], square[v]), rest, sine[v]);
            let scale = d.mul(
                d.if_less(d.abs(s[v]), half, d.splat(-1.0), d.mul(two, s[v])),
                d.splat(cells / PI),
            );
            let whole = d.floor(d.mul(angle, scale));
            cells_before[v] = d.mul_add(d.sub(one, s[v]), d.splat(cells / 2.0), whole);
            places[v] = d.mul_sub(two, d.mul_sub(angle, scale, whole), one);
        }
        block::store::<D, 1>([cells_before], &mut cell[start..]);
        block::store::<D, 1>([places], &mut place[start..]);
    }
}

impl Default for Window {
    /// Interpolation at Chebyshev's nodes, and then the way from his polynomials to powers.
    fn default() -> Self {
        let cosine = |k: usize, j: usize| {
            (PI * (k * (2 * j + 1) % (4 * TERMS)) as f64 / (2 * TERMS) as f64).cos()
        };
        let mut coeffs = [[0.0; HALF]; TERMS];
        let (mut before, mut now) = ([0.0; TERMS + 1], [0.0; TERMS + 1]);
        (before[1], now[0]) = (1.0, 1.0);
        for k in 0..TERMS {
            for node in 0..HALF {
                let value = |j| Self::at((HALF - node) as f64 - 0.5 + cosine(1, j) / 2.0);
                let sum: f64 = (0..TERMS).map(|j| value(j) * cosine(k, j)).sum();
                let weight = sum * if k == 0 { 1.0 } else { 2.0 } / TERMS as f64;
                coeffs.iter_mut().zip(now).for_each(|(row, c)| row[node] += weight * c);
            }
            let next =
                std::array::from_fn(|i| if i == 0 { 0.0 } else { 2.0 * now[i - 1] } - before[i]);
            (before, now) = (now, next);
        }
        Self { coeffs }
    }
}

impl Window {
    /// Its height at this `distance` in cells.
    fn at(distance: f64) -> f64 {
        let square = (distance / HALF as f64).powi(2);
        (-BETA * square / (1.0 + (1.0 - square).sqrt())).exp()
    }

    /// The factor by which it damps the cosine of each frequency below `len`, on a grid of so many
    /// `cells`. The trapezoidal rule is exact to rounding for so smooth a function.
    pub fn damping(len: usize, cells: usize) -> Vec<f64> {
        let heights: [f64; WINDOW] = std::array::from_fn(|j| Self::at(j as f64 / 2.0));
        let integral = |k: usize| {
            let term = |j: usize| heights[j] * (PI * (k * j) as f64 / (2 * cells) as f64).cos();
            (1..WINDOW).rev().map(term).sum::<f64>() + heights[0] / 2.0
        };
        (0..len).map(integral).collect()
    }

    /// Writes, for one of the `spots` after the other, the value of each of the `grids`, whose rows have
    /// `stride` nodes.
    #[cfg_attr(not(feature = "floats"), inline)]
    pub fn interpolate(
        &self,
        simd: Simd,
        (grids, stride): (&[Vec<f64>], usize),
        spots: &[Spot],
        values: &mut [f64],
    ) {
        with_doubles!(simd, |d| self.interpolate_in(d, grids, stride, spots, values));
    }

    #[inline(always)]
    fn interpolate_in<D: Doubles>(
        &self,
        d: D,
        grids: &[Vec<f64>],
        stride: usize,
        spots: &[Spot],
        values: &mut [f64],
    ) {
        /// Weights are written for so many points, and then read: the two loops overlap better apart.
        const RUN: usize = 16;

        let mut weights = [[[d.splat(0.0); ROW]; 2]; RUN];
        for (spots, values) in spots.chunks(RUN).zip(values.chunks_mut(RUN * grids.len())) {
            for (spot, weights) in spots.iter().zip(&mut weights) {
                *weights = self.weights(d, spot.place);
            }
            for (number, grid) in grids.iter().enumerate() {
                for (k, (spot, [across, along])) in spots.iter().zip(&weights).enumerate() {
                    let corner = spot.cell[0] as usize * stride + spot.cell[1] as usize;
                    values[k * grids.len() + number] =
                        weighted(d, &grid[corner..], stride, bytemuck::cast_ref(across), along);
                }
            }
        }
    }

    /// Those along both axes. The even and the odd powers give both halves of the window.
    #[inline(always)]
    fn weights<D: Doubles>(&self, d: D, places: [f64; 2]) -> [[D::V; ROW]; 2] {
        let (pairs, squares) =
            (self.coeffs.as_chunks::<2>().0, [places[0] * places[0], places[1] * places[1]]);
        let mut sums = [bytemuck::cast::<_, [D::V; ROW]>(pairs[TERMS / 2 - 1]); 2];
        for pair in pairs.iter().rev().skip(1) {
            let pair: [D::V; ROW] = bytemuck::cast(*pair);
            for axis in 0..2 {
                for v in 0..ROW {
                    sums[axis][v] = d.mul_add(sums[axis][v], d.splat(squares[axis]), pair[v]);
                }
            }
        }
        let mut weights = sums;
        for axis in 0..2 {
            for v in 0..ROW / 2 {
                let (even, odd, place) =
                    (sums[axis][v], sums[axis][ROW / 2 + v], d.splat(places[axis]));
                weights[axis][v] = d.mul_add(odd, place, even);
                weights[axis][ROW - 1 - v] = d.reversed(d.neg_mul_add(odd, place, even));
            }
        }
        weights
    }
}

/// The sum over the window whose corner starts `grid`. Two sets of sums hide the latency.
#[inline(always)]
fn weighted<D: Doubles>(
    d: D,
    grid: &[f64],
    stride: usize,
    across: &[f64; WINDOW],
    along: &[D::V; ROW],
) -> f64 {
    let mut sums = [[d.splat(0.0); ROW]; 2];
    for (pair, weights) in across.as_chunks::<2>().0.iter().enumerate() {
        for half in 0..2 {
            let row = grid[(2 * pair + half) * stride..][..WINDOW].as_chunks().0;
            for v in 0..ROW {
                sums[half][v] = d.mul_add(d.splat(weights[half]), d.load(row[v]), sums[half][v]);
            }
        }
    }
    let mut total = [d.splat(0.0); 2];
    for v in 0..ROW {
        total[v % 2] = d.mul_add(d.add(sums[0][v], sums[1][v]), along[v], total[v % 2]);
    }
    let [a, b, c, e] = d.store(d.add(total[0], total[1]));
    (a + c) + (b + e)
}
