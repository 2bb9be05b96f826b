//! From `--ring` and `--extension` to a ring of the library.

use std::str::FromStr;

use bimeval::{
    BigUint, BigZn, Complexes, Integers, Rationals, Reals, Zn,
    text::{parse_extension, parse_integer},
};
use bimeval_cli::{CellRing, Error, Result};

use crate::{args::Task, polynomial::unreadable, run};

const NAMES: &str = "a ring is an integer from 2 up, Z, Q, f64, complex, babybear, koalabear, \
                     mersenne31, goldilocks, bn254 or bls12-381";

/// A value of `--ring`. Each variant compiles the library once more, or twice if it is exact.
#[derive(Clone)]
pub enum RingName {
    Words(Zn),
    Limbs(BigZn),
    Integers,
    Rationals,
    Reals,
    Complexes,
}

impl FromStr for RingName {
    type Err = String;

    fn from_str(name: &str) -> Result<Self, String> {
        Ok(match name.trim().to_lowercase().as_str() {
            "babybear" => Self::Words(Zn::baby_bear()),
            "koalabear" => Self::Words(Zn::koala_bear()),
            "mersenne31" => Self::Words(Zn::mersenne31()),
            "goldilocks" => Self::Words(Zn::goldilocks()),
            "bn254" => Self::Limbs(BigZn::bn254()),
            "bls12-381" | "bls12_381" => Self::Limbs(BigZn::bls12_381()),
            "z" => Self::Integers,
            "q" => Self::Rationals,
            "f64" => Self::Reals,
            "complex" => Self::Complexes,
            word if word.starts_with(char::is_alphabetic) => return Err(NAMES.into()),
            _ => modulo(natural(name)?).map_err(|error| error.to_string())?,
        })
    }
}

fn modulo(n: BigUint) -> bimeval::fastpoly::Result<RingName> {
    match u64::try_from(&n) {
        Ok(word) => Zn::new(word).map(RingName::Words),
        Err(_) => BigZn::new(n).map(RingName::Limbs),
    }
}

fn natural(text: &str) -> Result<BigUint, String> {
    let integer = parse_integer(text).map_err(|error| error.cause().to_owned())?;
    integer.try_into().map_err(|_| "it must not be negative".into())
}

/// A count such as `1000000` or `2^30`.
pub fn parse_count(text: &str) -> Result<usize, String> {
    Ok(natural(text)?.try_into().unwrap_or(usize::MAX))
}

pub fn run_in_chosen_ring(task: &Task) -> Result<()> {
    match &task.common().ring {
        RingName::Words(ring) => run_in_exact(ring, task),
        RingName::Limbs(ring) => run_in_exact(ring, task),
        RingName::Integers => run_in_exact(&Integers, task),
        RingName::Rationals => run_in_exact(&Rationals, task),
        _ if task.common().extension.is_some() => {
            Err(Error::Usage("--extension needs an exact ring, not f64 or complex".into()))
        }
        RingName::Reals => run(&Reals::new(), task),
        RingName::Complexes => run(&Complexes::new(), task),
    }
}

fn run_in_exact<R: CellRing>(base: &R, task: &Task) -> Result<()> {
    let Some(h) = &task.common().extension else {
        return run(base, task);
    };
    let ring = parse_extension(base, h).map_err(|error| unreadable("--extension", &error))?;
    let generator = ring.variable().to_string();
    if task.common().vars.contains(&generator) {
        return Err(Error::Usage(format!("--vars: {generator} is the generator of the extension")));
    }
    run(&ring, task)
}
