//! The plain product modulo a number so small that a lane holds two terms.

use bytemuck::{Zeroable, cast_slice};

use super::tile::{Broadcast, times_strip};
#[cfg(target_arch = "aarch64")]
use crate::lanes::arm::{self, Narrow, Neon as Cpu, Short};
#[cfg(target_arch = "x86_64")]
use crate::lanes::x86::{Avx2 as Cpu, Narrow, Short};
use crate::{
    Buffer, Channel, Line,
    entrywise::{vectors, vectors_mut},
    lanes::Engine,
};

/// Enters the instruction set of the [`Short`] lanes.
macro_rules! enter_short {
    ($cpu:expr, $work:expr $(,)?) => {{
        #[cfg(target_arch = "x86_64")]
        crate::enter!(Avx2, $cpu, $work);
        #[cfg(target_arch = "aarch64")]
        crate::enter!(Neon, $cpu, $work);
    }};
}

/// The strips in a line. A strip is two vectors.
const STRIPS: usize = if cfg!(target_arch = "x86_64") { 1 } else { 2 };

impl Channel {
    /// The proof that [`Channel::short_matmul`] needs, if that serves this channel.
    pub(super) fn short_lanes(&self) -> Option<Cpu> {
        match self.engine {
            #[cfg(target_arch = "x86_64")]
            // AVX-512 has no such lanes of its own, and these read the same planes.
            Engine::X86(_) if self.p() >> Short::BITS == 0 => Cpu::detect(),
            #[cfg(target_arch = "aarch64")]
            Engine::Arm(arm::Engine::Narrow(cpu)) if self.p() >> Short::BITS == 0 => Some(cpu),
            _ => None,
        }
    }

    /// As [`Channel::matmul`].
    pub(super) fn short_matmul(
        &self,
        cpu: Cpu,
        c: &mut [Line],
        a: &[Line],
        b: &[Line],
        inner: usize,
    ) {
        let (width, radix_inverse) =
            (b.len() / inner * STRIPS, self.modulus.constant(self.from_montgomery(1)));
        let rows = c.len() * STRIPS / width;
        let (mut left, mut strip) =
            (Buffer::dirty(a.len().div_ceil(2)), Buffer::dirty(inner.div_ceil(2 * STRIPS)));
        enter_short!(
            cpu,
            #[inline(always)]
            || {
                let lanes = Narrow::new(cpu, &self.modulus);
                let sums = Short::new(lanes, radix_inverse);
                let left = &mut vectors_mut(lanes, &mut left)[..a.len() * STRIPS];
                for (pairs, entries) in left.iter_mut().zip(vectors(lanes, a).as_chunks().0) {
                    *pairs = sums.along(*entries);
                }
                let (left, b) = (cast_slice::<_, u32>(left), vectors(lanes, b).as_chunks::<2>().0);
                let strip = vectors_mut(lanes, &mut strip).as_chunks_mut::<2>().0;
                let strip = &mut strip[..inner.div_ceil(2)];
                let c = vectors_mut(lanes, c).as_chunks_mut::<2>().0;
                for col in 0..width {
                    for (packed, rows) in strip.iter_mut().zip(b.chunks(2 * width)) {
                        // A last term alone is paired with zero.
                        let (upper, lower) = (
                            rows[col],
                            rows.get(width + col).copied().unwrap_or(Zeroable::zeroed()),
                        );
                        *packed =
                            [sums.across(upper[0], lower[0]), sums.across(upper[1], lower[1])];
                    }
                    times_strip::<_, _, Broadcast, 4, 2>(
                        sums,
                        left,
                        (rows, left.len() / rows),
                        strip,
                        #[inline(always)]
                        |top, tile| {
                            for (i, row) in tile.iter().enumerate() {
                                c[(top + i) * width + col] = *row;
                            }
                        },
                    );
                }
            },
        );
    }
}
