//! The ways from residues modulo a word to planes: as they are, or modulo a few primes.

mod narrow;
mod wide;

use std::{ops::Range, sync::Arc};

use fastpoly_simd::unstable::{Channel, Line, Width};

use self::{narrow::NarrowPlanes, wide::WidePlanes};
use super::{linear::Linear, planes::Planes};
use crate::Simd;

/// One plane, modulo the ring's own modulus.
#[derive(Debug)]
pub(crate) struct OwnPlane(Linear);

impl OwnPlane {
    pub(crate) fn new(channel: Channel) -> Self {
        Self(Linear::identity(channel))
    }

    pub(crate) fn channel(&self) -> &Channel {
        self.0.channel()
    }
}

impl Planes<u64> for OwnPlane {
    fn channels(&self) -> &[Channel] {
        std::slice::from_ref(self.channel())
    }

    fn linear(&self) -> Option<&Linear> {
        Some(&self.0)
    }

    fn encode(&self, elements: &[u64], plane: &mut [Line], lines: Range<usize>) {
        self.channel().encode(elements, self.channel().p() - 1, &mut plane[lines]);
    }

    fn decode(&self, plane: &[Line], positions: Range<usize>, len: usize, elements: &mut Vec<u64>) {
        let known = elements.len();
        elements.resize(known + positions.len(), 0);
        self.channel().decode(
            plane,
            positions.start,
            self.channel().inverse_of_len(len),
            &mut elements[known..],
        );
    }
}

/// The planes of Z/n modulo these primes. No sum of products of words needs more than five wide ones.
pub(crate) fn word_planes(n: u64, channels: Vec<Channel>, simd: Simd) -> Arc<dyn Planes<u64>> {
    match (channels[0].width(), channels.len()) {
        (Width::Narrow, _) => Arc::new(NarrowPlanes::new(n, channels, simd)),
        (_, 1) => Arc::new(WidePlanes::<1>::new(n, channels, simd)),
        (_, 2) => Arc::new(WidePlanes::<2>::new(n, channels, simd)),
        (_, 3) => Arc::new(WidePlanes::<3>::new(n, channels, simd)),
        (_, 4) => Arc::new(WidePlanes::<4>::new(n, channels, simd)),
        (_, 5) => Arc::new(WidePlanes::<5>::new(n, channels, simd)),
        _ => unreachable!("too many primes for a word"),
    }
}

#[cfg(test)]
mod tests {
    use fastpoly_simd::unstable::{Arithmetic, Buffer};

    use super::*;
    use crate::{
        BigInt, Ring, Zn,
        rns::primes::{NARROW, WIDE},
    };

    /// Signed multiples of `a · b`, up to the largest that the primes are meant to hold. No sum of so
    /// many products fits in a test, so the planes are scaled.
    #[test]
    fn every_number_of_primes_up_to_its_bound() {
        let systems =
            (1..=9).map(|count| (&NARROW[1], count)).chain((1..=5).map(|count| (&WIDE, count)));
        for ((family, count), simd) in
            systems.flat_map(|s| Simd::available().map(move |simd| (s, simd)))
        {
            let channels = family.channels(count, simd);
            let room = channels.iter().map(|channel| (channel.p() as f64).log2()).sum::<f64>()
                - family.margin();
            for n in [
                2,
                3329,
                (1 << 31) - 1,
                1 << 32,
                (1 << 32) + 15,
                (1 << 60) - 93,
                1 << 63,
                u64::MAX - 58,
                u64::MAX,
            ] {
                let spare = room - 2.0 * ((n - 1) as f64).log2();
                if spare < 0.0 {
                    continue;
                }
                // The greatest multiple that is allowed, to three digits.
                let multiple =
                    BigInt::from((spare.fract().exp2() * 1024.0) as u64) << spare as u64 >> 10u8;
                let (ring, planes) = (Zn::new(n).unwrap(), word_planes(n, channels.clone(), simd));
                let a = [ring.random_elements(1100, 1), vec![n - 1, 0, 1, n / 2]].concat();
                let size = a.len().div_ceil(channels[0].per_line());
                for sign in [1, -1] {
                    let mut lines = Buffer::dirty(count * size);
                    planes.encode(&a, &mut lines, 0..size);
                    for (channel, plane) in channels.iter().zip(lines.chunks_mut(size)) {
                        let mut reduced = Buffer::dirty(size);
                        channel.scaled(&mut reduced, 1, plane);
                        assert!(reduced[..] == *plane, "a plane of {n} is not reduced");
                        let prime = Zn::new(channel.p()).unwrap();
                        let copy = Buffer::copy_of(plane);
                        channel.mul(plane, &copy);
                        channel.scale(plane, prime.big_int(&(&multiple * sign)));
                    }
                    let mut found = Vec::new();
                    planes.decode(&lines, 3..a.len(), 1, &mut found);
                    let factor = ring.big_int(&(&multiple * sign));
                    let expected = a[3..].iter().map(|a| ring.mul(&ring.mul(a, a), &factor));
                    assert!(
                        found.into_iter().eq(expected),
                        "{count} {:?} for {n} on {simd}",
                        family.width
                    );
                }
            }
        }
    }
}
