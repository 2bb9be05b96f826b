//! The polynomial of least weighted degree that vanishes at points, with multiplicities.
//!
//! It is the least row of a basis of relations that is reduced for the weights.

use fastpoly::unstable::raw::{self, Bulk};
use polymat::unstable::Grading;

use super::relations::{self, Conditions, binomials};
use crate::{
    MPoly, Result, Ring,
    classes::Classes,
    points::{self, Meter, Points, Progress},
    run,
};

/// Very many points on a curve of low degree show it in a sample, which has at most so many conditions,
/// and this share of all.
const SAMPLE: f64 = 4096.0;
const SAMPLE_SHARE: f64 = 1.0 / 8.0;

/// Points in the plane in normal form, and how a polynomial is to vanish there.
pub(crate) struct Zeros<'a, R: Ring> {
    pub(crate) ring: &'a R,
    pub(crate) points: &'a Points<'a, R>,
    pub(crate) multiplicities: &'a [usize],
    /// Of x and y, both positive.
    pub(crate) weights: [u32; 2],
}

/// The values of a polynomial at some points.
pub(crate) type ValuesOf<'a, R> =
    &'a dyn Fn(&MPoly<R>, &Points<R>) -> Result<Vec<<R as Ring>::Elem>>;

impl<R: Ring> Zeros<'_, R> {
    /// As [`Zeros::solve`], or an error if the ring is no field.
    pub(crate) fn least(&self, progress: Progress) -> Result<MPoly<R>> {
        relations::check_field(self.ring)?;
        self.solve(progress)
    }

    /// The polynomial with the least [`leading`] term, whose coefficient is one, over a field.
    pub(crate) fn solve(&self, progress: Progress) -> Result<MPoly<R>> {
        let (classes, meter) =
            (Classes::new(self.ring, self.points), Meter::new(progress, super::WHOLE_PROBLEM, 1.0));
        let mut highest = vec![0; self.multiplicities.len()];
        for (&class, &s) in classes.of.iter().zip(self.multiplicities) {
            highest[classes.first[class]] = highest[classes.first[class]].max(s);
        }
        let distinct =
            relations::shuffled((0..highest.len()).filter(|&k| highest[k] > 0).collect());

        let mut room =
            SAMPLE.min(SAMPLE_SHARE * highest.iter().map(|&s| conditions(s)).sum::<f64>());
        let fits = |&&k: &&usize| {
            room -= conditions(highest[k]);
            room >= 0.0
        };
        let (sample, rest) = distinct.split_at(distinct.iter().take_while(fits).count());
        let guess = self.through(sample, &highest, &|_| ())?;
        let evaluate = &|p: &MPoly<R>, points: &Points<R>| run::values_of(p, points, &|_| ());
        let p = match self.holds_at(&guess, &rest[..rest.len().min(16)], evaluate)?
            && self.holds(&guess, evaluate)?
        {
            true => guess,
            false => self.through(&distinct, &highest, &|share| meter.advance(share))?,
        };
        meter.finish();
        Ok(p)
    }

    /// Whether `p` vanishes as it should.
    pub(crate) fn holds(&self, p: &MPoly<R>, evaluate: ValuesOf<R>) -> Result<bool> {
        self.holds_at(p, &(0..self.multiplicities.len()).collect::<Vec<_>>(), evaluate)
    }

    /// Whether the Hasse derivatives of `p` are zero as they should be at the points with these `numbers`.
    fn holds_at(&self, p: &MPoly<R>, numbers: &[usize], evaluate: ValuesOf<R>) -> Result<bool> {
        let (ring, [n, m]) = (self.ring, [p.shape()[0], p.shape()[1]]);
        let highest = numbers.iter().map(|&k| self.multiplicities[k]).fold(0, usize::max);
        for (a, by_x) in binomials(ring, n).enumerate().take(n.min(highest)) {
            for (b, by_y) in binomials(ring, m).enumerate().take(m.min(highest - a)) {
                let mut coeffs = Vec::with_capacity((n - a) * (m - b));
                for (row, c) in p.coeffs().chunks(m).zip(&by_x).skip(a) {
                    let mut row = row[b..].to_vec();
                    ring.bulk().mul(&mut row, &by_y[b..]);
                    ring.bulk().scale(&mut row, c);
                    coeffs.extend(row);
                }
                let deep: Vec<_> =
                    numbers.iter().copied().filter(|&k| self.multiplicities[k] > a + b).collect();
                let derivative = raw::mpoly(ring, &[n - a, m - b], coeffs);
                if !evaluate(&derivative, &points::borrowed(&points::gather(self.points, &deep)))?
                    .iter()
                    .all(|v| ring.is_zero(v))
                {
                    return Ok(false);
                }
            }
        }
        Ok(true)
    }

    /// The least polynomial through the distinct points with these `numbers`.
    fn through(
        &self,
        numbers: &[usize],
        multiplicities: &[usize],
        progress: &dyn Fn(f64),
    ) -> Result<MPoly<R>> {
        // The heavier variable has the fewer powers, and takes the place of Y.
        let is_swapped = self.weights[0] > self.weights[1];
        let axes = if is_swapped { [1, 0] } else { [0, 1] };
        let [light, heavy] = axes.map(|axis| u64::from(self.weights[axis]));
        let multiplicities: Vec<_> = numbers.iter().map(|&k| multiplicities[k]).collect();
        let count: f64 = multiplicities.iter().map(|&s| conditions(s)).sum();
        let rows = (2.0 * count * light as f64 / heavy as f64).sqrt() + 1.0;
        let way_out = "take fewer points, or a lower multiplicity";
        relations::check_memory(self.ring, rows, count, way_out)?;

        let limit = degree_bound(count as u64, light, heavy);
        let shift: Vec<_> = (0..=limit / heavy).map(|j| (j * heavy) as i64).collect();
        let points = points::gather(&axes.map(|axis| self.points[axis]), numbers);
        let conditions = Conditions {
            ring: self.ring,
            points: &points::borrowed(&points),
            multiplicities: &multiplicities,
            values: None,
        };
        let grading = Grading { step: light as i64, limit: limit as i64 };
        let basis = conditions.relations(shift.len(), &shift, grading, progress)?;
        let least = (0..basis.rows().len()).min_by_key(|&k| basis.rows()[k].1);
        let row = least.expect("there are more terms than conditions");
        relations::polynomial(self.ring, (basis, row), shift.len(), is_swapped)
    }
}

/// Where the term with these `exponents` stands: by weighted degree, and then by the exponent of the
/// heavier variable, which is y if the `weights` are equal.
pub(crate) fn leading(weights: [u32; 2], exponents: [usize; 2]) -> (u128, usize) {
    let degree = weights.iter().zip(exponents).map(|(&w, e)| u128::from(w) * e as u128).sum();
    (degree, exponents[usize::from(weights[0] <= weights[1])])
}

/// The number of linear conditions at a point of multiplicity `s`.
fn conditions(s: usize) -> f64 {
    s as f64 * (s as f64 + 1.0) / 2.0
}

/// The least weighted degree up to which there are more terms than `conditions`.
fn degree_bound(conditions: u64, light: u64, heavy: u64) -> u64 {
    let suffices = |degree: u64| {
        let terms = (0..=degree / heavy).map(|j| (degree - j * heavy) / light + 1);
        terms
            .scan(0, |sum, more| Some(*sum + more).inspect(|&all| *sum = all))
            .any(|all| all > conditions)
    };
    let (mut low, mut high) = (0, conditions * light);
    while low < high {
        let middle = low + (high - low) / 2;
        (low, high) = if suffices(middle) { (low, middle) } else { (middle + 1, high) };
    }
    low
}
