//! One set of ring laws and polynomial tests, run over every ring.

mod big_zn;
mod binary;
mod counting;
mod extension;
mod floats;
mod laws;
mod limits;
mod numbers;
mod own;
mod polynomials;

/// Runs the laws and the polynomial tests over each named ring, with polynomials up to the length
/// given.
macro_rules! every_test {
    ($($name:ident: $ring:expr, $len:expr;)*) => {$(
        mod $name {
            use super::*;

            #[test]
            fn laws() {
                crate::laws::check(&$ring);
            }

            #[test]
            fn polynomials() {
                crate::polynomials::check(&$ring, $len);
            }
        }
    )*};
}
use every_test;

mod words {
    use fastpoly::Zn;

    crate::every_test! {
        two: Zn::new(2).unwrap(), 300;
        composite: Zn::new(1 << 40).unwrap(), 300;
        baby_bear: Zn::baby_bear(), 300;
        goldilocks: Zn::goldilocks(), 300;
    }
}
