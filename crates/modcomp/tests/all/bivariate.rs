//! `p(X, g(X)) rem f`, by chunks and on two cosets.

use modcomp::{
    KernelChoice, MPoly, Modulus, Poly, PreparedBivariate, Ring, Zn, compose_bivariate,
    compose_bivariate_each, compose_bivariate_with, compose_trivariate,
    fastpoly::unstable::{cost::Costs, raw::Bulk},
    unstable::{Composer, CosetSizes, NodeComposer, Route, Routes, Substitution},
};

use crate::*;

/// `p(X, g, h, …) rem f`.
fn plain<R: Ring>(p: &MPoly<R>, arguments: &[&Poly<R>], f: &Poly<R>) -> Poly<R> {
    let slab = p.coeffs().len() / p.shape()[0];
    let in_x = |j| p.coeffs().iter().skip(j).step_by(slab).cloned().collect();
    let mut terms: Vec<Vec<_>> = (0..slab).map(in_x).collect();
    for (g, &len) in arguments.iter().zip(&p.shape()[1..]).rev() {
        terms = terms.chunks(len).map(|terms| horner(terms, g, f).into_coeffs()).collect();
    }
    Poly::new(f.ring(), terms.remove(0))
}

#[test]
fn any_degrees_with_each_kernel() {
    let sizes =
        [(1, 1, 3), (1, 30, 20), (30, 1, 7), (9, 9, 0), (9, 9, 1), (70, 20, 9), (6, 100, 70)];
    for ring in rings() {
        for (n, m, degree) in sizes {
            let p = MPoly::random(&ring, &[n, m], 1).unwrap();
            let (g, f) = (Poly::random(&ring, degree + 5, 2), monic(&ring, degree, 3));
            let expected = plain(&p, &[&g], &f);
            for kernel in KernelChoice::ALL {
                assert_eq!(
                    compose_bivariate_with(&p, &g, &f, kernel).unwrap(),
                    expected,
                    "{ring:?}"
                );
            }
        }
    }
}

#[test]
fn many_polynomials_and_three_variables() {
    for ring in rings() {
        let (g, h, f) =
            (Poly::random(&ring, 40, 1), Poly::random(&ring, 9, 2), monic(&ring, 40, 3));
        let polys = [[3, 11], [8, 2], [1, 1], [5, 17]]
            .map(|shape| MPoly::random(&ring, &shape, 4).unwrap());
        let expected: Vec<_> = polys.iter().map(|p| plain(p, &[&g], &f)).collect();
        assert_eq!(compose_bivariate_each(&polys, &g, &f).unwrap(), expected);
        assert_eq!(compose_bivariate_each(&[], &g, &f).unwrap(), []);
        for shape in [[4, 3, 13], [4, 13, 3], [2, 1, 5], [2, 5, 1]] {
            let p = MPoly::random(&ring, &shape, 5).unwrap();
            assert_eq!(compose_trivariate(&p, &g, &h, &f).unwrap(), plain(&p, &[&g, &h], &f));
        }
    }
}

/// For each substitution in turn, the composition of each polynomial.
fn compose<R: Ring>(composer: &Composer<R>, batch: &[Substitution<R>]) -> Vec<Poly<R>> {
    let steps: Vec<_> =
        batch.iter().map(|substitution| composer.powers(substitution, false)).collect();
    let batch: Vec<_> = batch.iter().map(|substitution| substitution.f).zip(&steps).collect();
    composer.compose(&batch).unwrap().concat()
}

fn by_chunks<R: Ring>(ring: &R, shape: &[usize]) -> Route {
    Routes::new(Costs::of(ring), None, shape, 1, KernelChoice::Auto).for_moduli(60, 1)[0].0
}

#[test]
fn the_route_on_two_cosets_and_the_moduli_that_it_hands_on() {
    for ring in [NTT_PRIME, 2_013_265_921, (1 << 50) - (1 << 14) + 1].into_iter().flat_map(on_each)
    {
        let (shape, top) = ([21, 200], ring.modulus() - 1);
        let sizes = CosetSizes { half: 64, baby: 7, middle: 6 };
        let route = by_chunks(&ring, &shape).on_two_cosets(sizes);
        let radix = Poly::new(&ring, [1].into_iter().chain([0; 63]).chain([1]));
        let root = (2..).map(|a| ring.pow(&a, top >> 7)).find(|x| radix.evaluate(x) == 0).unwrap();
        let mut moduli = [54, 55, 1, 0, 30].map(|degree| monic(&ring, degree, 1)).to_vec();
        moduli.extend([Poly::new(&ring, [ring.neg(&root), 1]), power_of_x(&ring, 54)]);
        let prepared: Vec<_> = moduli.iter().map(|f| Modulus::new(f).unwrap()).collect();

        let random = (MPoly::random(&ring, &shape, 2).unwrap(), Poly::random(&ring, 70, 3));
        let greatest =
            (MPoly::new(&ring, &shape, [top; 4200]).unwrap(), Poly::new(&ring, [top; 54]));
        for (p, g) in [random, greatest] {
            let batch: Vec<_> =
                prepared.iter().map(|f| Substitution { arguments: vec![g.clone()], f }).collect();
            let expected: Vec<_> = moduli.iter().map(|f| plain(&p, &[&g], f)).collect();
            assert_eq!(
                compose(&Composer::new(vec![p.clone()], p.shape().to_vec(), route), &batch),
                expected,
                "{ring:?}"
            );
        }
    }
}

/// Forms of both kinds, on a modulus of the greatest degree that each serves, and on shorter ones.
fn on_other_primes<R: Ring>(ring: &R) {
    let (shape, minus_one) = ([21, 50], ring.int(-1));
    let chunks = by_chunks(ring, &shape);
    for (middle, degree) in [(1, 128), (4, 118)] {
        let route = chunks.on_two_cosets(CosetSizes { half: 128, baby: 4, middle });
        let greatest = Poly::new(ring, vec![minus_one.clone(); degree + 1]);
        let moduli = [monic(ring, degree, 1), greatest, monic(ring, 7, 2)];
        let prepared: Vec<_> = moduli.iter().map(|f| Modulus::new(f).unwrap()).collect();
        let random = (MPoly::random(ring, &shape, 2).unwrap(), Poly::random(ring, 130, 3));
        let greatest = (
            MPoly::new(ring, &shape, vec![minus_one.clone(); 1050]).unwrap(),
            Poly::new(ring, vec![minus_one.clone(); degree]),
        );
        for (p, g) in [random, greatest] {
            let batch: Vec<_> =
                prepared.iter().map(|f| Substitution { arguments: vec![g.clone()], f }).collect();
            let expected: Vec<_> = moduli.iter().map(|f| plain(&p, &[&g], f)).collect();
            let composer = Composer::new(vec![p.clone()], p.shape().to_vec(), route);
            assert!(compose(&composer, &batch) == expected, "{route} in {ring:?}");
            assert!(!composer.has_used_chunks(), "{route} in {ring:?}");
        }
    }
}

#[test]
fn two_cosets_modulo_other_primes() {
    for ring in
        [1_000_000_007, NTT_PRIME, (1 << 60) - 93, u64::MAX - 58].into_iter().flat_map(on_each)
    {
        on_other_primes(&ring);
    }
    for simd in modcomp::Simd::available() {
        on_other_primes(&modcomp::BigZn::bn254().with_simd(simd));
    }
}

#[test]
fn many_polynomials_in_many_variables_on_both_routes() {
    let cases: [(&[usize], _, _); 9] = [
        (&[9, 13, 23], 8, 6),
        (&[9, 2, 150], 10, 15),
        (&[9, 60, 7], 7, 8),
        (&[9, 1, 200], 20, 10),
        (&[9, 5, 3], 3, 5),
        (&[9, 11, 3], 12, 1),
        (&[9, 3, 7, 1, 5], 4, 12),
        (&[2, 2, 2, 2, 2, 2, 2, 2], 8, 8),
        (&[9, 6], 6, 1),
    ];
    for ring in [NTT_PRIME, 1_000_000_007].into_iter().flat_map(on_each) {
        let moduli = [60, 17].map(|degree| Modulus::new(&monic(&ring, degree, 3)).unwrap());
        for (shape, baby, middle) in cases {
            let polys = [4, 5, 6].map(|seed| MPoly::random(&ring, shape, seed).unwrap());
            let arguments: Vec<_> =
                (1..shape.len()).map(|v| Poly::random(&ring, 70 / v, v as u64)).collect();
            let batch = moduli.each_ref().map(|f| Substitution { arguments: arguments.clone(), f });
            let arguments: Vec<_> = arguments.iter().collect();
            let expected: Vec<_> = moduli
                .iter()
                .flat_map(|f| polys.iter().map(|p| plain(p, &arguments, f.poly())))
                .collect();
            let chunks = by_chunks(&ring, shape);
            for route in [chunks, chunks.on_two_cosets(CosetSizes { half: 64, baby, middle })] {
                let composer = Composer::new(polys.to_vec(), shape.to_vec(), route);
                assert!(compose(&composer, &batch) == expected, "{shape:?} {route} in {ring:?}");
                assert_eq!(composer.has_used_chunks(), route == chunks, "{shape:?} {route}");
            }
        }
    }
}

#[test]
fn a_prepared_polynomial_takes_any_modulus() {
    for ring in rings() {
        let p = MPoly::random(&ring, &[12, 40], 1).unwrap();
        let prepared = PreparedBivariate::new(p.clone(), 50).unwrap();
        for degree in [50, 0, 1, 130] {
            let (g, f) = (Poly::random(&ring, 60, 2), monic(&ring, degree, 3));
            let found = prepared.compose(&g, &Modulus::new(&f).unwrap()).unwrap();
            assert_eq!(found, plain(&p, &[&g], &f), "{ring:?}");
        }
        let f = monic(&Zn::new(5).unwrap(), 3, 1);
        assert!(prepared.compose(&f, &Modulus::new(&f).unwrap()).is_err());
    }
}

#[test]
fn threads_change_nothing() {
    let ring = Zn::new(NTT_PRIME).unwrap();
    let roots = ring.random_elements(3000, 1);
    let f = modcomp::fastpoly::SubproductTree::new(&ring, &roots).root().clone();
    let (p, g) = (MPoly::random(&ring, &[100, 900], 2).unwrap(), Poly::random(&ring, 3000, 3));
    for threads in [1, 2, 3] {
        let r = with_threads(threads, || compose_bivariate(&p, &g, &f)).unwrap();
        for x in &roots[..5] {
            assert_eq!(r.evaluate(x), p.evaluate(&[*x, g.evaluate(x)]).unwrap());
        }
    }
}

#[test]
fn the_number_of_variables_is_checked() {
    let ring = Zn::new(7).unwrap();
    let (p, f) = (MPoly::random(&ring, &[2, 2, 2], 1).unwrap(), monic(&ring, 2, 1));
    assert!(compose_bivariate(&p, &f, &f).unwrap_err().to_string().contains("needs 2 variables"));
}

#[test]
fn a_field_that_has_no_nodes_takes_that_route_by_chunks() {
    let ([large, small], shape) = ([1_000_000_007, 1031].map(|p| Zn::new(p).unwrap()), [21, 50]);
    let supply = large.bulk().node_supply();
    let routes =
        Routes::new(Costs::of(&large), supply, &shape, 1, KernelChoice::Auto).at_points(100, 16);
    let route = routes.into_iter().map(|(route, _)| route).find(Route::is_on_nodes).unwrap();
    let p = MPoly::random(&small, &shape, 1).unwrap();
    assert!(NodeComposer::new(&large, &[p.coeffs()], &shape, route).is_some());
    assert!(NodeComposer::new(&small, &[p.coeffs()], &shape, route).is_none());

    let (g, f) = (Poly::random(&small, 100, 2), monic(&small, 100, 3));
    let batch = [Substitution { arguments: vec![g.clone()], f: &Modulus::new(&f).unwrap() }];
    let composer = Composer::new(vec![p.clone()], shape.to_vec(), route);
    assert!(compose(&composer, &batch) == [plain(&p, &[&g], &f)]);
}
