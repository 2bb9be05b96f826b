//! The monomials in the variables after X, as products of a baby, a middle and a giant step.
//!
//! The exponent of each variable is written `i + s·j + s·t·k`, with `i < s` and `j < t`. The `i` of
//! all variables make a baby step, the `j` a middle step and the `k` a giant step. The baby steps
//! take whole variables for as long as they have room, and the middle steps go on from there. The
//! longest variable, the *outer* one, has the last turn.

use fastpoly::unstable::raw;

use crate::Ring;

/// The number of an argument, with its exponents in each kind of step.
pub(super) type Digits = (usize, [usize; 3]);

/// The digits of variables of these `lens`, in their turn, for at most so many baby and middle
/// `steps`.
pub(super) fn digits(lens: &[usize], steps: [usize; 2]) -> impl Iterator<Item = Digits> {
    let take = |room: &mut usize, len: usize| {
        let count = if *room >= len { len } else { len.div_ceil(len.div_ceil(*room)) };
        *room = if count < len { 1 } else { *room / count };
        (count, len.div_ceil(count))
    };
    let outer = outer(lens);
    let turns = (0..lens.len()).rev().filter(move |&v| v != outer).chain([outer]);
    turns.scan(steps, move |[baby, middle], v| {
        let (baby, rest) = take(baby, lens[v]);
        let (middle, giant) = take(middle, rest);
        Some((v, [baby, middle, giant]))
    })
}

/// The number of steps of each kind.
pub(super) fn totals(digits: impl Iterator<Item = Digits>) -> [usize; 3] {
    digits.fold([1; 3], |totals, (_, counts)| std::array::from_fn(|i| totals[i] * counts[i]))
}

fn outer(lens: &[usize]) -> usize {
    (0..lens.len()).rev().max_by_key(|&v| lens[v]).unwrap_or(0)
}

/// The coefficients of a table, and its shape.
pub(super) type Table<'a, E> = (&'a [E], &'a [usize]);

/// The coefficients of a polynomial as polynomials of length `n` in X: for each giant step, for each
/// middle step, those of all baby steps.
pub(super) fn arrange<R: Ring>(
    ring: &R,
    (coeffs, own): Table<R::Elem>,
    n: usize,
    digits: &[Digits],
) -> Vec<R::Elem> {
    let mut shape = vec![n; digits.len() + 1];
    digits.iter().for_each(|(v, counts)| shape[v + 1] = counts.iter().product());
    let monomials = shape[1..].iter().product();
    // Once the table is transposed, the zeros that fill up Y come last.
    let mut in_x = match own[0] == n && own[2..] == shape[2..] {
        true => raw::transpose(coeffs, n, coeffs.len() / n),
        false => raw::transpose(&raw::reshape(ring, coeffs, own, &shape), n, monomials),
    };
    in_x.reserve_exact(n * monomials - in_x.len());
    in_x.resize(n * monomials, ring.zero());
    if digits.len() == 1 {
        return in_x;
    }
    let mut starts = vec![0];
    for kind in 0..3 {
        for (v, counts) in digits {
            let stride = n * shape[v + 2..].iter().chain(&counts[..kind]).product::<usize>();
            let known = starts.len();
            (known..known * counts[kind]).for_each(|e| starts.push(starts[e - known] + stride));
        }
    }
    let mut arranged = Vec::with_capacity(in_x.len());
    starts.into_iter().for_each(|start| arranged.extend_from_slice(&in_x[start..][..n]));
    arranged
}
