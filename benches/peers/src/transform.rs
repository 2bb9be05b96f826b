//! The forward transform against tfhe-ntt.

use anyhow::{Context, Result, ensure};
use bimeval::{Ring, Simd, fastpoly::unstable::rns::primes};
use fastpoly_simd::unstable::{Buffer, Channel};
use tfhe_ntt::{prime32, prime64};
use xtask::{
    Settings,
    inputs::{NTT_PRIME, zn},
    race::{race, timed},
    report::Table,
};

/// Elements that are transformed between two readings of the clock.
const ELEMENTS: usize = 1 << 18;

pub fn measure(settings: &Settings) -> Result<Vec<Table>> {
    let mut table = crate::table(
        "The forward transform against tfhe-ntt",
        "In place, modulo x^n + 1, to reduced values. The two libraries order the roots differently, \
         so the values are compared as sets.",
    );
    let wide = primes(50, 32).next().context("no wide prime")?;
    for log in settings.pick(vec![10, 12, 14, 16], vec![10]) {
        let plan = prime32::Plan::try_new(1 << log, NTT_PRIME as u32).context("no narrow plan")?;
        compare(&mut table, settings, ("998244353", NTT_PRIME), log, |words| plan.fwd(words))?;
    }
    for log in settings.pick(vec![10, 12, 14, 16], vec![10]) {
        let plan = prime64::Plan::try_new(1 << log, wide).context("no wide plan")?;
        compare(&mut table, settings, ("a 50-bit prime", wide), log, |words| plan.fwd(words))?;
    }
    Ok(vec![table])
}

fn compare<W: Copy + Default + Into<u64> + TryFrom<u64>>(
    table: &mut Table,
    settings: &Settings,
    (name, p): (&str, u64),
    log: u32,
    forward: impl Fn(&mut [W]),
) -> Result<()> {
    let (len, channel) = (1 << log, Channel::new(p, Simd::best()).context("no lanes")?);
    let mut coeffs = zn(p).random_elements(len, 1);
    let mut plane = Buffer::dirty(len / channel.per_line());
    channel.encode(&coeffs, p - 1, &mut plane);
    // Their data is aligned to a cache line, as ours is.
    let mut storage = vec![W::default(); len + 64];
    let offset = storage.as_ptr().align_offset(64);
    let words = &mut storage[offset..offset + len];
    words.iter_mut().zip(&coeffs).for_each(|(w, &c)| *w = c.try_into().unwrap_or_default());

    forward(words);
    channel.forward(&mut plane, 1, 1);
    channel.decode(&plane, 0, 1, &mut coeffs);
    let mut values: Vec<u64> = words.iter().map(|&w| w.into()).collect();
    values.sort_unstable();
    coeffs.sort_unstable();
    ensure!(values == coeffs, "the transforms differ");

    let repeats = ELEMENTS / len;
    let mut theirs = || timed(|| (0..repeats).for_each(|_| forward(words)));
    let mut ours = || timed(|| (0..repeats).for_each(|_| channel.forward(&mut plane, 1, 1)));
    let [theirs, ours] = race(settings, [&mut theirs, &mut ours]).map(|time| time / repeats as f64);
    table.row(crate::row([&format!("length 2^{log}"), name, "tfhe-ntt"], theirs, ours));
    Ok(())
}
