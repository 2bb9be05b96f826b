use super::{Case, MODULI, for_each_case};
use crate::Line;
use crate::{Arithmetic, Packed};

/// The residues in each entry of a matrix of planes.
const POINTS: usize = 32;

/// `count` planes, as words and as lines.
fn planes(t: &mut Case, count: usize) -> (Vec<Vec<u64>>, Vec<Vec<Line>>) {
    let words: Vec<_> = t.residues(count * POINTS).chunks(POINTS).map(<[u64]>::to_vec).collect();
    let lines = words.iter().map(|words| t.plane(words)).collect();
    (words, lines)
}

fn slices(planes: &[Vec<Line>]) -> Vec<&[Line]> {
    planes.iter().map(Vec::as_slice).collect()
}

fn slices_mut(planes: &mut [Vec<Line>]) -> Vec<&mut [Line]> {
    planes.iter_mut().map(Vec::as_mut_slice).collect()
}

#[test]
fn plain_products() {
    for_each_case(MODULI, |t| {
        let inners = (1..=19).map(|inner| (5, inner, 1));
        for (rows, inner, width) in
            inners.chain([(1, 1, 1), (13, 16, 3), (8, 67, 2), (4, 1601, 1), (131, 130, 1)])
        {
            let cols = width * t.channel.per_line();
            let (a, b) = (t.residues(rows * inner), t.residues(inner * cols));
            let left: Vec<_> = a.chunks(inner).flat_map(|row| t.plane(row)).collect();
            let mut c = t.dirty(rows * cols);
            t.channel.matmul(&mut c, &left, &t.plane(&b), inner, width);
            let term = |e: usize, k| (a[e / cols * inner + k], b[k * cols + e % cols]);
            t.assert_holds(&c, |e| t.dot((0..inner).map(|k| term(e, k))));
        }
    });
}

#[test]
fn combinations_of_rows() {
    for_each_case(MODULI, |t| {
        for (count, len) in [(1, 16), (2, 80), (3, 64), (5, 144), (9, 32), (40, 80)] {
            let (weights, rows) = (t.residues(count), t.residues(count * len));
            let mut out = t.dirty(len);
            t.channel.combine_rows(&mut out, &weights, &t.plane(&rows));
            t.assert_holds(&out, |k| t.dot((0..count).map(|i| (weights[i], rows[i * len + k]))));
        }
    });
}

#[test]
fn pointwise_products() {
    for_each_case(MODULI, |t| {
        for (rows, inner, cols) in [(1, 1, 1), (2, 2, 2), (3, 9, 5), (5, 16, 3), (2, 70, 9)] {
            let ((a, left), (b, right)) = (planes(t, rows * inner), planes(t, inner * cols));
            let mut c = vec![t.dirty(POINTS); rows * cols];
            let (left, right) = (slices(&left), slices(&right));
            t.channel.matmul_pointwise(&mut slices_mut(&mut c), &left, &right, inner);
            for (e, entry) in c.iter().enumerate() {
                let (row, column) = (&a[e / cols * inner..], &b[e % cols * inner..]);
                t.assert_holds(entry, |x| t.dot((0..inner).map(|k| (row[k][x], column[k][x]))));
            }
        }
    });
}

#[test]
fn linear_forms() {
    for_each_case(MODULI, |t| {
        for (rows, inner, count) in [(1, 1, 1), (5, 20, 3), (2, 70, 9)] {
            let ((a, entries), (b, right)) = (planes(t, rows * inner), planes(t, count * inner));
            let matrix = Packed::new(&t.channel, rows, inner, |e| entries[e].clone());
            let mut c = vec![t.dirty(POINTS); count * rows];
            matrix.apply(&t.channel, &mut slices_mut(&mut c), &slices(&right));
            for (e, entry) in c.iter().enumerate() {
                let (row, column) = (&a[e % rows * inner..], &b[e / rows * inner..]);
                t.assert_holds(entry, |x| t.dot((0..inner).map(|k| (row[k][x], column[k][x]))));
            }
        }
    });
}

#[test]
fn bilinear_forms() {
    for_each_case(MODULI, |t| {
        let shapes = [(1, 1, 1, 1), (2, 3, 2, 2), (7, 10, 2, 1), (11, 17, 2, 5), (3, 41, 1, 4)];
        for (rows, inner, count, pairs) in shapes {
            let (a, entries) = planes(t, count * rows * inner);
            let ((u, left), (b, right)) = (planes(t, pairs * rows), planes(t, pairs * inner));
            let pack = |entries: &[Vec<Line>]| {
                Packed::new(&t.channel, rows, inner, |e| entries[e].clone())
            };
            let matrices: Vec<_> = entries.chunks(rows * inner).map(pack).collect();
            let mut c = vec![t.dirty(POINTS); pairs * count];
            let (left, right) = (slices(&left), slices(&right));
            t.channel.forms(&mut slices_mut(&mut c), Some(&left), &matrices, &right);
            for (e, form) in c.iter().enumerate() {
                let (u, b) = (&u[e / count * rows..], &b[e / count * inner..]);
                let a = &a[e % count * rows * inner..];
                let row =
                    |i: usize, x: usize| t.dot((0..inner).map(|k| (a[i * inner + k][x], b[k][x])));
                t.assert_holds(form, |x| t.dot((0..rows).map(|i| (u[i][x], row(i, x)))));
            }
        }
    });
}
