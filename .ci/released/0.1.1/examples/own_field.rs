//! A 31-bit field of your own, which says what it is and so gets the vector kernels.
//!
//! Run with `cargo run --release -p bimeval --example own_field`.

use bimeval::{Evaluator, MPoly, Model, Ring, Zn, model};

/// KoalaBear's prime.
const P: u32 = (1 << 31) - (1 << 24) + 1;

/// An element, as your own code has it.
#[derive(Clone, Copy, Debug, PartialEq)]
struct Fp(u32);

#[derive(Clone, Debug, PartialEq)]
struct KoalaBear;

impl Ring for KoalaBear {
    type Elem = Fp;

    fn zero(&self) -> Fp {
        Fp(0)
    }

    fn one(&self) -> Fp {
        Fp(1)
    }

    fn add(&self, a: &Fp, b: &Fp) -> Fp {
        Fp((a.0 + b.0) % P)
    }

    fn sub(&self, a: &Fp, b: &Fp) -> Fp {
        Fp((a.0 + P - b.0) % P)
    }

    fn mul(&self, a: &Fp, b: &Fp) -> Fp {
        Fp((u64::from(a.0) * u64::from(b.0) % u64::from(P)) as u32)
    }

    fn model(&self) -> impl Model<Self> {
        model::declare(|| Zn::new(P.into()), |a: &Fp| a.0.into(), |&word| Fp(word as u32))
    }
}

fn main() -> bimeval::Result<()> {
    let p = MPoly::random(&KoalaBear, &[200, 200], 1)?;
    let [xs, ys] = [2, 3].map(|seed| KoalaBear.random_elements(40_000, seed));

    let evaluator = Evaluator::new(p.clone())?;
    let (values, plan) = evaluator.evaluate_with_progress(&[&xs, &ys], |_| ())?;
    assert_eq!(values[7], p.evaluate(&[xs[7], ys[7]])?);
    println!("{plan}");
    Ok(())
}
