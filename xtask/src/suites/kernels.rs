//! Where Strassen's kernel starts to win.

use anyhow::Result;
use bimeval::{
    BigZn, Poly, Ring,
    polymat::{Kernel, Matrix, Naive, PolyMatrix, Strassen},
};
use xtask::{
    Settings,
    inputs::{MODULI, NTT_PRIME, zn},
    race::{race, timed},
    report::{Cell::*, Table, text},
};

pub fn measure(settings: &Settings) -> Result<Vec<Table>> {
    let mut table = Table::new(
        "Strassen against the naive kernel",
        "Square matrices, one thread. Strassen's kernel splits once, and leaves the seven products \
         to the naive one. It wins from the side at which the ratio passes 1.",
        &["Entries", "Side", "Naive", "Strassen", "Naive / Strassen"],
    );
    let sides = |full: &[usize]| settings.pick(full.to_vec(), vec![32]);
    for (name, modulus) in MODULI {
        for side in sides(&[256, 1024, 2048]) {
            of_elements(&mut table, settings, &format!("modulo {name}"), &zn(modulus), side)?;
        }
    }
    for side in sides(&[128, 512]) {
        of_elements(&mut table, settings, "BLS12-381", &BigZn::bls12_381(), side)?;
    }
    let ring = zn(NTT_PRIME);
    for side in sides(&[32, 128, 256]) {
        let entries = (0..side * side).map(|seed| Poly::random(&ring, 64, seed as u64));
        let a = PolyMatrix::new(&ring, side, side, entries)?;
        let times = race(
            settings,
            [&mut || timed(|| a.mul_with(&a, &Naive)), &mut || {
                timed(|| a.mul_with(&a, &once(side)))
            }],
        );
        row(&mut table, "polynomials of length 64", side, times);
    }
    Ok(vec![table])
}

fn once(side: usize) -> impl Kernel {
    Strassen::with_cutoff(side / 2)
}

fn of_elements<R: Ring>(
    table: &mut Table,
    settings: &Settings,
    name: &str,
    ring: &R,
    side: usize,
) -> Result<()> {
    let a = Matrix::new(ring, side, side, ring.random_elements(side * side, 1))?;
    let times = race(
        settings,
        [&mut || timed(|| a.mul_with(&a, &Naive)), &mut || timed(|| a.mul_with(&a, &once(side)))],
    );
    row(table, name, side, times);
    Ok(())
}

fn row(table: &mut Table, name: &str, side: usize, [naive, strassen]: [f64; 2]) {
    table.row([text(name), text(side), Time(naive), Time(strassen), Number(naive / strassen)]);
}
