//! Interpolation of a given shape at any points: Question 2 (iii).
//!
//! p takes the values z if and only if (p₀, …, pₘ₋₁, 1) is a relation among 1, g, …, g^(m − 1) and minus
//! the interpolant of z. With the shift n − 1 on the last entry, that relation has a degree below n, and
//! its pivot there. So a reduced basis holds it if it exists, and its other rows of a degree below n
//! span the polynomials of this shape that vanish at all points.

use polymat::unstable::Grading;

use super::{
    grid,
    relations::{self, Conditions},
};
use crate::{
    Error, MPoly, Result, Ring,
    algorithms::grid::nodes::Places,
    classes::Classes,
    points::{self, Meter, Points, Progress},
    run,
};

/// Samples in normal form, and the shape of the polynomial that is to take them.
pub(crate) struct Samples<'a, R: Ring> {
    pub(crate) ring: &'a R,
    pub(crate) points: &'a Points<'a, R>,
    pub(crate) values: &'a [R::Elem],
    pub(crate) shape: &'a [usize],
}

/// The polynomials of one shape that take some samples.
pub(crate) struct Solutions<R: Ring> {
    /// One of them.
    pub(crate) some: Option<MPoly<R>>,
    /// The dimension of those that vanish at the points. If there is no solution, it may be less.
    pub(crate) dimension: usize,
}

impl<R: Ring> Solutions<R> {
    /// The only one.
    pub(crate) fn only(self, shape: &[usize]) -> Result<MPoly<R>> {
        let shape = shape.to_vec();
        match (self.some, self.dimension) {
            (None, _) => Err(Error::NoSolution { shape }),
            (Some(p), 0) => Ok(p),
            (Some(_), dimension) => Err(Error::ManySolutions { shape, dimension }),
        }
    }
}

impl<R: Ring> Samples<'_, R> {
    /// An error if a point has two values.
    pub(crate) fn check_repeats(&self) -> Result<()> {
        let (classes, ring) = (Classes::new(self.ring, self.points), self.ring);
        let earlier = |k: usize| classes.first[classes.of[k]];
        let Some(k) = (0..self.values.len()).find(|&k| self.values[earlier(k)] != self.values[k])
        else {
            return Ok(());
        };
        let node: Vec<_> = self.points.iter().map(|column| ring.format(&column[k])).collect();
        let [first, second] = [earlier(k), k].map(|k| ring.format(&self.values[k]));
        Err(Error::ConflictingValues {
            node: format!("({})", node.join(", ")),
            first,
            second,
            samples: (earlier(k), k),
        })
    }

    /// The only solution, or else why there is none.
    pub(crate) fn only(&self, progress: Progress) -> Result<MPoly<R>> {
        relations::check_field(self.ring)?;
        self.solve(progress)?.only(self.shape)
    }

    /// The solutions over a field.
    pub(crate) fn solve(&self, progress: Progress) -> Result<Solutions<R>> {
        let distinct = relations::shuffled(Classes::new(self.ring, self.points).first);
        let meter = Meter::new(progress, super::WHOLE_PROBLEM, 1.0);
        let (mut solutions, has_used_all) = match self.on_grid(&distinct)? {
            Some(solutions) => (solutions, distinct.len() == self.values.len()),
            None => (self.in_the_plane(&distinct, &|share| meter.advance(share))?, false),
        };
        // Beside the basis, an evaluation at the samples that it has not needed costs little.
        if let Some(p) = solutions.some.as_ref().filter(|_| !has_used_all)
            && run::values_of(p, self.points, &|_| ())? != self.values
        {
            solutions.some = None;
        }
        meter.finish();
        Ok(solutions)
    }

    /// The solutions for the `distinct` samples, if those fill a grid. Any polynomial agrees there with
    /// its remainder, which is the one that interpolation on the grid finds.
    fn on_grid(&self, distinct: &[usize]) -> Result<Option<Solutions<R>>> {
        let Some(Places { shape: lens, .. }) =
            Places::of(self.ring, self.points, distinct.len() as f64)
        else {
            return Ok(None);
        };
        let mut samples = points::gather(&[self.points, &[self.values]].concat(), distinct);
        let values = samples.pop().expect("the values came last");
        let p = grid::at_points(self.ring, &points::borrowed(&samples), &values, grid::on_grid)?;
        let fits = p.shape().iter().zip(self.shape).all(|(len, most)| len <= most);
        let rank: usize = lens.iter().zip(self.shape).map(|(len, most)| len.min(most)).product();
        Ok(Some(Solutions {
            some: fits.then_some(p),
            dimension: self.shape.iter().product::<usize>() - rank,
        }))
    }

    /// The solutions for as many of the `distinct` samples as decide them.
    fn in_the_plane(&self, distinct: &[usize], progress: &dyn Fn(f64)) -> Result<Solutions<R>> {
        let &[first, second] = self.shape else {
            return Err(Error::invalid("in more than two variables the samples must fill a grid"));
        };
        // The work grows with the square of m, so that is the shorter side.
        let (n, m, is_swapped) = (first.max(second), first.min(second), second > first);
        let [x, y] = if is_swapped { [1, 0] } else { [0, 1] }.map(|axis| self.points[axis]);
        let mut count = distinct.len().min(n * m);
        loop {
            relations::check_memory(self.ring, m as f64, count as f64, "take a smaller shape")?;
            let shift = [vec![0; m], vec![n as i64 - 1]].concat();
            let some = points::gather(&[x, y, self.values], &distinct[..count]);
            let conditions = Conditions {
                ring: self.ring,
                points: &points::borrowed(&some[..2]),
                multiplicities: &vec![1; count],
                values: Some(&some[2]),
            };
            let basis = conditions.relations(
                m,
                &shift,
                Grading { step: 1, limit: n as i64 - 1 },
                progress,
            )?;
            let (vanishing, solution) =
                basis.rows().split_at(basis.rows().partition_point(|row| row.0 < m));
            let dimension = vanishing.iter().map(|&(_, degree)| n - degree as usize).sum();
            if solution.is_empty() {
                return Ok(Solutions { some: None, dimension });
            } else if dimension == 0 || count == distinct.len() {
                let row = vanishing.len();
                let p = relations::polynomial(self.ring, (basis, row), m, is_swapped)?;
                return Ok(Solutions { some: Some(p), dimension });
            }
            count = distinct.len().min(2 * count);
        }
    }
}
