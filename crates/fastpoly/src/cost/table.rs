//! The primitive costs, in nanoseconds on one core. Every estimate in the workspace is stated in
//! these, and no other file holds a time.

use fastpoly_simd::{
    Simd,
    unstable::{Carryless, Dispatch, Width},
};

/// A call that allocates and sets up whole polynomials, however short they are.
pub const CALL: f64 = 200.0;

/// One operation on a slice, however short.
pub const PASS: f64 = 12.0;

/// Moving a word within the cache, as in a transposition.
pub const COPY: f64 = 1.0;

/// Writing a word to memory that has not been touched before.
pub const FRESH: f64 = 2.5;

/// Hashing a word and finding it in a table.
pub const LOOK_UP: f64 = 3.0;

/// Adding an entry to a growing hash table.
pub const INSERT: f64 = 25.0;

/// Taking a small block from the heap, and giving it back.
pub const ALLOCATION: f64 = 15.0;

/// One product of two words within a longer product, with its share of the carries.
pub const LIMB_PRODUCT: f64 = 0.55;

/// A product and a sum modulo a word, on the scalar multiplier.
pub const WORD_PRODUCT: f64 = 2.4;

/// One of many products modulo a number of up to 61 bits, on the scalar multiplier.
pub const BARRETT_PRODUCT: f64 = 1.4;

/// A product and a sum in a ring of which nothing is known.
pub const UNKNOWN_PRODUCT: f64 = 10.0;

/// The least work that repays waking a thread.
pub const WAKE_THREAD: f64 = 100_000.0;

/// What depends on the back end. Each time is for one element.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Primitives {
    narrow: LaneCosts,
    wide: LaneCosts,
    full: LaneCosts,
    /// Full words modulo `k·2³² + 1`.
    proth: LaneCosts,
    /// Full words modulo any other number below 2⁶².
    roomy: LaneCosts,
    /// One term of a matrix product modulo a number below 2¹⁵.
    short_multiply_add: f64,
    /// Modulo a word that no lanes take.
    pub words: WordCosts,
    /// On real doubles.
    pub floats: FloatCosts,
}

/// The kernels on planes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct LaneCosts {
    /// An entrywise product.
    pub entrywise: f64,
    /// One term of a matrix product.
    pub multiply_add: f64,
    /// One level of a transform.
    pub level: f64,
}

/// The loops on plain words.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct WordCosts {
    /// An entrywise product.
    pub entrywise: f64,
    /// A step of Horner's rule.
    pub horner: f64,
    /// The last step of the Chinese remainder theorem.
    pub remainder: f64,
    /// A word times a digit of 32 bits in a matrix product, where that beats the planes.
    pub digit_term: Option<f64>,
}

/// The loops on doubles.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct FloatCosts {
    /// An entrywise product.
    pub entrywise: f64,
    /// A step of Horner's rule.
    pub horner: f64,
    /// One term of a matrix product.
    pub multiply_add: f64,
}

/// Full words on the scalar multiplier.
const FULL: LaneCosts = LaneCosts { entrywise: 1.6, multiply_add: 0.93, level: 1.06 };

#[rustfmt::skip]
const PORTABLE: Primitives = Primitives {
    narrow: LaneCosts { entrywise: 0.6, multiply_add: 0.33, level: 0.55 },
    wide: LaneCosts { entrywise: 1.6, multiply_add: 0.68, level: 0.71 },
    full: FULL,
    proth: FULL,
    roomy: FULL,
    short_multiply_add: 0.3,
    words: WordCosts { entrywise: WORD_PRODUCT, horner: WORD_PRODUCT, remainder: 4.5, digit_term: None },
    floats: FloatCosts { entrywise: 0.35, horner: 0.18, multiply_add: 0.046 },
};

/// Full words on the scalar multiplier of ARM.
const ARM_FULL: LaneCosts = LaneCosts { entrywise: 1.1, multiply_add: 0.96, level: 1.3 };

/// Modelled, not measured: the mean of the two cores in `benches/cycles/model.py`, at 3 GHz. The loops
/// on plain words are the portable ones, and an entrywise product of doubles waits for memory.
#[rustfmt::skip]
const NEON: Primitives = Primitives {
    narrow: LaneCosts { entrywise: 0.22, multiply_add: 0.12, level: 0.18 },
    wide: LaneCosts { entrywise: 0.87, multiply_add: 0.66, level: 0.68 },
    full: ARM_FULL,
    proth: ARM_FULL,
    roomy: ARM_FULL,
    short_multiply_add: 0.065,
    words: PORTABLE.words,
    floats: FloatCosts { horner: 0.13, multiply_add: 0.096, ..PORTABLE.floats },
};

#[rustfmt::skip]
const AVX2: Primitives = Primitives {
    narrow: LaneCosts { entrywise: 0.2, multiply_add: 0.065, level: 0.1 },
    wide: LaneCosts { entrywise: 0.5, multiply_add: 0.35, level: 0.33 },
    full: FULL,
    proth: LaneCosts { entrywise: 0.73, multiply_add: 0.4, level: 0.58 },
    roomy: LaneCosts { entrywise: 0.9, multiply_add: 0.5, level: 0.5 },
    short_multiply_add: 0.02,
    words: WordCosts { entrywise: 2.0, horner: 1.3, remainder: 2.0, digit_term: Some(0.12) },
    floats: FloatCosts { entrywise: 0.35, horner: 0.06, multiply_add: 0.046 },
};

/// Where it has no lanes of its own, it runs those of AVX2.
#[rustfmt::skip]
const AVX512: Primitives = Primitives {
    narrow: LaneCosts { entrywise: 0.15, multiply_add: 0.055, level: 0.08 },
    wide: LaneCosts { entrywise: 0.2, multiply_add: 0.07, level: 0.125 },
    words: WordCosts { entrywise: 0.9, horner: 0.6, remainder: 1.0, ..AVX2.words },
    floats: FloatCosts { entrywise: 0.35, horner: 0.042, multiply_add: 0.046 },
    ..AVX2
};

/// Without the 52-bit multiplier, wide residues stay in the lanes of AVX2.
const AVX512_WITHOUT_IFMA: Primitives = Primitives { wide: AVX2.wide, ..AVX512 };

impl Primitives {
    /// The row of this back end.
    pub fn of(simd: Simd) -> &'static Self {
        match simd {
            Simd::Avx512 if simd.has_wide_multiplier() => &AVX512,
            Simd::Avx512 => &AVX512_WITHOUT_IFMA,
            Simd::Avx2 => &AVX2,
            Simd::Neon => &NEON,
            _ => &PORTABLE,
        }
    }

    /// Every time of the row, by the name of its field. One that does not apply is infinite.
    pub fn entries(&self) -> Vec<(String, f64)> {
        let Self { narrow, wide, full, proth, roomy, short_multiply_add, words, floats } = *self;
        let mut entries = Vec::new();
        for (name, lanes) in
            [("narrow", narrow), ("wide", wide), ("full", full), ("proth", proth), ("roomy", roomy)]
        {
            let LaneCosts { entrywise, multiply_add, level } = lanes;
            let times =
                [("entrywise", entrywise), ("multiply_add", multiply_add), ("level", level)];
            entries.extend(times.map(|(field, time)| (format!("{name}.{field}"), time)));
        }
        let others = [
            ("short_multiply_add", short_multiply_add),
            ("words.entrywise", words.entrywise),
            ("words.horner", words.horner),
            ("words.remainder", words.remainder),
            ("words.digit_term", words.digit_term.unwrap_or(f64::INFINITY)),
            ("floats.entrywise", floats.entrywise),
            ("floats.horner", floats.horner),
            ("floats.multiply_add", floats.multiply_add),
        ];
        entries.extend(others.map(|(name, time)| (name.to_owned(), time)));
        entries
    }

    /// The kernels on residues of this width, modulo the ring's `own` modulus or else other primes.
    pub fn lanes(&self, width: Width, own: Option<u64>) -> LaneCosts {
        match (width, own) {
            (Width::Narrow, Some(..0x8000)) => {
                LaneCosts { multiply_add: self.short_multiply_add, ..self.narrow }
            }
            (Width::Narrow, _) => self.narrow,
            (Width::Wide, _) => self.wide,
            (Width::Full, Some(p)) if p as u32 == 1 => self.proth,
            (Width::Full, Some(p)) if p >> 62 == 0 => self.roomy,
            (Width::Full, _) => self.full,
        }
    }
}

/// The kernels on words over GF(2). Which multiplier a back end has depends on the processor.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct CarrylessCosts {
    /// One of many products of two words.
    pub product: f64,
    /// One level of an additive transform, with its share of the change of basis.
    pub level: f64,
}

impl CarrylessCosts {
    /// The row of this multiplier.
    pub fn of(multiplier: Carryless) -> Self {
        match multiplier.products_at_once() {
            0 => Self { product: 13.5, level: 6.8 },
            1 => Self { product: 0.84, level: 0.8 },
            _ => Self { product: 0.42, level: 0.43 },
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_estimate_of_avx512_is_above_that_of_avx2() {
        for row in [AVX512, AVX512_WITHOUT_IFMA] {
            for ((name, own), (_, other)) in row.entries().into_iter().zip(AVX2.entries()) {
                assert!(own <= other, "{name}");
            }
        }
    }
}
