//! The composition in three kinds of step, for a transform prime and a modulus of a degree not far
//! above `deg_X p`.
//!
//! With `p = Σ qᵢⱼₖ(X) · Y^(i + S·j + S·T·k)`, the sum over `i` and `j` has a degree below
//! `2 deg f + n`. A transform that long holds it whole, so it is a bilinear form in the baby steps
//! `gⁱ` and the middle steps `g^(S·j)` at each point of the transform, with no chunks. That leaves
//! about 3 ∛m products modulo f in place of 2 √m, each by [Montgomery](super::montgomery)'s method.
//!
//! In three variables the baby steps are powers of `h`, the middle steps monomials in both
//! arguments, and the giant step a power of `g`.

use fastpoly::raw::{self, Buffer, Line, MIN_TRANSFORM, Packed};

use super::{
    Substitution, coefficients,
    montgomery::{Montgomery, Transform},
    sizes,
};
use crate::{MPoly, Poly, Ring};

/// The most memory that the transformed coefficients may take.
const MAX_BYTES: usize = 256 << 20;

/// Getting into Montgomery form and out again, in products modulo f.
const SETUP_STEPS: f64 = 6.0;

/// The entrywise products in one product modulo f, for each of the H points of a coset.
const ENTRYWISE_PRODUCTS: f64 = 3.0;

/// Reducing a sum and weighting it by a middle step, in multiply-adds.
const ROW_OVERHEAD: f64 = 5.0;

/// Reading a transformed coefficient from memory, in multiply-adds.
const READING: f64 = 4.0;

/// Reading a step, or writing a form, in multiply-adds.
const GATHERING: f64 = 12.0;

/// Writing a coefficient to fresh memory, in multiply-adds.
const WRITING: f64 = 40.0;

/// The sizes H, S and T.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Sizes {
    half: usize,
    pub(super) baby: usize,
    pub(super) middle: usize,
    /// The middle steps that are powers of the last argument alone.
    run: usize,
}

/// The greatest degree of a modulus that cosets of `half` points serve, for `deg_X p < n`.
pub(super) fn max_degree(half: usize, n: usize) -> usize {
    half.saturating_sub((n - 1) / 2)
}

impl Sizes {
    /// The best sizes for `p` of this `shape` and moduli of this `degree`, `batch` at a time, with
    /// the nanoseconds that it takes to prepare, and for each modulus; if the route applies.
    pub(super) fn cheapest<R: Ring>(
        ring: &R,
        shape: &[usize],
        degree: usize,
        batch: usize,
    ) -> Option<(Self, f64, f64)> {
        let (n, last, m) = (shape[0], shape[shape.len() - 1], shape[1..].iter().product::<usize>());
        let half = (degree + (n - 1) / 2).next_power_of_two().max(MIN_TRANSFORM);
        let transform = Transform::new(ring, half).filter(|_| degree > 0)?;
        let (field, points) = (transform.field(), half as f64);
        // Roots of R must be rare, as they take another route.
        let is_roomy = field.p() / 16 > half as u64;
        let lines = (m as u64).saturating_mul((2 * half / field.per_line()) as u64);
        if !is_roomy || lines > (MAX_BYTES / size_of::<Line>()) as u64 {
            return None;
        }
        let speed = field.speed();
        let transform = raw::CALL / 2.0 + points * speed.level * points.log2();
        let step = 4.0 * transform + ENTRYWISE_PRODUCTS * points * speed.entrywise;
        let multiply_add = 2.0 * points * speed.multiply_add;
        let with_baby = |baby: usize| {
            let rows = m / last * last.div_ceil(baby);
            let balanced = (rows as f64).sqrt().ceil() as usize;
            let run = if shape.len() == 2 { balanced } else { last.div_ceil(baby) };
            let middle = balanced.next_multiple_of(run).min(rows);
            let giant = rows.div_ceil(middle);
            let row = baby as f64 * (1.0 + READING / batch as f64) + ROW_OVERHEAD;
            let steps = (baby + middle + giant - 2) as f64 + SETUP_STEPS;
            (
                Self { half, baby, middle, run },
                steps * step + (steps * GATHERING + (middle * giant) as f64 * row) * multiply_add,
            )
        };
        let (sizes, each) = sizes(last).map(with_baby).min_by(|a, b| a.1.total_cmp(&b.1))?;
        Some((sizes, m as f64 * (2.2 * transform + WRITING * multiply_add), each))
    }
}

/// A polynomial, with its coefficients `qᵢⱼₖ` transformed.
#[derive(Clone, Debug)]
pub(super) struct Cosets<R: Ring> {
    pub(super) transform: Transform<R>,
    sizes: Sizes,
    max_degree: usize,
    /// For each `k`, the matrix with row `j` and column `i`.
    matrices: Vec<Packed>,
}

/// The powers of one `g` modulo one `f`, in Montgomery form.
struct Steps<'a, R: Ring> {
    f: Montgomery<'a, R>,
    baby: Vec<Buffer>,
    middle: Vec<Buffer>,
    giant: Buffer,
}

impl<R: Ring> Cosets<R> {
    pub(super) fn new(p: &MPoly<R>, sizes: Sizes) -> Option<Self> {
        let transform = Transform::new(p.ring(), sizes.half)?;
        let (n, entries) = (p.shape()[0], sizes.baby * sizes.middle);
        let matrix = |q: &[R::Elem]| {
            let entry = |e: usize| transform.forward(q.get(e * n..(e + 1) * n).unwrap_or_default());
            transform.field().pack(sizes.middle, sizes.baby, entry)
        };
        let mut shape = p.shape().to_vec();
        if let [_, _, last] = &mut shape[..] {
            *last = sizes.baby * sizes.run;
        }
        let (coefficients, time) = (coefficients(p, &shape), (entries * sizes.half) as f64);
        let matrices = raw::map_on_threads(coefficients.chunks(entries * n), time, matrix);
        Some(Self { transform, sizes, max_degree: max_degree(sizes.half, n), matrices })
    }

    /// The composition for each substitution whose modulus this route serves.
    pub(super) fn compose(&self, batch: &[Substitution<R>]) -> Vec<Option<Poly<R>>> {
        let steps: Vec<_> = batch.iter().map(|substitution| self.steps(substitution)).collect();
        let served = || steps.iter().flatten();
        let baby: Vec<_> = served().flat_map(|steps| &steps.baby).map(|step| &step[..]).collect();
        let middle: Vec<_> =
            served().flat_map(|steps| &steps.middle).map(|step| &step[..]).collect();

        let giant = self.matrices.len();
        let mut forms: Vec<_> =
            (0..served().count() * giant).map(|_| self.transform.buffer()).collect();
        if !forms.is_empty() {
            let mut forms: Vec<_> = forms.iter_mut().map(|form| &mut form[..]).collect();
            self.transform.field().bilinear_forms(&mut forms, &middle, &self.matrices, &baby);
        }

        let finish = |(steps, Substitution { f, .. }): (&Option<Steps<R>>, &Substitution<R>)| {
            let steps = steps.as_ref()?;
            let sum = self.giant_steps(steps, forms.drain(..giant))?;
            Some(Poly::from_canonical(f.poly().ring(), steps.f.leave(sum)))
        };
        steps.iter().zip(batch).map(finish).collect()
    }

    fn steps<'a>(
        &'a self,
        Substitution { arguments, f }: &Substitution<'a, R>,
    ) -> Option<Steps<'a, R>> {
        if !(1..=self.max_degree).contains(&f.degree()) {
            return None;
        }
        let one = f.poly().ring().one();
        let f = Montgomery::new(&self.transform, f)?;
        let one = f.enter(&[one]);
        // The powers below `count`, and the next.
        let powers = |g: Buffer, count: usize| {
            let mut powers = vec![one.clone(), g];
            for j in 1..count {
                powers.push(f.mul(&powers[j], &powers[1]));
            }
            (powers.swap_remove(count), powers)
        };
        let (last, others) = arguments.split_last()?;
        let (next, baby) = powers(f.enter(last.coeffs()), self.sizes.baby);
        let (mut giant, mut middle) = powers(next, self.sizes.run);
        if let [g] = others {
            let g = f.enter(g.coeffs());
            for j in 0..=self.sizes.middle - self.sizes.run {
                middle.push(f.mul(&middle[j], &g));
            }
            giant = middle.pop()?;
        }
        Some(Steps { f, baby, middle, giant })
    }

    /// Horner's rule. Each form carries R², as the product of two Montgomery forms does.
    fn giant_steps(
        &self,
        steps: &Steps<R>,
        forms: impl DoubleEndedIterator<Item = Buffer>,
    ) -> Option<Buffer> {
        forms.rev().fold(None, |sum: Option<Buffer>, mut form| {
            if let Some(sum) = sum {
                self.transform.field().add_product(&mut form, &sum, &steps.giant);
            }
            steps.f.reduce(&mut form);
            Some(form)
        })
    }
}
