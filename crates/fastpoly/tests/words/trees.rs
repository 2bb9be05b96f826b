use fastpoly::{Error, Poly, SubproductTree};

use super::*;

#[test]
fn evaluation_at_more_or_fewer_points_than_coefficients() {
    let shapes = [
        (0, 4),
        (5, 0),
        (5, 1),
        (1, 2),
        (32, 32),
        (33, 33),
        (3, 200),
        (500, 9),
        (130, 128),
        (300, 520),
    ];
    for ring in rings() {
        for (len, count) in shapes {
            for (p, points) in data(&ring, len, 1).into_iter().zip(data(&ring, count, 2)) {
                let expected: Vec<_> = points.iter().map(|&x| horner(&ring, &p, x)).collect();
                let (p, tree) = (Poly::new(&ring, p), SubproductTree::new(&ring, &points));
                assert_eq!(tree.evaluate(&p).unwrap(), expected, "{ring:?} {len} at {count}");
                assert_eq!(p.evaluate_many(&points), expected, "{ring:?} {len} at {count}");
                assert_eq!(tree.root().degree(), Some(count));
                assert!(points.iter().all(|&x| horner(&ring, tree.root().coeffs(), x) == 0));
            }
        }
    }
}

#[test]
fn interpolation_undoes_evaluation() {
    for ring in rings().filter(Ring::is_field) {
        for count in [0, 1, 2, 17, 32, 33, 257, 5000].into_iter().filter(|&c| c <= ring.modulus()) {
            let points: Vec<_> = (0..count).map(|k| mul_add(&ring, k, 987_654_323, 0)).collect();
            let p = Poly::random(&ring, count as usize, 3);
            let values = p.evaluate_many(&points);
            for k in (0..points.len()).step_by(97) {
                assert_eq!(values[k], horner(&ring, p.coeffs(), points[k]), "{ring:?} {count}");
            }
            assert_eq!(Poly::interpolate(&ring, &points, &values).unwrap(), p, "{ring:?} {count}");
        }
    }
}

#[test]
fn a_tree_too_large_to_keep_its_transforms() {
    for ring in rings().filter(|ring| ring.modulus() == u64::MAX - 58) {
        let (p, points) = (Poly::random(&ring, 17_000, 1), ring.random_elements(17_000, 2));
        let tree = SubproductTree::new(&ring, &points);
        let values = tree.evaluate(&p).unwrap();
        assert!(
            (0..17_000).step_by(499).all(|k| values[k] == horner(&ring, p.coeffs(), points[k]))
        );
        assert_eq!(tree.interpolate(&values).unwrap(), p);
    }
}

#[test]
fn one_nonzero_value_at_the_roots_of_unity_of_the_transform() {
    for ring in rings().filter(|ring| ring.modulus() == 998_244_353) {
        let root = ring.pow(&3, 998_244_352 / 256);
        let points: Vec<_> = (0..256).map(|k| ring.pow(&root, k)).collect();
        let values: Vec<_> = (0..256).map(|k| if k == 0 { 256 } else { 0 }).collect();
        let tree = SubproductTree::new(&ring, &points);
        let all_ones = Poly::new(&ring, [1; 256]);
        assert_eq!(tree.interpolate(&values).unwrap(), all_ones);
        assert_eq!(tree.evaluate(&all_ones).unwrap(), values);
    }
}

#[test]
fn nodes_that_clash_are_named() {
    let message = |n, points: &[u64]| {
        Poly::interpolate(&Zn::new(n).unwrap(), points, &vec![1; points.len()])
            .unwrap_err()
            .to_string()
    };
    assert_eq!(message(101, &[3, 7, 108]), "the difference 0 of the nodes 7 and 7 has no inverse");
    assert_eq!(message(35, &[1, 2, 9]), "the difference 7 of the nodes 2 and 9 has no inverse");
    let too_few = Poly::interpolate(&Zn::new(101).unwrap(), &[1, 2], &[1]);
    assert!(matches!(too_few, Err(Error::InvalidArgument(_))));
}
