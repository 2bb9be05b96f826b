//! Encodes a batch of messages with a Hermitian code over GF(2⁸), and checks their parity.
//!
//! The curve y¹⁶ + y = x¹⁷ has 4096 points over this field, and genus 120. A message is a polynomial
//! whose terms xⁱyʲ have j < 16 and 16i + 17j ≤ m, and its codeword is the list of its values at those
//! points. The dual code is of the same kind, with 4096 + 2·120 − 2 − m in the place of m.
//!
//! Run with `cargo run --release --example hermitian_code`.

use bimeval::{BinaryField, MPoly, PreparedPoints, Result, Ring};

const Q: usize = 16;
const LENGTH: usize = Q * Q * Q;
const GENUS: usize = Q * (Q - 1) / 2;
const WEIGHT: usize = 2000;
const DUAL_WEIGHT: usize = LENGTH + 2 * GENUS - 2 - WEIGHT;

fn main() -> Result<()> {
    let field = BinaryField::of_degree(8)?;
    let (xs, ys) = curve(&field);
    let points = PreparedPoints::new(&field, &[&xs, &ys])?;
    println!("a code of length {} and dimension {}", xs.len(), WEIGHT + 1 - GENUS);

    let messages: Vec<_> =
        (0..16).map(|seed| random(&field, WEIGHT, seed)).collect::<Result<_>>()?;
    let mut codewords = points.evaluate_each(&messages)?;

    // Each word of the dual code is a parity check, which a wrong word passes once in 256 times.
    let duals: Vec<_> =
        (100..104).map(|seed| random(&field, DUAL_WEIGHT, seed)).collect::<Result<_>>()?;
    let checks = points.evaluate_each(&duals)?;
    let passes = |word: &[u128]| {
        let sum =
            |check: &Vec<_>| word.iter().zip(check).fold(0, |sum, (a, b)| sum ^ field.mul(a, b));
        checks.iter().all(|check| sum(check) == 0)
    };
    assert!(codewords.iter().all(|word| passes(word)));
    println!("all {} codewords pass {} parity checks", codewords.len(), checks.len());

    codewords[0][1234] ^= 0x40;
    assert!(!passes(&codewords[0]));
    println!("a codeword with one bit flipped does not");
    Ok(())
}

/// The coordinates of the points with y^Q + y = x^(Q + 1).
fn curve(field: &BinaryField) -> (Vec<u128>, Vec<u128>) {
    let conjugate = |a: u128| (0..Q.ilog2()).fold(a, |a, _| field.mul(&a, &a));
    let elements = || 0..(Q * Q) as u128;
    let traces: Vec<_> = elements().map(|y| conjugate(y) ^ y).collect();
    let above = |x: u128| {
        let (norm, traces) = (field.mul(&conjugate(x), &x), &traces);
        elements().filter(move |&y| traces[y as usize] == norm).map(move |y| (x, y))
    };
    elements().flat_map(above).unzip()
}

/// A polynomial with random coefficients at the terms of at most this `weight`.
fn random(field: &BinaryField, weight: usize, seed: u64) -> Result<MPoly<BinaryField>> {
    let shape = [weight / Q + 1, Q];
    let coeffs = field.random_elements(shape[0] * Q, seed).into_iter().enumerate();
    let coeffs = coeffs.map(|(k, c)| if Q * (k / Q) + (Q + 1) * (k % Q) <= weight { c } else { 0 });
    Ok(MPoly::new(field, &shape, coeffs)?)
}
