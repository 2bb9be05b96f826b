//! Each kernel against schoolbook arithmetic, on every kind of lanes that this processor can run.

mod binary;
mod entrywise;
mod matmul;
mod transform;
mod twist;

use std::sync::Arc;

use bytemuck::{cast_slice, cast_slice_mut};

use crate::{Channel, Line, Simd, Width, lanes::Engine, mul_mod};

/// Odd moduli on both sides of each limit of the lanes, and some in common use.
const MODULI: [u64; 27] = [
    3,
    15,
    3329,
    12289,
    (1 << 15) - 1,
    (1 << 15) + 1,
    (1 << 28) - 1,
    (1 << 29) + 1,
    998_244_353,
    1_000_000_007,
    (1 << 30) - 1,
    (1 << 30) + 1,
    1_518_500_249,
    2_013_265_921,
    (1 << 31) - 1,
    (1 << 31) + 1,
    (1 << 50) - 1,
    (1 << 50) + 1,
    (1 << 50) + (5 << 32) + 1,
    (1 << 60) - 93,
    (1 << 62) - 1,
    (1 << 62) + 3,
    (1 << 63) - 1,
    (1 << 63) + 1,
    (1 << 63) + 3,
    GOLDILOCKS,
    u64::MAX,
];

const GOLDILOCKS: u64 = 0xffff_ffff_0000_0001;

/// The residues modulo `p` on each engine.
fn channels(p: u64) -> Vec<Channel> {
    let on = |simd| Channel::new(p, simd).or_else(|| Channel::full_word(p, simd)).unwrap();
    let portable = on(Simd::Portable);
    let long = match portable.width() {
        Width::Narrow => Some(Engine::LongNarrow),
        Width::Wide => Some(Engine::LongWide),
        Width::Full => None,
    };
    let long = long.map(|engine| Channel::with_engine(Arc::clone(&portable.roots), engine));
    Simd::available().map(on).chain(long).collect()
}

/// Runs `check` on each engine, with each way to fill its operands.
fn for_each_case(moduli: impl IntoIterator<Item = u64>, check: impl Fn(&mut Case)) {
    for channel in moduli.into_iter().flat_map(channels) {
        let p = channel.p();
        let (below, above) = (p / 2, p / 2 + 1);
        let extremes = [0, 1, below, above, p - 1];
        for values in [&[][..], &[p - 1], &[below], &[above], &[below, above], &extremes] {
            check(&mut Case {
                channel: channel.clone(),
                values: values.to_vec(),
                state: p,
                turn: 0,
            });
        }
    }
}

/// A channel, with a seeded source of operands.
#[derive(Debug)]
struct Case {
    channel: Channel,
    /// What the operands are filled with: any residues if empty, each value in turn for a whole
    /// operand if there are two, and otherwise a mixture.
    values: Vec<u64>,
    state: u64,
    turn: usize,
}

impl Case {
    /// SplitMix64.
    fn word(&mut self) -> u64 {
        self.state = self.state.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let z = (self.state ^ self.state >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let z = (z ^ z >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
        z ^ z >> 31
    }

    fn residues(&mut self, count: usize) -> Vec<u64> {
        self.turn += 1;
        let residue = |_| match (self.word(), self.values.len()) {
            (word, 0) => word % self.channel.p(),
            (_, 2) => self.values[self.turn % 2],
            (word, len) => self.values[word as usize % len],
        };
        (0..count).map(residue).collect()
    }

    /// A plane that holds `words` as they are, and ones in all the remaining bits.
    fn plane(&self, words: &[u64]) -> Vec<Line> {
        let mut plane = self.dirty(words.len());
        for (k, &word) in words.iter().enumerate() {
            match self.channel.width() {
                Width::Narrow => cast_slice_mut(&mut plane)[k] = word as u32,
                _ => cast_slice_mut(&mut plane)[k] = word,
            }
        }
        plane
    }

    fn dirty(&self, residues: usize) -> Vec<Line> {
        vec![Line([u64::MAX; 8]); residues.div_ceil(self.channel.per_line())]
    }

    /// The words in a plane, as they are.
    fn words(&self, plane: &[Line]) -> Vec<u64> {
        match self.channel.width() {
            Width::Narrow => cast_slice::<_, u32>(plane).iter().map(|&word| word.into()).collect(),
            _ => cast_slice(plane).to_vec(),
        }
    }

    fn add(&self, a: u64, b: u64) -> u64 {
        ((u128::from(a) + u128::from(b)) % u128::from(self.channel.p())) as u64
    }

    fn mul(&self, a: u64, b: u64) -> u64 {
        mul_mod(a, b, self.channel.p())
    }

    /// `Σ a · b / R`.
    fn dot(&self, pairs: impl IntoIterator<Item = (u64, u64)>) -> u64 {
        let sum = pairs.into_iter().fold(0, |sum, (a, b)| self.add(sum, self.mul(a, b)));
        self.channel.from_montgomery(sum)
    }

    fn horner(&self, coeffs: impl DoubleEndedIterator<Item = u64>, x: u64) -> u64 {
        coeffs.rev().fold(0, |sum, c| self.add(self.mul(sum, x), c))
    }

    /// Asserts that `plane` holds exactly `expected(k)` at each position `k`.
    #[track_caller]
    fn assert_holds(&self, plane: &[Line], expected: impl Fn(usize) -> u64) {
        self.assert_words(&self.words(plane), expected);
    }

    #[track_caller]
    fn assert_words(&self, words: &[u64], expected: impl Fn(usize) -> u64) {
        for (k, &word) in words.iter().enumerate() {
            assert_eq!(word, expected(k), "at {k} of {} in {self:?}", words.len());
        }
    }
}

#[test]
fn each_odd_modulus_has_one_constructor() {
    let widths =
        |p| [Channel::new, Channel::full_word].map(|new| Some(new(p, Simd::best())?.width()));
    assert_eq!(widths((1 << 31) - 1), [Some(Width::Narrow), None]);
    assert_eq!(widths((1 << 31) + 1), [Some(Width::Wide), None]);
    assert_eq!(widths((1 << 50) - 1), [Some(Width::Wide), None]);
    assert_eq!(widths((1 << 50) + 1), [None, Some(Width::Full)]);
    for p in [0, 1, 2, 1 << 50, u64::MAX - 1] {
        assert_eq!(widths(p), [None, None]);
    }
}

/// Without this, the other tests could pass on ARM and never leave the portable code.
#[cfg(all(target_arch = "aarch64", target_endian = "little", not(fastpoly_portable)))]
#[test]
fn arm_gets_neon_lanes() {
    assert!(Simd::available().eq([Simd::Portable, Simd::Neon]));
    assert_eq!(crate::backend::Dispatch::or_lower(Simd::Avx512), Simd::Neon);
    for p in [3329, (1 << 31) - 1, (1 << 50) - 1] {
        assert!(matches!(Channel::new(p, Simd::Neon).unwrap().engine, Engine::Arm(_)));
    }
    let has_pmull = std::arch::is_aarch64_feature_detected!("aes");
    assert_eq!(crate::Carryless::new(Simd::Neon).products_at_once(), has_pmull.into());
}
