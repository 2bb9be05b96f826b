//! Baby steps and giant steps modulo f, on bare coefficients.

use fastpoly::{
    Modulus, Multiplier, Ring,
    unstable::{cost::Costs, memory::Footprint, raw::RawModulus, threads},
};

use crate::cost;

pub(crate) type Coeffs<R> = Vec<<R as Ring>::Elem>;

/// A thread takes at least this many steps, to repay the products that give it its start.
const LEAST_STEPS: usize = 8;

/// How many threads should share `steps` steps.
pub(crate) fn threads<R: Ring>(f: &Modulus<R>, steps: usize) -> usize {
    let time = steps as f64 * cost::step(&Costs::of(f.poly().ring()), f.degree());
    threads::threads_for(time).min(steps / LEAST_STEPS).max(1)
}

/// `start · gʲ rem f` for `j < count`, given a reduced `start`.
pub(crate) fn progression<R: Ring>(
    f: &Modulus<R>,
    start: Coeffs<R>,
    g: &Multiplier<R>,
    count: usize,
) -> Vec<Coeffs<R>> {
    let mut terms = vec![start];
    while terms.len() < count {
        terms.push(f.mul_add(&terms[terms.len() - 1], g, &[]));
    }
    terms.truncate(count);
    terms
}

/// The baby steps `gʲ rem f` for `j < count`. Each of the `threads` takes one class of exponents.
pub(crate) fn powers<R: Ring>(
    f: &Modulus<R>,
    g: &[R::Elem],
    count: usize,
    threads: usize,
) -> Vec<Coeffs<R>> {
    let mut first = vec![f.reduce(vec![f.poly().ring().one()]), f.reduce(g.to_vec())];
    if count > 2 {
        let (g, count) = (first.swap_remove(1), if threads > 1 { threads } else { count - 1 });
        first.extend(progression(f, g.clone(), &f.prepare(g), count));
    }
    if first.len() >= count {
        first.truncate(count);
        return first;
    }
    let stride = f.prepare(first.swap_remove(threads));
    let class = |j: usize| progression(f, first[j].clone(), &stride, (count - j).div_ceil(threads));
    let mut classes = threads::map_range(threads, f64::INFINITY, &class);
    (0..count).map(|j| std::mem::take(&mut classes[j % threads][j / threads])).collect()
}

/// The giant steps: `Σ terms[i] · hⁱ rem f`, by Horner's rule. Each of the `threads` takes one
/// class of exponents. The terms need not be reduced.
pub(crate) fn horner<R: Ring>(
    f: &Modulus<R>,
    terms: &[&[R::Elem]],
    h: &[R::Elem],
    threads: usize,
) -> Coeffs<R> {
    let Some((leading, lower)) = terms.split_last() else {
        return Vec::new();
    };
    if lower.is_empty() {
        return f.reduce(leading.to_vec());
    }
    if const { std::mem::needs_drop::<R::Elem>() } && Footprint::of(f.poly().ring()).grows() {
        return in_pairs(f, terms, h);
    }
    if threads > 1 {
        let stride = powers(f, h, threads + 1, 1).swap_remove(threads);
        let class = |i: usize| terms.iter().copied().skip(i).step_by(threads).collect::<Vec<_>>();
        let sum = |i: usize| horner(f, &class(i), &stride, 1);
        let sums = threads::map_range(threads, f64::INFINITY, &sum);
        return horner(f, &slices(&sums), h, 1);
    }
    let h = f.prepare(h.to_vec());
    lower.iter().rev().fold(f.reduce(leading.to_vec()), |sum, term| f.mul_add(&sum, &h, term))
}

/// The same sum by Estrin's scheme, for two or more `terms`. Where elements grow, every step of Horner's
/// rule works on nearly the longest numbers, but here only the last few do.
fn in_pairs<R: Ring>(f: &Modulus<R>, terms: &[&[R::Elem]], h: &[R::Elem]) -> Coeffs<R> {
    let multiplier = f.prepare(h.to_vec());
    let pair = |k: usize| match terms.get(2 * k + 1) {
        Some(odd) => f.mul_add(&f.reduce(odd.to_vec()), &multiplier, terms[2 * k]),
        None => terms[2 * k].to_vec(),
    };
    let time = cost::step(&Costs::of(f.poly().ring()), f.degree());
    match threads::map_range(terms.len().div_ceil(2), time, &pair) {
        mut sums if sums.len() == 1 => sums.remove(0),
        sums => in_pairs(f, &slices(&sums), &f.mul_coeffs(h, h)),
    }
}

pub(crate) fn slices<E>(vectors: &[Vec<E>]) -> Vec<&[E]> {
    vectors.iter().map(Vec::as_slice).collect()
}
