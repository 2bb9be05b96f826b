//! Univariate arithmetic and polynomial matrices.

use std::collections::HashSet;

use anyhow::{Result, ensure};
use bimeval::{Poly, Ring, Zn, affine::taylor_shift, polymat::PolyMatrix};
use xtask::{
    Settings,
    inputs::{MODULI, zn},
    race::{race, timed},
    report::Table,
};

use super::{NmodPoly, NmodPolyMat};

/// Gives FLINT's time and ours for a ring and a length.
type Work = fn(&Settings, &Zn, usize) -> Result<[f64; 2]>;

const UNIVARIATE: [(&str, Work); 4] = [
    ("product", product),
    ("Taylor shift", shift),
    ("multipoint evaluation", evaluation),
    ("interpolation", interpolation),
];

pub fn measure(settings: &Settings) -> Result<Vec<Table>> {
    let mut table = crate::table(
        "Arithmetic against FLINT",
        "Random polynomials of the given length, through the functions by which FLINT chooses its \
         own algorithm. FLINT writes into a result that it has used before; we allocate ours.",
    );
    for (name, modulus) in MODULI {
        let ring = zn(modulus);
        for (work, measure) in UNIVARIATE {
            for log in settings.pick(vec![10, 12, 14, 16, 18], vec![10]) {
                let [theirs, ours] = measure(settings, &ring, 1 << log)?;
                table.row(crate::row([&format!("{work}, 2^{log}"), name, "FLINT"], theirs, ours));
            }
        }
        let (side, len) = settings.pick((32, 1024), (4, 64));
        let [theirs, ours] = matrices(settings, &ring, side, len)?;
        let work = format!("{side} × {side} matrices, length {len}");
        table.row(crate::row([&work, name, "FLINT"], theirs, ours));
    }
    Ok(vec![table])
}

fn product(settings: &Settings, ring: &Zn, len: usize) -> Result<[f64; 2]> {
    let [a, b] = [1, 2].map(|seed| Poly::random(ring, len, seed));
    let [x, y, mut z] = [&a, &b, &a].map(NmodPoly::of);
    let times =
        race(settings, [&mut || timed(|| z.set_product(&x, &y)), &mut || timed(|| &a * &b)]);
    ensure!(z.coeffs() == (&a * &b).coeffs(), "the products differ");
    Ok(times)
}

fn shift(settings: &Settings, ring: &Zn, len: usize) -> Result<[f64; 2]> {
    let (p, a) = (Poly::random(ring, len, 1), ring.random_elements(1, 2)[0]);
    let [x, mut z] = [&p, &p].map(NmodPoly::of);
    let times = race(
        settings,
        [&mut || timed(|| z.set_taylor_shift(&x, a)), &mut || timed(|| taylor_shift(&p, &a))],
    );
    ensure!(z.coeffs() == taylor_shift(&p, &a).coeffs(), "the shifts differ");
    Ok(times)
}

fn evaluation(settings: &Settings, ring: &Zn, len: usize) -> Result<[f64; 2]> {
    let (p, xs) = (Poly::random(ring, len, 1), ring.random_elements(len, 2));
    let (x, mut values) = (NmodPoly::of(&p), vec![0; len]);
    let times = race(
        settings,
        [&mut || timed(|| x.evaluate(&xs, &mut values)), &mut || timed(|| p.evaluate_many(&xs))],
    );
    ensure!(values == p.evaluate_many(&xs), "the values differ");
    Ok(times)
}

fn interpolation(settings: &Settings, ring: &Zn, len: usize) -> Result<[f64; 2]> {
    let mut seen = HashSet::new();
    let distinct = ring.random_elements(2 * len, 1).into_iter().filter(|&x| seen.insert(x));
    let (xs, ys): (Vec<_>, _) = (distinct.take(len).collect(), ring.random_elements(len, 2));
    let (mut z, ours) = (NmodPoly::new(ring, &[]), || Poly::interpolate(ring, &xs, &ys));
    let times =
        race(settings, [&mut || timed(|| z.set_interpolant(&xs, &ys)), &mut || timed(ours)]);
    ensure!(z.coeffs() == ours()?.coeffs(), "the interpolants differ");
    Ok(times)
}

fn matrices(settings: &Settings, ring: &Zn, side: usize, len: usize) -> Result<[f64; 2]> {
    let entries: Vec<_> = (0..2 * side * side).map(|k| Poly::random(ring, len, k as u64)).collect();
    let (left, right) = entries.split_at(side * side);
    let [x, y, mut z] = [left, right, &[]].map(|entries| NmodPolyMat::new(ring, side, entries));
    let matrix = |entries: &[_]| PolyMatrix::new(ring, side, side, entries.to_vec());
    let (a, b) = (matrix(left)?, matrix(right)?);
    let times =
        race(settings, [&mut || timed(|| z.set_product(&x, &y)), &mut || timed(|| a.mul(&b))]);
    ensure!(
        z.coeffs().iter().eq(a.mul(&b)?.entries().iter().map(Poly::coeffs)),
        "the matrices differ"
    );
    Ok(times)
}
