use super::{MODULI, for_each_case};
use crate::Arithmetic;
use crate::{Line, Width};

const LEN: usize = 96;

#[test]
fn arithmetic_on_planes() {
    for_each_case(MODULI, |t| {
        let [a, b, c, d] = [LEN; 4].map(|len| t.residues(len));
        let (f, [pb, pc, pd]) = (&t.channel, [&b, &c, &d].map(|words| t.plane(words)));
        let after = |kernel: &dyn Fn(&mut [Line])| {
            let mut plane = t.plane(&a);
            kernel(&mut plane);
            plane
        };
        let (x, y) = (c[0], d[0]);
        t.assert_holds(&after(&|a| f.add(a, &pb)), |k| t.add(a[k], b[k]));
        t.assert_holds(&after(&|a| f.sub(a, &pb)), |k| t.add(a[k], f.p() - b[k]));
        t.assert_holds(&after(&|a| f.mul(a, &pb)), |k| t.dot([(a[k], b[k])]));
        t.assert_holds(&after(&|a| f.product(a, &pb, &pc)), |k| t.dot([(b[k], c[k])]));
        let sum = after(&|a| f.add_product(a, &pb, &pc));
        t.assert_holds(&sum, |k| t.add(a[k], t.dot([(b[k], c[k])])));
        let sum = after(&|out| f.sum_of_products(out, [&t.plane(&a), &pb], [&pc, &pd]));
        t.assert_holds(&sum, |k| t.dot([(a[k], b[k]), (c[k], d[k])]));
        t.assert_holds(&after(&|a| f.add_constant(a, x)), |k| t.add(a[k], f.to_montgomery(x)));
        t.assert_holds(&after(&|a| f.scale(a, x)), |k| t.mul(a[k], x));
        t.assert_holds(&after(&|a| f.scaled(a, x, &pb)), |k| t.mul(b[k], x));
        let sum = after(&|a| f.combine(a, x, &pb, y, &pc));
        t.assert_holds(&sum, |k| t.add(t.mul(x, b[k]), t.mul(y, c[k])));
    });
}

#[test]
fn siblings() {
    for_each_case(MODULI, |t| {
        let [parents, children, nodes] = [LEN / 2, LEN, LEN].map(|len| t.residues(len));
        let (f, mut half, mut whole) = (&t.channel, t.dirty(LEN / 2), t.dirty(LEN));
        f.multiply_siblings(&mut half, &t.plane(&nodes));
        t.assert_holds(&half, |k| t.dot([(nodes[2 * k], nodes[2 * k + 1])]));
        f.cross_siblings(&mut half, &t.plane(&children), &t.plane(&nodes));
        t.assert_holds(&half, |k| t.dot([2 * k, 2 * k + 1].map(|i| (children[i], nodes[i ^ 1]))));
        f.spread_to_siblings(&mut whole, &t.plane(&parents), &t.plane(&nodes));
        t.assert_holds(&whole, |k| t.dot([(parents[k / 2], nodes[k ^ 1])]));
        let mut other = t.dirty(LEN / 2);
        f.split_siblings(&mut half, &mut other, &t.plane(&nodes));
        t.assert_holds(&half, |k| nodes[2 * k]);
        t.assert_holds(&other, |k| nodes[2 * k + 1]);
    });
}

#[test]
fn arithmetic_on_words() {
    for_each_case(MODULI, |t| {
        for len in [1, 7, 16, 35, 150] {
            let [a, b, c, coeffs] = [len, len, len, len % 7].map(|len| t.residues(len));
            let after = |kernel: &dyn Fn(&mut [u64])| {
                let mut words = a.clone();
                kernel(&mut words);
                words
            };
            let (f, x) = (&t.channel, c[0]);
            t.assert_words(&after(&|a| f.mul_words(a, &b)), |k| t.mul(a[k], b[k]));
            let sum = after(&|a| f.mul_add_words(a, &b, &c));
            t.assert_words(&sum, |k| t.add(t.mul(a[k], b[k]), c[k]));
            t.assert_words(&after(&|a| f.scale_words(a, x)), |k| t.mul(a[k], x));
            let sum = after(&|a| f.add_scaled_words(a, x, &b));
            t.assert_words(&sum, |k| t.add(a[k], t.mul(x, b[k])));
            let values = after(&|values| f.horner_words(&coeffs, &b, values));
            t.assert_words(&values, |k| t.horner(coeffs.iter().copied(), b[k]));
        }
    });
}

#[test]
fn encoding_reduces_and_pads() {
    for_each_case(MODULI, |t| {
        let largest = if t.channel.width() == Width::Narrow { u32::MAX.into() } else { u64::MAX };
        for max in [t.channel.p() - 1, largest.min((1 << 52) - 1), largest] {
            for len in [0, 1, 16, 37, LEN] {
                let word = |k| if k % 3 == 0 { max } else { t.word() % max };
                let words: Vec<_> = (0..len).map(word).collect();
                let mut plane = t.dirty(LEN);
                t.channel.encode(&words, max, &mut plane);
                t.assert_holds(&plane, |k| words.get(k).map_or(0, |&w| t.channel.to_montgomery(w)));
            }
        }
    });
}

#[test]
fn decoding_takes_any_range_of_an_unreduced_plane() {
    for_each_case(MODULI, |t| {
        let (mut entries, c) = (t.residues(LEN), t.residues(1)[0]);
        if t.channel.width() != Width::Full {
            entries.iter_mut().step_by(3).for_each(|entry| *entry += t.channel.p());
        }
        for (start, len) in [(0, 0), (0, LEN), (1, 2), (3, 70), (16, 17), (LEN - 1, 1), (LEN, 0)] {
            let mut words = vec![u64::MAX; len];
            t.channel.decode(&t.plane(&entries), start, c, &mut words);
            t.assert_words(&words, |k| t.dot([(entries[start + k], c)]));
        }
    });
}
