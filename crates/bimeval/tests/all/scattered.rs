//! Interpolation at any points, and vanishing polynomials, against dense elimination.

use std::sync::atomic::{AtomicUsize, Ordering};

use bimeval::{
    BigZn, BinaryField, Error, Extension, Integers, MPoly, Poly, Rationals, Reals, Ring, Zn,
    evaluate, interpolate_shape,
    unstable::{WHOLE_PROBLEM, interpolate_shape_with_progress, vanish_with_progress},
    vanish,
};

use crate::{
    patterns::{listed, random_axes},
    words::{NTT_PRIME, on_each_back_end, random_points, slices},
};

type Vector<R> = Vec<<R as Ring>::Elem>;

/// For each column in turn: `None` if it is independent of those before it, and else the relation in
/// which it has the factor one.
fn eliminate<R: Ring>(ring: &R, columns: Vec<Vector<R>>) -> Vec<Option<Vector<R>>> {
    let (count, mut echelon) = (columns.len(), Vec::<(usize, Vector<R>)>::new());
    let reduce = |(k, mut cells): (usize, Vector<R>)| {
        let height = cells.len();
        cells.extend((0..count).map(|j| ring.int((j == k).into())));
        for (at, earlier) in &echelon {
            let factor = ring.mul(&cells[*at], &ring.inv(&earlier[*at]).unwrap());
            cells
                .iter_mut()
                .zip(earlier)
                .for_each(|(a, b)| *a = ring.sub(a, &ring.mul(&factor, b)));
        }
        let Some(at) = cells[..height].iter().position(|cell| !ring.is_zero(cell)) else {
            return Some(cells.split_off(height));
        };
        echelon.push((at, cells));
        None
    };
    columns.into_iter().enumerate().map(reduce).collect()
}

/// The coefficients of total degree below s of the term xⁱyʲ about each point.
fn expansions<R: Ring>(
    ring: &R,
    [i, j]: [usize; 2],
    points: &[Vector<R>],
    orders: &[usize],
) -> Vector<R> {
    let about = |(k, &s): (usize, &usize)| {
        let [x, y] = [(0, i), (1, j)].map(|(axis, exponent)| {
            let linear = Poly::new(ring, [points[axis][k].clone(), ring.one()]);
            linear.pow(exponent as u64).unwrap().truncated(s).padded_coeffs(s).unwrap()
        });
        (0..s)
            .flat_map(|a| (0..s - a).map(move |b| (a, b)))
            .map(|(a, b)| ring.mul(&x[a], &y[b]))
            .collect::<Vec<_>>()
    };
    orders.iter().enumerate().flat_map(about).collect()
}

/// Compares existence, uniqueness and value, and returns which of the three outcomes it was.
#[track_caller]
fn check_shape<R: Ring>(
    ring: &R,
    points: &[Vector<R>],
    values: &[R::Elem],
    shape: [usize; 2],
) -> usize {
    let term = |k: usize| {
        let at = |(x, y)| {
            ring.mul(&ring.pow(x, (k / shape[1]) as u64), &ring.pow(y, (k % shape[1]) as u64))
        };
        points[0].iter().zip(&points[1]).map(at).collect()
    };
    let targets = values.iter().map(|z| ring.neg(z)).collect();
    let mut relations =
        eliminate(ring, (0..shape[0] * shape[1]).map(term).chain([targets]).collect());
    let (solution, kernel) = (relations.pop().unwrap(), relations.iter().flatten().count());
    match (interpolate_shape(ring, &slices(points), values, &shape), solution) {
        (Err(Error::NoSolution { .. } | Error::ConflictingValues { .. }), None) => 0,
        (Ok(p), Some(mut coeffs)) if kernel == 0 => {
            coeffs.pop();
            assert!(p == MPoly::new(ring, &shape, coeffs).unwrap(), "{shape:?} in {ring:?}");
            1
        }
        (Err(Error::ManySolutions { dimension, .. }), Some(_)) if dimension == kernel => 2,
        (found, solution) => {
            panic!("{shape:?} in {ring:?}: {found:?}, not {solution:?} and {kernel}")
        }
    }
}

#[track_caller]
fn check_vanish<R: Ring>(ring: &R, points: &[Vector<R>], orders: &[usize], weights: [u32; 2]) {
    let count: usize = orders.iter().map(|s| s * (s + 1) / 2).sum();
    let mut terms: Vec<_> = (0..=count).flat_map(|i| (0..=count).map(move |j| [i, j])).collect();
    let [a, b] = weights.map(|w| w as usize);
    terms.sort_by_key(|&[i, j]| (a * i + b * j, if a > b { i } else { j }));
    let columns = terms[..=count].iter().map(|&term| expansions(ring, term, points, orders));
    let least = eliminate(ring, columns.collect()).into_iter().flatten().next().unwrap();
    let mut expected = MPoly::new(ring, &[1, 1], [ring.zero()]).unwrap();
    terms.iter().zip(least).for_each(|(term, c)| expected.set_coeff(term, c).unwrap());
    let found = vanish(ring, &slices(points), orders, weights).unwrap();
    assert!(found == expected, "weights {weights:?} in {ring:?}: {found}, not {expected}");
}

/// Points that are random; in few columns; on a line; on a parabola; and half on a horizontal line.
fn patterns<R: Ring>(ring: &R, [xs, ys]: [Vector<R>; 2]) -> Vec<Vec<Vector<R>>> {
    let each = |f: &dyn Fn(usize) -> R::Elem| (0..xs.len()).map(f).collect::<Vec<_>>();
    vec![
        vec![each(&|k| xs[k % 7 % xs.len()].clone()), ys.clone()],
        vec![xs.clone(), each(&|k| ring.add(&xs[k], &ys[0]))],
        vec![each(&|k| ring.mul(&ys[k], &ys[k])), ys.clone()],
        vec![xs.clone(), each(&|k| ys[k % 2 * k].clone())],
        vec![xs.clone(), ys.clone()],
    ]
}

fn random_patterns<R: Ring>(ring: &R, count: usize) -> Vec<Vec<Vector<R>>> {
    patterns(ring, [1, 2].map(|seed| ring.random_elements(count, seed)))
}

/// The values of a polynomial of the `shape`, the same with one wrong, and a lone one among zeros.
fn check_values<R: Ring>(ring: &R, points: &[Vector<R>], shape: [usize; 2]) -> [usize; 3] {
    let coeffs = (0..shape[0] * shape[1]).map(|k| ring.int((k * k % 11) as i64 - 4));
    let right = evaluate(&MPoly::new(ring, &shape, coeffs).unwrap(), &slices(points)).unwrap();
    let (mut wrong, mut lone) = (right.clone(), vec![ring.zero(); right.len()]);
    (wrong[0], lone[right.len() / 2]) = (ring.add(&right[0], &ring.one()), ring.one());
    [right, wrong, lone].map(|values| check_shape(ring, points, &values, shape))
}

#[test]
fn outcomes_agree_with_elimination() {
    let mut seen = [0; 3];
    for ring in [2, 3, 11, 101, NTT_PRIME].map(|q| Zn::new(q).unwrap()) {
        for (shape, count) in
            [([1, 1], 3), ([2, 2], 4), ([7, 1], 7), ([3, 6], 17), ([9, 8], 72), ([5, 7], 150)]
        {
            for points in random_patterns(&ring, count) {
                check_values(&ring, &points, shape).iter().for_each(|&outcome| seen[outcome] += 1);
            }
        }
    }
    // More conditions than one leaf takes.
    for ring in [19, NTT_PRIME].map(|q| Zn::new(q).unwrap()) {
        for points in random_patterns(&ring, 290) {
            let values = ring.random_elements(290, 3);
            let polynomial =
                evaluate(&MPoly::random(&ring, &[17, 16], 1).unwrap(), &slices(&points)).unwrap();
            seen[check_shape(
                &ring,
                &points,
                if ring.modulus() == 19 { &polynomial } else { &values },
                [17, 18],
            )] += 1;
        }
    }
    assert!(seen.iter().all(|&count| count > 50), "{seen:?}");
}

#[test]
fn any_field() {
    fn over<R: Ring>(ring: &R) {
        for points in random_patterns(ring, 24) {
            check_values(ring, &points, [4, 6]);
            check_vanish(ring, &points, &[1, 2, 0].repeat(8), [2, 1]);
        }
    }
    over(&BigZn::bn254());
    over(&BinaryField::of_degree(8).unwrap());
    over(&Extension::of_degree(&Zn::new(3).unwrap(), 2).unwrap());
}

#[test]
fn fractions_are_lifted_from_primes() {
    let ring = &Rationals;
    let fraction = |a: i64, b: i64| ring.mul(&ring.int(a), &ring.inv(&ring.int(b)).unwrap());
    let coordinate =
        |step: i64| (0..12).map(|k| fraction(k * k * step % 31 - k, 1 + k % 3)).collect();
    for points in patterns(ring, [coordinate(5), coordinate(7)]) {
        for shape in [[4, 3], [2, 3], [4, 4]] {
            check_values(ring, &points, shape);
        }
        check_vanish(ring, &points, &[1, 2, 1].repeat(4), [1, 1]);
    }
}

#[test]
fn integers_get_integer_answers() {
    let points = [[0, 1, 3, 4], [1, 5, 2, 9]].map(|c| c.map(|n| Integers.int(n)).to_vec());
    let p = MPoly::random(&Integers, &[2, 2], 1).unwrap();
    let mut values = evaluate(&p, &slices(&points)).unwrap();
    assert_eq!(interpolate_shape(&Integers, &slices(&points), &values, &[2, 2]).unwrap(), p);
    values[0] += 1;
    let error = interpolate_shape(&Integers, &slices(&points), &values, &[2, 2]).unwrap_err();
    assert!(matches!(error, Error::NotIntegral { .. }));

    let gaussian =
        Extension::new(&Poly::new(&Integers, [1, 0, 1].map(|c| Integers.int(c)))).unwrap();
    let (xs, ys) = ([gaussian.zero(), gaussian.int(2)], [gaussian.zero(), gaussian.generator()]);
    let line = vanish(&gaussian, &[&xs, &ys], &[1, 1], [1, 1]).unwrap();
    assert_eq!(line.coeffs()[1..3], [gaussian.int(2), gaussian.neg(&gaussian.generator())]);
}

#[test]
fn the_least_polynomial_agrees_with_elimination() {
    for ring in [2, 3, 13, NTT_PRIME].map(|q| Zn::new(q).unwrap()) {
        for (orders, weights) in [
            (vec![1; 90], [1, 1]),
            (vec![3; 14], [1, 4]),
            (vec![12, 2], [3, 2]),
            ([0, 4, 1].repeat(6), [1, 1]),
        ] {
            for points in random_patterns(&ring, orders.len()) {
                check_vanish(&ring, &points, &orders, weights);
            }
        }
        check_vanish(&ring, &[vec![], vec![]], &[], [1, 1]);
    }
    // More conditions than one leaf takes: at several x, and at one.
    let ring = Zn::new(5).unwrap();
    check_vanish(&ring, &[vec![0, 1, 1, 3, 4], vec![2, 2, 3, 0, 1]], &[11, 10, 9, 10, 9], [1, 2]);
    check_vanish(&ring, &[vec![2, 2], vec![1, 3]], &[19, 12], [1, 1]);
}

#[test]
fn a_large_polynomial_comes_back_on_each_back_end() {
    for ring in [NTT_PRIME, (1 << 60) - 93].into_iter().flat_map(on_each_back_end) {
        let (p, points) =
            (MPoly::random(&ring, &[24, 70], 1).unwrap(), random_points(&ring, 2, 2000));
        let (values, reported) = (evaluate(&p, &slices(&points)).unwrap(), AtomicUsize::new(0));
        let progress = &|done| _ = reported.fetch_add(done, Ordering::Relaxed);
        let found =
            interpolate_shape_with_progress(&ring, &slices(&points), &values, &[24, 70], progress);
        assert_eq!((found.unwrap(), reported.into_inner()), (p, WHOLE_PROBLEM));
    }
}

/// The reports of progress by `vanish`, which must add up to the whole.
fn reports_of_vanish<R: Ring>(
    ring: &R,
    points: &[Vec<R::Elem>],
    multiplicity: usize,
) -> Vec<usize> {
    let (reports, multiplicities) =
        (std::sync::Mutex::new(Vec::new()), vec![multiplicity; points[0].len()]);
    let progress = &|parts| reports.lock().unwrap().push(parts);
    vanish_with_progress(ring, &slices(points), &multiplicities, [1, 1], progress).unwrap();
    let reports = reports.into_inner().unwrap();
    assert_eq!(reports.iter().sum::<usize>(), WHOLE_PROBLEM);
    reports
}

#[test]
fn progress_moves_at_a_single_point_and_over_the_integers() {
    let at_one_point = reports_of_vanish(&Zn::new(NTT_PRIME).unwrap(), &[vec![1], vec![2]], 40);
    let over_z = reports_of_vanish(&Integers, &random_points(&Integers, 2, 20), 1);
    for reports in [at_one_point, over_z] {
        assert!(
            reports.len() > 3 && reports.iter().all(|&parts| parts <= WHOLE_PROBLEM / 4 * 3),
            "{reports:?}"
        );
    }
}

#[test]
fn very_many_points_on_a_curve_need_little_room() {
    let ring = Zn::new(NTT_PRIME).unwrap();
    let ts = ring.random_elements(50_000, 1);
    let points = [2, 3].map(|e| ts.iter().map(|t| ring.pow(t, e)).collect::<Vec<_>>());
    let cusp = vanish(&ring, &slices(&points), &vec![1; ts.len()], [2, 3]).unwrap();
    assert_eq!(cusp, bimeval::text::parse(&ring, "y^2 - x^3").unwrap());
}

#[test]
fn grids_take_any_number_of_variables() {
    let ring = Zn::new(101).unwrap();
    let grid = listed(&random_axes(&ring, &[4, 3]));
    let outcomes = [[4, 3], [2, 3], [5, 3], [5, 2]].map(|shape| check_values(&ring, &grid, shape));
    assert_eq!(outcomes, [[1, 1, 1], [1, 0, 0], [2, 2, 2], [2, 0, 0]]);

    let (p, grid) =
        (MPoly::random(&ring, &[2, 3, 2], 1).unwrap(), listed(&random_axes(&ring, &[3; 3])));
    let values = evaluate(&p, &slices(&grid)).unwrap();
    assert_eq!(interpolate_shape(&ring, &slices(&grid), &values, &[2, 3, 2]).unwrap(), p);
}

#[test]
fn what_cannot_be_solved_is_refused() {
    fn fails<T>(outcome: bimeval::Result<T>, part: &str) {
        let message = outcome.err().unwrap().to_string();
        assert!(message.contains(part), "{message}");
    }
    let (field, points): (_, [&[u64]; 2]) = (Zn::new(7).unwrap(), [&[1, 2], &[3, 5]]);
    fails(interpolate_shape(&Zn::new(8).unwrap(), &points, &[1, 2], &[2, 1]), "needs a field");
    fails(
        interpolate_shape(&Reals::new(), &[&[f64::NAN], &[1.0]], &[f64::NAN], &[1, 1]),
        "least squares",
    );
    fails(interpolate_shape(&field, &points, &[1], &[2, 1]), "1 values for 2 points");
    fails(interpolate_shape(&field, &points, &[1, 2], &[2]), "1 lengths");
    fails(interpolate_shape(&field, &points, &[1, 2], &[2, 0]), "at least one");
    fails(interpolate_shape(&field, &points, &[1, 2], &[1 << 30, 1 << 30]), "memory");
    fails(interpolate_shape(&field, &[points[0]; 3], &[1, 2], &[2, 1, 1]), "fill a grid");
    fails(vanish(&field, &points, &[1], [1, 1]), "1 multiplicities");
    fails(vanish(&field, &points, &[1, 1], [1, 0]), "positive");
    fails(vanish(&field, &points, &[1, usize::MAX], [1, 1]), "memory");
    fails(vanish(&field, &points[..1], &[1, 1], [1, 1]), "coordinates");
}
