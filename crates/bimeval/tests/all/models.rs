//! Rings from outside that declare their models, rightly and wrongly.

use bimeval::{
    AffineMap, Algorithm, BigInt, BigRational, BigUint, BigZn, Error, Evaluator, Extension,
    Integers, MPoly, Model, Options, Poly, Rationals, Reals, Ring, Simd, Ties, Zn, evaluate,
    evaluate_grid, fastpoly, interpolate, interpolate_grid, modcomp, model, polymat::Matrix, shear,
    unstable::outline,
};

use crate::{
    patterns::listed,
    rings::{GENERAL, agree},
    words::{NTT_PRIME, by_recipe, random_points, slices},
};

/// How a [`Scaled`] ring misstates its model.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Fault {
    None,
    OtherModulus,
    NoModulus,
    ScaleForgotten,
    WrongWayBack,
}

/// Z/n, with each residue stored times four, as a Montgomery form would be.
#[derive(Clone, Debug, PartialEq)]
struct Scaled {
    n: u64,
    simd: Simd,
    fault: Fault,
}

fn scaled(n: u64) -> Scaled {
    Scaled { n, simd: Simd::best(), fault: Fault::None }
}

fn quarter(a: u64, n: u64) -> u64 {
    (0..2).fold(a % n, |a, _| (a + a % 2 * n) / 2)
}

impl Ring for Scaled {
    type Elem = u32;

    fn zero(&self) -> u32 {
        0
    }

    fn one(&self) -> u32 {
        (4 % self.n) as u32
    }

    fn add(&self, &a: &u32, &b: &u32) -> u32 {
        ((u64::from(a) + u64::from(b)) % self.n) as u32
    }

    fn sub(&self, &a: &u32, &b: &u32) -> u32 {
        ((u64::from(a) + self.n - u64::from(b) % self.n) % self.n) as u32
    }

    fn mul(&self, &a: &u32, &b: &u32) -> u32 {
        quarter(u64::from(a) * u64::from(b), self.n) as u32
    }

    fn canonical(&self, a: u32) -> u32 {
        (u64::from(a) % self.n) as u32
    }

    fn model(&self) -> impl Model<Self> {
        let Self { n, simd, fault } = *self;
        let modulus = match fault {
            Fault::OtherModulus => n + 2,
            Fault::NoModulus => 1,
            _ => n,
        };
        model::declare(
            move || Ok(Zn::new(modulus)?.with_simd(simd)),
            move |&a: &u32| {
                if fault == Fault::ScaleForgotten { a.into() } else { quarter(a.into(), n) }
            },
            move |&word| (if fault == Fault::WrongWayBack { word } else { 4 * word % n }) as u32,
        )
    }
}

/// A built-in ring under another name, whose own operations go element by element.
macro_rules! renamed {
    ($name:ident, $model:ty) => {
        #[derive(Clone, Debug, PartialEq)]
        struct $name($model);

        impl Ring for $name {
            type Elem = [<$model as Ring>::Elem; 1];

            fn zero(&self) -> Self::Elem {
                [self.0.zero()]
            }

            fn one(&self) -> Self::Elem {
                [self.0.one()]
            }

            fn add(&self, [a]: &Self::Elem, [b]: &Self::Elem) -> Self::Elem {
                [self.0.add(a, b)]
            }

            fn sub(&self, [a]: &Self::Elem, [b]: &Self::Elem) -> Self::Elem {
                [self.0.sub(a, b)]
            }

            fn mul(&self, [a]: &Self::Elem, [b]: &Self::Elem) -> Self::Elem {
                [self.0.mul(a, b)]
            }

            fn random(&self, words: &mut dyn FnMut() -> u64) -> Self::Elem {
                [self.0.random(words)]
            }

            fn is_exact(&self) -> bool {
                self.0.is_exact()
            }

            fn model(&self) -> impl Model<Self> {
                let there = |[a]: &Self::Elem| Clone::clone(a);
                model::declare(|| Ok(self.0.clone()), there, |a| [Clone::clone(a)])
            }
        }
    };
}

renamed!(Big, BigZn);
renamed!(Galois, Extension<Zn>);
renamed!(Whole, Integers);
renamed!(Fractions, Rationals);
renamed!(Gaussian, Extension<Integers>);
renamed!(Doubles, Reals);

/// All general algorithms against Horner's rule on the ring's own operations.
#[track_caller]
fn check<R: Ring>(ring: &R, shape: &[usize], count: usize) {
    let (p, points) =
        (MPoly::random(ring, shape, 1).unwrap(), random_points(ring, shape.len(), count));
    agree(&p, &points, &GENERAL, &|sum, x, c| ring.add(&ring.mul(&sum, x), &c));
}

#[test]
fn a_declared_field_takes_the_routes_of_its_model() {
    for simd in Simd::available() {
        let ring = Scaled { simd, ..scaled(NTT_PRIME) };
        check(&ring, &[30, 25], 500);

        let (p, mut points) =
            (MPoly::random(&ring, &[30, 25], 1).unwrap(), random_points(&ring, 2, 500));
        points[0][3] = u32::MAX;
        let options = by_recipe("nz(two-cosets)");
        let evaluator = Evaluator::with_options(p.clone(), options).unwrap();
        let (values, plan) = evaluator.evaluate_with_progress(&slices(&points), |_| ()).unwrap();
        assert_eq!((outline(&plan), plan.simd()), ("nz(two-cosets)", simd));
        assert_eq!(Ok(values[3]), p.evaluate(&[u32::MAX, points[1][3]]));
    }
}

#[test]
fn every_kind_of_model() {
    check(&Big(BigZn::bn254()), &[9, 8], 60);
    check(&Galois(Extension::of_degree(&Zn::new(59).unwrap(), 3).unwrap()), &[9, 8], 60);
    check(&Whole(Integers), &[5, 4], 12);
    check(&Fractions(Rationals), &[4, 3], 8);
    check(&Gaussian(Extension::new(&Poly::from_ints(&Integers, [1, 0, 1])).unwrap()), &[4, 3], 8);
    check(&Extension::of_degree(&scaled(59), 3).unwrap(), &[9, 8], 60);
    check(&Extension::of_degree(&BigZn::bn254(), 2).unwrap(), &[6, 5], 30);

    let p = MPoly::new(&Doubles(Reals::new()), &[2, 2], [[1.0], [2.0], [3.0], [4.0]]).unwrap();
    assert_eq!(evaluate(&p, &[&[[0.5]], &[[2.0]]]), Ok(vec![[10.5]]));
    assert_eq!(
        shear::ordered(p.ring(), &[[0.0], [0.0], [1.0]], &[[0.0], [4.0], [0.0]]),
        Ok([0.125])
    );
    let q = |n: i64| [BigRational::from(BigInt::from(n))];
    assert_eq!(
        shear::ordered(&Fractions(Rationals), &[q(0), q(0), q(8)], &[q(0), q(4), q(0)]),
        Ok(q(1))
    );
}

#[test]
fn grids_shears_and_interpolation_convert_too() {
    let ring = scaled(1_000_000_007);
    let (p, axes) = (
        MPoly::random(&ring, &[7, 9], 1).unwrap(),
        [ring.random_elements(7, 2), ring.random_elements(9, 3)],
    );
    let points = listed(&axes);
    let values: Vec<_> =
        (0..63).map(|k| p.evaluate(&[points[0][k], points[1][k]]).unwrap()).collect();
    assert_eq!(evaluate_grid(&p, &slices(&axes)).unwrap(), values);
    assert_eq!(interpolate_grid(&ring, &slices(&axes), &values).unwrap(), p);
    assert_eq!(interpolate(&ring, &slices(&points), &values).unwrap(), p);
    let options = Options::new().algorithm(Algorithm::Nz).ties(Ties::ShearExtension);
    assert_eq!(
        Evaluator::with_options(p, options).unwrap().evaluate(&slices(&points)).unwrap(),
        values
    );
}

#[test]
fn the_layers_below_use_the_model() {
    for n in [NTT_PRIME, 1_000_000_007] {
        let (ring, words) = (scaled(n), Zn::new(n).unwrap());
        let plain = |p: &Poly<Scaled>| p.map(&words, |&c| quarter(c.into(), n));
        let [p, g, f] = [1, 2, 3].map(|seed| Poly::random(&ring, 150, seed));
        assert_eq!(plain(&(&p * &g)), plain(&p) * plain(&g));
        assert_eq!(
            plain(&modcomp::compose(&p, &g, &f).unwrap()),
            modcomp::compose(&plain(&p), &plain(&g), &plain(&f)).unwrap()
        );
        let xs = ring.random_elements(150, 4);
        let values: Vec<_> = xs.iter().map(|x| p.evaluate(x)).collect();
        assert_eq!(p.evaluate_many(&xs), values);
        assert_eq!(Poly::interpolate(&ring, &xs, &values).unwrap(), p);
        assert_eq!((ring.is_field(), ring.order()), (true, Some(BigUint::from(n))));
    }
}

#[test]
fn a_wrong_declaration_is_an_error_and_never_a_wrong_value() {
    let faults = [
        (Fault::OtherModulus, "maps to"),
        (Fault::NoModulus, "at least 2"),
        (Fault::ScaleForgotten, "the integer 1 maps to 4, not to 1"),
        (Fault::WrongWayBack, "maps back to"),
    ];
    for (fault, reason) in faults {
        let ring = Scaled { fault, ..scaled(NTT_PRIME) };
        let (p, q) = (MPoly::random(&ring, &[3, 3], 1).unwrap(), Poly::random(&ring, 99, 1));
        let (xs, matrix) = (ring.random_elements(99, 2), Matrix::new(&ring, 1, 1, [4]).unwrap());
        let outcomes: [bimeval::Result<()>; 10] = [
            evaluate(&p, &[&xs, &xs]).map(drop),
            Evaluator::new(p.clone()).map(drop),
            evaluate_grid(&p, &[&xs, &xs]).map(drop),
            interpolate(&ring, &[&xs], &xs).map(drop),
            q.checked_mul(&q).map(drop).map_err(Error::from),
            q.pow(2).map(drop).map_err(Error::from),
            Poly::interpolate(&ring, &xs, &xs).map(drop).map_err(Error::from),
            modcomp::compose(&q, &q, &q).map(drop).map_err(Error::from),
            matrix.mul(&matrix).map(drop).map_err(Error::from),
            AffineMap::shear(&ring, 4).transform(&p).map(drop).map_err(Error::from),
        ];
        for (call, outcome) in outcomes.into_iter().enumerate() {
            let Err(Error::Arithmetic(error @ fastpoly::Error::WrongModel { .. })) = outcome else {
                panic!("call {call} with {fault:?}: {outcome:?}");
            };
            assert!(error.to_string().contains(reason), "{error}");
        }
        // This call cannot fail, so it computes in the ring itself.
        assert!(q.evaluate_many(&xs).into_iter().eq(xs.iter().map(|x| q.evaluate(x))));
    }
}

#[test]
fn each_of_many_rings_of_one_type_keeps_its_own_model() {
    for n in (1001..1201).step_by(2).chain([1001]) {
        let p = MPoly::random(&scaled(n), &[3, 3], 1).unwrap();
        assert_eq!(evaluate(&p, &[&[5], &[999]]).unwrap(), [p.evaluate(&[5, 999]).unwrap()]);
    }
}
