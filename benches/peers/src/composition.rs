//! Modular composition against FLINT and NTL.

use anyhow::{Result, ensure};
use bimeval::{Poly, Ring, modcomp::compose};
use xtask::{
    Settings,
    inputs::{MODULI, monic, zn},
    race::{race, timed},
    report::Table,
};

pub fn measure(settings: &Settings) -> Result<Vec<Table>> {
    let mut table = crate::table(
        "Modular composition",
        "p(g) rem f for random p and g below the degree of f, with the preparation of f: FLINT's \
         `nmod_poly_compose_mod`, and NTL's `CompMod`, which modulo 998244353 transforms modulo \
         that prime itself.",
    );
    for (name, modulus) in MODULI {
        for log in settings.pick(vec![10, 12, 14], vec![8]) {
            let inputs = inputs(&zn(modulus), log);
            #[cfg(feature = "flint")]
            against_flint(&mut table, settings, name, &inputs)?;
            #[cfg(feature = "ntl")]
            against_ntl(&mut table, settings, name, &inputs)?;
        }
    }
    #[cfg(feature = "ntl")]
    against_ntl(
        &mut table,
        settings,
        "BLS12-381",
        &inputs(&bimeval::BigZn::bls12_381(), settings.pick(12, 8)),
    )?;
    Ok(vec![table])
}

fn inputs<R: Ring>(ring: &R, log: u32) -> [Poly<R>; 3] {
    [Poly::random(ring, 1 << log, 1), Poly::random(ring, 1 << log, 2), monic(ring, 1 << log, 3)]
}

fn work<R: Ring>(f: &Poly<R>) -> String {
    format!("degree 2^{}", f.coeffs().len().ilog2())
}

#[cfg(feature = "flint")]
fn against_flint(
    table: &mut Table,
    settings: &Settings,
    ring: &str,
    [p, g, f]: &[Poly<bimeval::Zn>; 3],
) -> Result<()> {
    let [x, y, z, mut result] = [p, g, f, f].map(crate::flint::NmodPoly::of);
    let mut theirs = || timed(|| result.set_composition(&x, &y, &z));
    let [theirs, ours] = race(settings, [&mut theirs, &mut || timed(|| compose(p, g, f))]);
    ensure!(result.coeffs() == compose(p, g, f)?.coeffs(), "FLINT's composition differs");
    table.row(crate::row([&work(f), ring, "FLINT"], theirs, ours));
    Ok(())
}

#[cfg(feature = "ntl")]
fn against_ntl<R: Ring>(
    table: &mut Table,
    settings: &Settings,
    ring: &str,
    [p, g, f]: &[Poly<R>; 3],
) -> Result<()> {
    let mut ntl = crate::ntl::Composition::new(p, g, f);
    let [theirs, ours] = race(settings, [&mut || ntl.run(), &mut || timed(|| compose(p, g, f))]);
    ensure!(ntl.gave(&compose(p, g, f)?), "NTL's composition differs");
    table.row(crate::row([&work(f), ring, "NTL"], theirs, ours));
    Ok(())
}
