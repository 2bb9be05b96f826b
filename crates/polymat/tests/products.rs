//! Every kernel, on every back end, against sums of single products.

use polymat::{
    Error, Integers, Kernel, KernelChoice, Matrix, Naive, Poly, PolyMatrix, PreparedMatrix, Result,
    Ring, Strassen, Zn, fastpoly::Simd,
};

fn rings() -> impl Iterator<Item = Zn> {
    let moduli = [2, 998_244_353, (1 << 31) - 1, 1 << 32, (1 << 50) - 27, (1 << 60) - 93, u64::MAX];
    let on_each = |n| Simd::available().map(move |simd| Zn::new(n).unwrap().with_simd(simd));
    moduli.into_iter().flat_map(on_each)
}

/// Random elements, or −1 throughout.
fn data<R: Ring>(ring: &R, count: usize, seed: u64, extreme: bool) -> Vec<R::Elem> {
    if extreme { vec![ring.int(-1); count] } else { ring.random_elements(count, seed) }
}

fn polys<R: Ring>(
    ring: &R,
    (rows, cols): (usize, usize),
    len: usize,
    extreme: bool,
) -> PolyMatrix<R> {
    // Every seventh entry is short.
    let len = |k: usize| if k % 7 == 3 && !extreme { len / 3 } else { len };
    let entry = |k| Poly::new(ring, data(ring, len(k), (k + cols) as u64, extreme));
    PolyMatrix::new(ring, rows, cols, (0..rows * cols).map(entry)).unwrap()
}

fn plain_entry<R: Ring>(a: &PolyMatrix<R>, b: &PolyMatrix<R>, i: usize, j: usize) -> Poly<R> {
    let (ring, mut sum) = (a.ring(), Vec::new());
    for k in 0..a.cols() {
        let (a, b) = (a.get(i, k).unwrap().coeffs(), b.get(k, j).unwrap().coeffs());
        sum.resize(sum.len().max(a.len() + b.len()), ring.zero());
        for (degree, a) in a.iter().enumerate() {
            for (sum, b) in sum[degree..].iter_mut().zip(b) {
                *sum = ring.add(sum, &ring.mul(a, b));
            }
        }
    }
    Poly::new(ring, sum)
}

fn check_polys<R: Ring>(a: &PolyMatrix<R>, b: &PolyMatrix<R>) {
    let product = a.mul(b).unwrap();
    assert_eq!((product.rows(), product.cols()), (a.rows(), b.cols()));
    for (k, entry) in
        product.entries().iter().enumerate().rev().step_by(1 + product.entries().len() / 9)
    {
        assert!(*entry == plain_entry(a, b, k / b.cols(), k % b.cols()), "{:?}", a.ring());
    }
    assert!(a.mul_with(b, &Strassen::with_cutoff(2)).unwrap() == product);
    assert!(PreparedMatrix::new(a, 1).mul_with(b, &Naive).unwrap() == product);
}

#[test]
fn matrices_of_elements() {
    let shapes = [
        (0, 3, 2),
        (3, 0, 2),
        (2, 3, 0),
        (1, 1, 1),
        (1, 40, 1),
        (9, 1, 7),
        (17, 19, 35),
        (5, 4200, 18),
        (3, 5, 700),
    ];
    for ring in rings() {
        for ((rows, inner, cols), extreme) in
            shapes.into_iter().flat_map(|s| [(s, false), (s, true)])
        {
            let a = Matrix::new(&ring, rows, inner, data(&ring, rows * inner, 1, extreme)).unwrap();
            let b = Matrix::new(&ring, inner, cols, data(&ring, inner * cols, 2, extreme)).unwrap();
            let entry = |e: usize| {
                let term = |k| ring.mul(a.get(e / cols, k).unwrap(), b.get(k, e % cols).unwrap());
                (0..inner).fold(0, |sum, k| ring.add(&sum, &term(k)))
            };
            let expected = Matrix::new(&ring, rows, cols, (0..rows * cols).map(entry));
            for kernel in KernelChoice::ALL {
                assert!(a.mul_with(&b, kernel) == expected, "{kernel} in {ring:?}");
            }
            assert!(a.mul_with(&b, &Strassen::with_cutoff(3)) == expected);
        }
    }
}

#[test]
fn matrices_of_polynomials() {
    let sizes = [
        ((0, 2, 2), (5, 5)),
        ((2, 0, 2), (5, 5)),
        ((2, 2, 0), (5, 5)),
        ((3, 4, 2), (0, 9)),
        ((3, 4, 2), (9, 0)),
        ((3, 4, 5), (1, 40)),
        ((5, 7, 6), (33, 32)),
        ((2, 3, 2), (200, 3)),
        ((4, 5, 1), (12, 1500)),
        ((2, 70, 3), (17, 17)),
    ];
    for ring in rings() {
        for ((rows, inner, cols), (short, long)) in sizes {
            for extreme in [false, true] {
                check_polys(
                    &polys(&ring, (rows, inner), short, extreme),
                    &polys(&ring, (inner, cols), long, extreme),
                );
            }
        }
    }
    let ring = Integers;
    check_polys(&polys(&ring, (3, 5), 6, false), &polys(&ring, (5, 3), 70, false));
}

#[test]
fn a_vector_is_a_column() {
    let ring = Zn::new(1_000_000_007).unwrap();
    let (a, column) = (polys(&ring, (3, 4), 20, false), polys(&ring, (4, 1), 900, false));
    let expected: Vec<_> = (0..3).map(|i| plain_entry(&a, &column, i, 0)).collect();
    assert_eq!(a.mul_vector(column.entries()).unwrap(), expected);
    assert_eq!(PreparedMatrix::new(&a, usize::MAX).mul_vector(column.entries()).unwrap(), expected);
}

#[test]
fn threads_change_nothing() {
    let ring = Zn::new(998_244_353).unwrap();
    let matrix =
        |rows, cols| Matrix::new(&ring, rows, cols, data(&ring, rows * cols, 1, false)).unwrap();
    let products = |threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        let a = polys(&ring, (20, 20), 1000, false);
        pool.install(|| {
            (
                matrix(2001, 200).mul(&matrix(200, 70)),
                matrix(70, 200).mul(&matrix(200, 2001)),
                a.mul(&a),
            )
        })
    };
    assert!(products(3) == products(1));
}

#[test]
fn bad_arguments_and_bad_kernels_are_errors() {
    struct LeftFactor;
    impl Kernel for LeftFactor {
        fn mul<R: Ring>(&self, a: &Matrix<R>, _: &Matrix<R>) -> Result<Matrix<R>> {
            Ok(a.clone())
        }
    }
    let (ring, other) = (Zn::new(7).unwrap(), Zn::new(11).unwrap());
    let (a, b) = (polys(&ring, (2, 3), 4, false), polys(&ring, (3, 2), 4, false));
    assert!(a.mul(&a).unwrap_err().to_string().contains("2×3 matrix cannot multiply a 2×3"));
    assert_eq!(a.mul(&polys(&other, (3, 2), 4, false)), Err(Error::RingMismatch));
    assert!(a.mul_with(&b, &LeftFactor).unwrap_err().to_string().contains("the kernel returned"));
    assert!(Matrix::new(&ring, 2, 2, [1]).is_err());
    let empty = |rows, cols| Matrix::new(&ring, rows, cols, []).unwrap();
    assert_eq!(empty(usize::MAX, 0).mul(&empty(0, 2)), Err(Error::TooLarge));
}
