//! Decodes a Reed–Solomon word that has more errors than half the distance, after Guruswami and Sudan.
//!
//! A message is a polynomial f of degree below K, and its codeword the values at N points. Let Q vanish
//! to order S at the received points (x, y), with the least degree D when y weighs K − 1. If f agrees with
//! more than D/S of them, then Q(x, f(x)) has more roots than its degree, so y − f(x) divides Q.
//!
//! Run with `cargo run --release --example list_decoding`.

use bimeval::{AffineMap, MPoly, Poly, Result, Ring, Zn, vanish};

const N: usize = 255;
const K: usize = 32;
const S: usize = 3;
const ERRORS: usize = 150;

fn main() -> Result<()> {
    let field = Zn::new(257)?;
    let (message, xs) = (Poly::random(&field, K, 1), Vec::from_iter(1..=N as u64));
    let mut received = message.evaluate_many(&xs);
    for (k, noise) in field.random_elements(ERRORS, 2).into_iter().enumerate() {
        received[k * 7 % N] = field.add(&received[k * 7 % N], &noise.max(1));
    }
    println!("{ERRORS} errors, where unique decoding corrects {}", (N - K) / 2);

    let q = vanish(&field, &[&xs, &received], &[S; N], [1, K as u32 - 1])?;
    let mut candidates = Vec::new();
    roots(&q, Vec::new(), &mut candidates)?;
    let errors =
        |f: &Poly<Zn>| f.evaluate_many(&xs).iter().zip(&received).filter(|(a, b)| a != b).count();
    candidates.retain(|f| errors(f) <= ERRORS);
    assert!(candidates.contains(&message));
    println!(
        "Q has {:?} coefficients, and the message is in a list of {}",
        q.shape(),
        candidates.len()
    );
    Ok(())
}

/// Finds the f with q(x, f(x)) = 0 one coefficient at a time, after Roth and Ruckenstein. The constant
/// term c is a root of q(0, y) once x is divided out, and the rest is a root of q(x, c + xy).
fn roots(q: &MPoly<Zn>, known: Vec<u64>, found: &mut Vec<Poly<Zn>>) -> Result<()> {
    let (field, m) = (q.ring(), q.shape()[1]);
    if known.len() == K {
        found.push(Poly::new(field, known));
        return Ok(());
    }
    let lowest =
        q.coeffs().chunks(m).find(|row| row.iter().any(|&c| c != 0)).expect("q is not zero");
    let (section, elements) =
        (Poly::new(field, lowest.to_vec()), Vec::from_iter(0..field.modulus()));
    for (c, _) in (0..).zip(section.evaluate_many(&elements)).filter(|&(_, value)| value == 0) {
        let shifted = AffineMap::translation(field, [0, c])?.transform(q)?;
        let shape = [shifted.shape()[0] + m - 1, m];
        let mut coeffs = vec![0; shape[0] * m];
        shifted.terms().for_each(|(e, &a)| coeffs[(e[0] + e[1]) * m + e[1]] = a);
        roots(&MPoly::new(field, &shape, coeffs)?, [&known[..], &[c]].concat(), found)?;
    }
    Ok(())
}
