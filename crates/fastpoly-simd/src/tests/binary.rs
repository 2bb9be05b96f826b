//! The planes of binary rings on each multiplier, against arithmetic bit by bit.

use crate::{
    Arithmetic, BinaryChannel, BinaryModulus, Carryless, FourWords, Line, LongModulus, Packed,
};

/// The entries of a plane.
const LEN: usize = 64;

/// GF(2)[t] modulo t^degree + tail, with its channel.
#[derive(Clone, Copy)]
struct Case {
    degree: usize,
    tail: FourWords,
    channel: BinaryChannel,
}

fn add(a: FourWords, b: FourWords) -> FourWords {
    std::array::from_fn(|i| a[i] ^ b[i])
}

fn bit(a: FourWords, i: usize) -> bool {
    a[i / 64] >> (i % 64) & 1 == 1
}

fn below(degree: usize, a: FourWords) -> FourWords {
    std::array::from_fn(|i| {
        a[i] & u64::MAX.unbounded_shr((64 * i + 64).saturating_sub(degree) as u32)
    })
}

fn short([low, high, ..]: FourWords) -> u128 {
    u128::from(high) << 64 | u128::from(low)
}

/// Both sides of each change in the number of words, with a tail in one word and with a dense one.
fn cases() -> impl Iterator<Item = Case> {
    let rings = [9, 32, 33, 64, 65, 128, 129, 192, 193, 255, 256].into_iter().flat_map(|degree| {
        [[u64::MAX - 4, 0, 0, 0], [0x9e37_79b9_7f4a_7c15; 4]]
            .map(|tail| (degree, below(degree, tail)))
    });
    rings.flat_map(|(degree, tail)| {
        Carryless::available().map(move |multiplier| {
            let channel = match degree {
                ..=128 => {
                    BinaryChannel::Short(BinaryModulus::new(degree as u32, short(tail), multiplier))
                }
                _ => BinaryChannel::Long(LongModulus::new(degree as u32, tail, multiplier)),
            };
            Case { degree, tail, channel }
        })
    })
}

impl Case {
    fn mul(&self, a: FourWords, b: FourWords) -> FourWords {
        (0..self.degree).rev().fold([0; 4], |sum, i| {
            let doubled =
                std::array::from_fn(|k| sum[k] << 1 | if k > 0 { sum[k - 1] >> 63 } else { 0 });
            let wrapped = if bit(sum, self.degree - 1) { self.tail } else { [0; 4] };
            add(add(below(self.degree, doubled), wrapped), if bit(b, i) { a } else { [0; 4] })
        })
    }

    /// The greatest element, and then random ones.
    fn draw(&self, count: usize, mut state: u64) -> Vec<FourWords> {
        let mut word = |_| {
            state = (state ^ state >> 31).wrapping_mul(0xbf58_476d_1ce4_e5b9).wrapping_add(1);
            state
        };
        let element = |k| {
            below(self.degree, if k == 0 { [u64::MAX; 4] } else { std::array::from_fn(&mut word) })
        };
        (0..count).map(element).collect()
    }

    fn plane(&self, elements: impl IntoIterator<Item = FourWords>) -> Vec<Line> {
        let elements: Vec<_> = elements.into_iter().collect();
        let mut plane = vec![Line([u64::MAX; 8]); elements.len() / self.channel.per_line()];
        match self.channel {
            BinaryChannel::Short(_) => {
                self.channel.encode(&Vec::from_iter(elements.into_iter().map(short)), &mut plane)
            }
            BinaryChannel::Long(_) => self.channel.encode(&elements, &mut plane),
        }
        plane
    }

    #[track_caller]
    fn assert_holds(&self, plane: &[Line], entry: impl Fn(usize) -> FourWords) {
        let expected = self.plane((0..plane.len() * self.channel.per_line()).map(entry));
        assert!(plane == expected, "{:?}", self.channel);
    }
}

#[test]
fn entrywise_products_and_siblings() {
    for t in cases() {
        let ([a, b], f) = ([1, 2].map(|seed| t.draw(LEN, seed)), t.channel);
        let (pa, pb) = (t.plane(a.clone()), t.plane(b.clone()));
        let (mut out, mut half) = (pa.clone(), pa[..pa.len() / 2].to_vec());
        f.add_product(&mut out, &pa, &pb);
        t.assert_holds(&out, |k| add(a[k], t.mul(a[k], b[k])));
        f.spread_to_siblings(&mut out, &half, &pb);
        t.assert_holds(&out, |k| t.mul(a[k / 2], b[k ^ 1]));
        f.cross_siblings(&mut half, &pa, &pb);
        t.assert_holds(&half, |k| {
            add(t.mul(a[2 * k], b[2 * k + 1]), t.mul(a[2 * k + 1], b[2 * k]))
        });
    }
}

#[test]
fn bilinear_forms() {
    for t in cases() {
        // A matrix of three rows and two columns, and then the two vectors.
        let entries: Vec<_> = (0..11).map(|seed| t.draw(16, seed)).collect();
        let planes: Vec<_> = entries.iter().map(|entry| t.plane(entry.clone())).collect();
        let (mut form, planes) =
            (planes[0].clone(), Vec::from_iter(planes.iter().map(Vec::as_slice)));
        let matrix = Packed::new(&t.channel, 3, 2, |e| planes[e]);
        t.channel.forms(&mut [&mut form], Some(&planes[6..9]), &[matrix], &planes[9..]);
        let term = |e: usize, k: usize| {
            t.mul(t.mul(entries[6 + e / 2][k], entries[e][k]), entries[9 + e % 2][k])
        };
        t.assert_holds(&form, |k| (0..6).map(|e| term(e, k)).fold([0; 4], add));
    }
}

#[test]
fn extensions_follow_their_butterflies() {
    for (t, width) in cases().flat_map(|t| [1, 2, 16].map(|width| (t, width))) {
        let (twiddles, mut values) = (t.draw(2 * LEN, 1), t.draw(LEN, 2));
        let table = match t.channel {
            BinaryChannel::Short(_) => {
                t.channel.node_table(&Vec::from_iter(twiddles.iter().copied().map(short)))
            }
            BinaryChannel::Long(_) => t.channel.node_table(&twiddles),
        };
        let mut plane = t.plane(values.clone());
        t.channel.extend(&table, &mut plane, width, [3, 2], false);
        let sizes = (width.ilog2() + 1..=LEN.ilog2()).map(|log| 1 << log);
        for (size, block) in
            sizes.clone().map(|size| (size, 3)).chain(sizes.rev().map(|size| (size, 2)))
        {
            for k in (0..LEN).filter(|k| k % size < size / 2) {
                let (w, x, y) =
                    (twiddles[(block * LEN + k) / size], values[k], values[k + size / 2]);
                values[k] = add(x, t.mul(w, if block == 3 { add(x, y) } else { y }));
                values[k + size / 2] = add(y, if block == 3 { x } else { values[k] });
            }
        }
        t.assert_holds(&plane, |k| values[k]);
    }
}
