//! The composition as the paper has it, for any ring, kernel and degrees.

use fastpoly::unstable::{
    cost::Costs,
    memory,
    raw::{self, RawModulus},
    threads,
};
use polymat::{PreparedMatrix, unstable::RawPreparedMatrix};

use super::{
    Substitution,
    split::{self, Digits},
};
use crate::{
    Kernel, MPoly, Modulus, Poly, Result, Ring, cost,
    steps::{self, Coeffs, slices},
};

/// How the coefficients of `p` are laid out as a matrix.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Rows {
    /// S, the entries in a row.
    pub(super) baby: usize,
    /// The length of the transforms of the entries.
    pub(super) len: usize,
}

/// Polynomials `p = Σ qᵢⱼ(X) · Y^(i·S + j)`, with their matrices `(qᵢⱼ)` stacked and transformed.
#[derive(Clone, Debug)]
pub(super) struct Chunks<R: Ring> {
    digits: Vec<Digits>,
    /// The number of rows of each polynomial.
    giant: usize,
    matrix: PreparedMatrix<R>,
}

/// The powers of the arguments modulo one `f`.
#[derive(Debug)]
pub(super) struct ChunkPowers<R: Ring> {
    /// The vector b of Lemma 10.
    baby: Vec<Coeffs<R>>,
    /// The giant step of each variable that has any, and how many.
    giant: Vec<(Coeffs<R>, usize)>,
}

impl<R: Ring> Chunks<R> {
    pub(super) fn new(
        ring: &R,
        polys: &[MPoly<R>],
        shape: &[usize],
        Rows { baby, len }: Rows,
    ) -> Self {
        let digits: Vec<_> = split::digits(&shape[1..], [baby, 1]).collect();
        let [baby, _, giant] = split::totals(digits.iter().copied());
        let coeffs: Vec<_> = polys
            .iter()
            .map(|p| split::arrange(ring, (p.coeffs(), p.shape()), shape[0], &digits))
            .collect();
        let entries: Vec<_> = coeffs.iter().flat_map(|q| q.chunks(shape[0])).collect();
        let matrix = PreparedMatrix::from_coeffs(ring, (polys.len() * giant, baby), &entries, len);
        Self { digits, giant, matrix }
    }

    /// The steps of one substitution, which is worth threads if it `is_alone`.
    pub(super) fn powers(
        &self,
        Substitution { arguments, f }: &Substitution<R>,
        is_alone: bool,
    ) -> ChunkPowers<R> {
        let (mut baby, mut giant) = (steps::powers(f, &[], 1, 1), Vec::new());
        for &(v, [count, _, rest]) in &self.digits {
            let (g, known) = (arguments[v].coeffs(), baby.len());
            // The entry after the last baby step is the giant step.
            let wanted = known * count + usize::from(rest > 1 && count > 1);
            if known == 1 && count > 1 {
                baby = steps::powers(
                    f,
                    g,
                    wanted,
                    if is_alone { steps::threads(f, wanted) } else { 1 },
                );
            } else if count > 1 {
                let g = f.prepare(g.to_vec());
                (known..wanted).for_each(|e| baby.push(f.mul_add(&baby[e - known], &g, &[])));
            }
            if rest > 1 {
                let step = baby.drain(known * count..).next();
                giant.push((step.unwrap_or_else(|| g.to_vec()), rest));
            }
        }
        ChunkPowers { baby, giant }
    }

    /// For each modulus with its steps, the composition of each polynomial.
    pub(super) fn compose(
        &self,
        batch: &[(&Modulus<R>, &ChunkPowers<R>)],
        kernel: &impl Kernel,
    ) -> Result<Vec<Vec<Poly<R>>>> {
        // A · b: the polynomials p̃ᵢ, not yet reduced.
        let baby = batch[0].1.baby.len();
        let by_rows = (0..baby).flat_map(|j| batch.iter().map(move |(_, b)| &b.baby[j][..]));
        let products = self.matrix.mul_coeffs(&by_rows.collect::<Vec<_>>(), batch.len(), kernel)?;

        // Giant steps: Σ p̃ᵢ · (g^S)ⁱ rem f.
        let column = |(column, &(f, steps)): (usize, &(&Modulus<R>, &ChunkPowers<R>))| {
            let rows: Vec<_> =
                slices(&products).into_iter().skip(column).step_by(batch.len()).collect();
            let (ring, is_alone) = (f.poly().ring(), products.len() == self.giant);
            let time = self.giant as f64 * cost::step(&Costs::of(ring), f.degree());
            let sum = |k: usize| {
                let rows = &rows[k * self.giant..][..self.giant];
                raw::poly(ring, horner(f, rows, &steps.giant, is_alone))
            };
            threads::map_range(rows.len() / self.giant, time, &sum)
        };
        Ok(batch.iter().enumerate().map(column).collect())
    }
}

impl<R: Ring> ChunkPowers<R> {
    pub(super) fn bytes(&self, ring: &R) -> f64 {
        let all = self.baby.iter().chain(self.giant.iter().map(|(step, _)| step));
        all.map(|step| memory::bytes_of(ring, step)).sum()
    }
}

/// Horner's rule in each of the `giant` steps, the last of them outermost.
fn horner<R: Ring>(
    f: &Modulus<R>,
    rows: &[&[R::Elem]],
    giant: &[(Coeffs<R>, usize)],
    is_alone: bool,
) -> Coeffs<R> {
    let Some(((h, count), inner)) = giant.split_last() else { return f.reduce(rows[0].to_vec()) };
    let threads = if is_alone { steps::threads(f, *count) } else { 1 };
    if inner.is_empty() {
        return steps::horner(f, rows, h, threads);
    }
    let sums: Vec<_> =
        rows.chunks(rows.len() / count).map(|rows| horner(f, rows, inner, is_alone)).collect();
    steps::horner(f, &slices(&sums), h, threads)
}
