//! A row of the table of costs, measured on the processor at hand.

use anyhow::{Context, Result};
use bimeval::{
    Reals, Ring, Simd,
    fastpoly::unstable::{
        cost::{Primitives, WORD_PRODUCT},
        raw::{Bulk, View},
    },
};
use fastpoly_simd::unstable::{Arithmetic, Buffer, ByQuotients, Channel};
use xtask::{
    Settings,
    inputs::{NTT_PRIME, zn},
    race::{race, timed},
    report::{Cell::*, Table, text},
};

/// The elements in a slice or a transform. They stay in the first two levels of the cache.
const LEN: usize = 1 << 11;
/// The side of a matrix, and the coefficients in Horner's rule.
const SIDE: usize = 128;
/// A kernel is called so often between two readings of the clock.
const CALLS: usize = 16;
/// A word that no narrow or wide lanes take, and that has no transform of its own.
const WORD: u64 = u64::MAX - 58;

/// The fields of a row, by name, with their nanoseconds.
type Row = Vec<(String, f64)>;

pub fn measure(settings: &Settings) -> Result<Vec<Table>> {
    let mut table = Table::new(
        "Costs",
        "The row of this back end in crates/fastpoly/src/cost/table.rs, in nanoseconds for one element. \
         Only the ratios within the table matter, so a time is scaled to the processor on which the \
         first entry, a scalar product, was measured. To fit the row again, enter the scaled times.",
        &["Entry", "Measured", "Scaled", "In the table"],
    );
    let (simd, clock) = (Simd::best(), Clock(settings));
    let mut row = Row::new();
    for (name, p) in [
        ("narrow", NTT_PRIME),
        ("wide", (1 << 50) - (1 << 14) + 1),
        ("full", 0xffff_ffff_ffe4_0001),
        ("roomy", 4_611_686_018_326_724_609),
        ("proth", 0xffff_ffff_0000_0001),
    ] {
        let channel = Channel::new(p, simd).or_else(|| Channel::full_word(p, simd));
        row.extend(lanes(name, &channel.context("an odd modulus has a channel")?, &clock));
    }
    let short = Channel::new(3329, simd).context("an odd modulus has a channel")?;
    row.push(("short_multiply_add".into(), multiply_add(&short, &clock)));
    row.extend(words(simd, &clock).into_iter().chain(floats(&clock)));

    let (scalar, known) = (scalar_product(&clock), Primitives::of(simd).entries());
    table.row([text("WORD_PRODUCT"), Number(scalar), Number(WORD_PRODUCT), Number(WORD_PRODUCT)]);
    for (name, entry) in known {
        let entry = if entry.is_finite() { Number(entry) } else { text("none") };
        let [time, scaled] = match row.iter().find(|(measured, _)| *measured == name) {
            Some(&(_, time)) => [Number(time), Number(time * WORD_PRODUCT / scalar)],
            None => [text("no kernel"), text("")],
        };
        table.row([text(name), time, scaled, entry]);
    }
    Ok(vec![table])
}

struct Clock<'a>(&'a Settings);

impl Clock<'_> {
    /// The nanoseconds for each of so many `elements` that one call of `kernel` handles.
    fn time<T>(&self, elements: usize, mut kernel: impl FnMut() -> T) -> f64 {
        let mut calls = || timed(|| (0..CALLS).for_each(|_| drop(std::hint::black_box(kernel()))));
        race(self.0, [&mut calls])[0] * 1e9 / (CALLS * elements) as f64
    }
}

/// A plane of so many random residues.
fn plane(channel: &Channel, count: usize) -> Buffer {
    let mut plane = Buffer::zeroed(count / channel.per_line());
    channel.encode(&zn(channel.p()).random_elements(count, 1), channel.p() - 1, &mut plane);
    plane
}

fn lanes(name: &str, channel: &Channel, clock: &Clock) -> Row {
    let (mut a, b) = (plane(channel, LEN), plane(channel, LEN));
    let entrywise = clock.time(LEN, || channel.mul(&mut a, &b));
    let level = clock.time(LEN * LEN.ilog2() as usize, || channel.forward(&mut a, 1, 0));
    let times = [
        ("entrywise", entrywise),
        ("multiply_add", multiply_add(channel, clock)),
        ("level", level),
    ];
    times.map(|(field, time)| (format!("{name}.{field}"), time)).into()
}

fn multiply_add(channel: &Channel, clock: &Clock) -> f64 {
    let [a, b, mut c] = [(); 3].map(|()| plane(channel, SIDE * SIDE));
    clock.time(SIDE.pow(3), || channel.matmul(&mut c, &a, &b, SIDE, SIDE / channel.per_line()))
}

fn scalar_product(clock: &Clock) -> f64 {
    let ring = zn(WORD);
    let (mut a, b) = (ring.random_elements(LEN, 1), ring.random_elements(LEN, 2));
    clock.time(LEN, || a.iter_mut().zip(&b).for_each(|(a, b)| *a = ring.add(&ring.mul(a, b), b)))
}

/// The times of an entrywise product, and of a step of Horner's rule.
fn on_slices<R: Ring>(ring: &R, factors: &[R::Elem], clock: &Clock) -> [f64; 2] {
    let (bulk, mut a, coeffs) =
        (ring.bulk(), ring.random_elements(LEN, 1), ring.random_elements(SIDE, 2));
    let entrywise = clock.time(LEN, || bulk.mul(&mut a, factors));
    [entrywise, clock.time(LEN * SIDE, || bulk.horner(&coeffs, factors, &mut a))]
}

fn words(simd: Simd, clock: &Clock) -> Row {
    let ring = zn(WORD);
    let [entrywise, horner] = on_slices(&ring, &ring.random_elements(LEN, 3), clock);
    let mut row = vec![("words.entrywise".into(), entrywise), ("words.horner".into(), horner)];

    // The last step of the theorem is what remains of a decoding without the work on each plane.
    let planes = ring.bulk().planes(LEN, 1).expect("words always have planes");
    let (channels, mut elements) = (planes.channels(), ring.random_elements(LEN, 4));
    let lines = LEN / channels[0].per_line();
    let (mut all, mut one) = (Buffer::zeroed(channels.len() * lines), Buffer::zeroed(lines));
    planes.encode(&elements, &mut all, 0..lines);
    let whole = clock.time(LEN, || {
        elements.clear();
        planes.decode(&all, 0..LEN, 1, &mut elements);
    });
    let each = clock.time(LEN, || channels[0].scaled(&mut one, 3, &all[..lines]));
    row.push(("words.remainder".into(), (whole - channels.len() as f64 * each).max(0.0)));

    // A word of this size has two digits.
    let entries = ring.random_elements(SIDE * SIDE, 5);
    let rows: Vec<_> = entries.chunks(SIDE).collect();
    if let Some(kernel) = ByQuotients::new(WORD, simd) {
        let term = clock.time(2 * SIDE.pow(3), || kernel.matmul(&rows, &rows));
        row.push(("words.digit_term".into(), term));
    }
    row
}

fn floats(clock: &Clock) -> Row {
    let ring = Reals::new();
    // Repeated products by these neither overflow nor become subnormal.
    let signs: Vec<_> = ring.random_elements(LEN, 3).iter().map(|x| x.signum()).collect();
    let [entrywise, horner] = on_slices(&ring, &signs, clock);
    let entries = ring.random_elements(SIDE * SIDE, 5);
    let matrix = View::new(&entries, SIDE, SIDE);
    let multiply_add = clock.time(SIDE.pow(3), || ring.bulk().matmul(matrix, matrix));
    let times = [("entrywise", entrywise), ("horner", horner), ("multiply_add", multiply_add)];
    times.map(|(field, time)| (format!("floats.{field}"), time)).into()
}
