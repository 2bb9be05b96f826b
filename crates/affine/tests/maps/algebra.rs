use affine::{AffineMap, Error, MPoly, Ring, Zn};

#[test]
fn named_maps_move_points_as_they_say() {
    let ring = Zn::new(101).unwrap();
    let image = |map: AffineMap<Zn>| map.apply(&[3, 105]).unwrap();
    assert_eq!(image(AffineMap::identity(&ring, 2).unwrap()), [3, 4]);
    assert_eq!(image(AffineMap::translation(&ring, [10, 100]).unwrap()), [13, 3]);
    assert_eq!(image(AffineMap::scaling(&ring, [2, 106]).unwrap()), [6, 20]);
    assert_eq!(image(AffineMap::shear(&ring, 10)), [43, 4]);
}

#[test]
fn maps_compose_and_invert() {
    let ring = Zn::new(998244353).unwrap();
    for d in [1, 2, 3, 4, 5, 12] {
        let random = |seed| {
            let offset = ring.random_elements(d, seed + 10);
            AffineMap::new(&ring, ring.random_elements(d * d, seed), offset).unwrap()
        };
        let (f, g, v) = (random(1), random(2), ring.random_elements(d, 3));
        assert_eq!(f.compose(&g).unwrap().apply(&v), f.apply(&g.apply(&v).unwrap()));
        assert_eq!(f.inverse().unwrap().compose(&f), AffineMap::identity(&ring, d));
    }
}

#[test]
fn an_inverse_needs_only_the_determinant_to_be_a_unit() {
    let ring = Zn::new(30).unwrap();
    let map = AffineMap::new(&ring, [2, 3, 3, 5], [1, 2]).unwrap();
    assert_eq!(map.compose(&map.inverse().unwrap()), AffineMap::identity(&ring, 2));
    let refusal = AffineMap::new(&ring, [7, 1, 1, 1], [0, 0]).unwrap().inverse();
    assert!(matches!(refusal, Err(Error::NotAUnit { element, .. }) if element == "6"));
}

#[test]
fn operands_that_do_not_fit_are_errors() {
    let (ring, other) = (Zn::new(7).unwrap(), Zn::new(11).unwrap());
    let map = AffineMap::shear(&ring, 1);
    let errors = [
        AffineMap::new(&ring, [], []).err(),
        AffineMap::new(&ring, [1, 2, 3], [0, 0]).err(),
        AffineMap::identity(&ring, 0).err(),
        AffineMap::scaling(&ring, []).err(),
        map.apply(&[1]).err(),
        map.compose(&AffineMap::identity(&ring, 3).unwrap()).err(),
        map.transform(&MPoly::random(&ring, &[3], 0).unwrap()).err(),
    ];
    assert!(errors.iter().all(|error| matches!(error, Some(Error::InvalidArgument(_)))));
    assert_eq!(AffineMap::identity(&ring, usize::MAX), Err(Error::TooLarge));
    assert_eq!(map.compose(&AffineMap::shear(&other, 1)), Err(Error::RingMismatch));
    let foreign = MPoly::random(&other, &[3, 3], 0).unwrap();
    assert_eq!(map.transform(&foreign), Err(Error::RingMismatch));
}
