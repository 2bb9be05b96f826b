//! Series in two variables by a non-uniform Fourier transform.
//!
//! With x = cos θ a Chebyshev series is a cosine series. Its coefficients are divided by the damping of a
//! window, and transformed to an oversampled grid in the angles. Then the value at any point is the sum
//! of the nodes around it, weighted by that window. Points are sorted by tile, so that they find their
//! nodes in the cache.

use bytemuck::cast_slice_mut;
use fastpoly::unstable::{
    raw::{
        self, CosineTransform,
        series::{Interval, Spot, WINDOW, Window, locate},
    },
    threads,
};

use super::{Floats, Series, coefficients::legendre_to_chebyshev, cost, doubles};
use crate::{
    Basis, Result,
    kept::Shelf,
    points::{self, Points, Progress, Values},
};

/// With fewer coefficients on both axes together, the bound on the error is below that of the window.
pub(crate) const LEAST_SIDES: usize = 24;

/// log₂ of the cells on a side of a tile.
const TILE_BITS: u32 = 5;

/// The points that are located together, and the rows that a thread transforms.
const RUN: usize = 240;
const ROWS: usize = 32;

/// The oversampled grids of some series.
pub(crate) struct Oversampled {
    cells: [usize; 2],
    /// One for each real series, and two for each complex one.
    grids: Vec<Vec<f64>>,
    window: Window,
}

/// The work on one batch of points.
struct Located {
    /// In the order of `inside` if they are sorted, and else in that of the points.
    spots: Vec<Spot>,
    is_sorted: bool,
    /// The numbers of the points in the box, tile by tile.
    inside: Vec<u32>,
    outside: Vec<usize>,
}

impl Located {
    fn bytes(&self) -> f64 {
        let Self { spots, inside, outside, .. } = self;
        (size_of_val(&spots[..]) + inside.capacity() * size_of::<u32>() + size_of_val(&outside[..]))
            as f64
    }
}

impl<R: Floats> Series<'_, R> {
    /// The grids of series in two variables.
    pub(crate) fn oversample(&self) -> Oversampled {
        let [n, m] = [0, 1].map(|axis| self.shape()[axis]);
        let cells = [n, m].map(cost::cells);
        let [along_x, along_y] = [(n, cells[0]), (m, cells[1])].map(|(len, cells)| {
            let factors: Vec<_> =
                Window::damping(len, cells).iter().map(|damping| damping.recip()).collect();
            let (transform, width) = (CosineTransform::new(cells), cells + WINDOW);
            move |coeffs: &[f64]| {
                let mut sums = vec![0.0; coeffs.len() / len * width];
                threads::map_chunks(
                    &mut sums,
                    ROWS * width,
                    cost::NODE * (ROWS * width) as f64,
                    &|k, sums| {
                        let rows = &coeffs[k * ROWS * len..][..sums.len() / width * len];
                        transform.apply(rows, &factors, (width, WINDOW / 2 - 1), sums);
                    },
                );
                sums
            }
        });
        let grid = |coeffs: Vec<f64>| {
            let by_y = match self.basis {
                Basis::Legendre => legendre_to_chebyshev(
                    &raw::transpose(&legendre_to_chebyshev(&coeffs, n), n, m),
                    m,
                ),
                _ => raw::transpose(&coeffs, n, m),
            };
            drop(coeffs);
            let half = raw::transpose(&along_x(&{ by_y }), m, cells[0] + WINDOW);
            along_y(&half)
        };
        let parts = self
            .polys
            .tables
            .iter()
            .flat_map(|p| (0..R::PARTS).map(move |part| (doubles(p), part)));
        let grids = parts
            .map(|(coeffs, part)| grid(coeffs[part..].iter().step_by(R::PARTS).copied().collect()));
        Oversampled { cells, grids: grids.collect(), window: Window::default() }
    }

    /// The values at `points`. Those outside the box go the direct way.
    pub(crate) fn by_window(
        &self,
        oversampled: &Oversampled,
        points: &Points<R>,
        shelf: &Shelf,
        progress: Progress,
    ) -> Result<Values<R>> {
        // A batch should meet each node about once in the cache.
        let batch = (oversampled.grids[0].len() / 16).clamp(1 << 15, 1 << 22);
        let pace = (batch, cost::window(oversampled.grids.len()));
        points::in_batches(self.polys, points, pace, progress, &|numbers, points, values| {
            let locate = || Ok(self.located(oversampled.cells, points, shelf.is_kept()));
            let located = shelf.part(&numbers).keep(locate, Located::bytes)?;
            let Located { spots, is_sorted, inside, outside } = &*located;
            let Oversampled { grids, cells, window } = oversampled;
            let (mut found, simd) = (vec![0.0; RUN * grids.len()], self.kernel().0);
            let mut run = [Spot::default(); RUN];
            for (k, numbers) in inside.chunks(RUN).enumerate() {
                let run = if *is_sorted {
                    &spots[k * RUN..][..numbers.len()]
                } else {
                    run.iter_mut().zip(numbers).for_each(|(spot, &k)| *spot = spots[k as usize]);
                    &run[..numbers.len()]
                };
                window.interpolate(simd, (grids, cells[1] + WINDOW), run, &mut found);
                for (p, values) in values.iter_mut().enumerate() {
                    let values = cast_slice_mut::<_, f64>(values);
                    for (&k, found) in numbers.iter().zip(found.chunks(grids.len())) {
                        values[k as usize * R::PARTS..][..R::PARTS]
                            .copy_from_slice(&found[p * R::PARTS..][..R::PARTS]);
                    }
                }
            }
            if !outside.is_empty() {
                let found =
                    self.direct(&points::borrowed(&points::gather(points, outside)), &|_| ())?;
                points::scatter_each(values, outside, found);
            }
            Ok(())
        })
    }

    /// Where the `points` are on a grid of so many `cells`. The spots are sorted too if that `is_repaid`.
    fn located(&self, cells: [usize; 2], points: &Points<R>, is_repaid: bool) -> Located {
        let (count, tiles) = (points[0].len(), cells.map(|cells| (cells as u32 >> TILE_BITS) + 1));
        // The points outside have a tile of their own, the last.
        let beyond = tiles[0] * tiles[1];
        let (mut spots, mut tile_of) = (Vec::with_capacity(count), Vec::with_capacity(count));
        let (mut xs, mut cell, mut place) = ([0.0; RUN], [[0.0; RUN]; 2], [[0.0; RUN]; 2]);
        for start in (0..count).step_by(RUN) {
            let (len, mut is_inside) = (RUN.min(count - start), [true; RUN]);
            for axis in 0..2 {
                let (interval, parts) =
                    (&self.axes[axis].interval, doubles(&points[axis][start..]));
                for ((x, is_inside), parts) in
                    xs.iter_mut().zip(&mut is_inside).zip(parts.chunks_exact(R::PARTS))
                {
                    (*x, *is_inside) = (parts[0], *is_inside & lies_in::<R>(interval, parts));
                }
                locate(
                    self.kernel().0,
                    (interval, cells[axis]),
                    &xs[..len],
                    &mut cell[axis],
                    &mut place[axis],
                );
            }
            spots.extend((0..len).map(|at| Spot {
                cell: [cell[0][at] as u32, cell[1][at] as u32],
                place: [place[0][at], place[1][at]],
            }));
            tile_of.extend(spots[start..].iter().zip(is_inside).map(
                |(Spot { cell, .. }, is_inside)| {
                    if is_inside {
                        (cell[0] >> TILE_BITS) * tiles[1] + (cell[1] >> TILE_BITS)
                    } else {
                        beyond
                    }
                },
            ));
        }

        let (mut starts, mut sorted) = (vec![0u32; beyond as usize + 2], vec![0; count]);
        tile_of.iter().for_each(|&tile| starts[tile as usize + 1] += 1);
        (1..starts.len()).for_each(|tile| starts[tile] += starts[tile - 1]);
        let inside = starts[beyond as usize] as usize;
        for (k, tile) in (0..).zip(tile_of) {
            sorted[starts[tile as usize] as usize] = k;
            starts[tile as usize] += 1;
        }
        let outside = sorted.drain(inside..).map(|k| k as usize).collect();
        if is_repaid {
            spots = sorted.iter().map(|&k| spots[k as usize]).collect();
        }
        Located { spots, is_sorted: is_repaid, inside: sorted, outside }
    }
}

/// Whether point `k` is real and in the `domain`, so that it has angles.
pub(crate) fn is_inside<R: Floats>(domain: &[Interval], points: &Points<R>, k: usize) -> bool {
    domain.iter().zip(points).all(|(interval, xs)| lies_in::<R>(interval, doubles(&xs[k..=k])))
}

#[inline(always)]
fn lies_in<R: Floats>(interval: &Interval, parts: &[f64]) -> bool {
    interval.contains(parts[0]) & (R::PARTS == 1 || parts[R::PARTS - 1] == 0.0)
}
