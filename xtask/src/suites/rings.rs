//! Evaluation in the rings that people use.

use anyhow::{Result, ensure};
use bimeval::{BigUint, BigZn, Extension, Options, Poly, Reals, Ring, Simd, Zn};
use xtask::{
    Settings,
    inputs::{Job, NTT_PRIME, zn},
    race::race,
    report::{Cell::*, Table, text},
};

const COLUMNS: [&str; 6] = ["Ring", "n = 16", "n = 64", "n = 256", "n = 1024", "Algorithm"];

pub fn measure(settings: &Settings) -> Result<Vec<Table>> {
    let table = Table::new(
        "By ring",
        "Time a point for n × n coefficients at n² random points, and at least 2^16; one thread, \
         planning and preparation included. The algorithm is that at the largest n.",
        &COLUMNS,
    );
    let mut rows = Rows { settings, table, against: None };
    rows.exact_rings()?;
    Ok(vec![rows.table])
}

pub fn back_ends(settings: &Settings) -> Result<Vec<Table>> {
    if Simd::best() != Simd::Avx512 {
        eprintln!("this run has no AVX-512 to compare with AVX2");
        return Ok(Vec::new());
    }
    let table = Table::new(
        "AVX-512 against AVX2",
        "How many times faster AVX-512 is, on the jobs of the table by ring. The values are compared. \
         The algorithm is that of AVX-512 at the largest n.",
        &COLUMNS,
    );
    let mut rows = Rows { settings, table, against: Some(Simd::Avx2) };
    rows.exact_rings()?;
    rows.add("f64", 3, |simd| Ok(Reals::new().with_simd(simd)))?;
    Ok(vec![rows.table])
}

/// A table of times, or of ratios `against` another back end.
struct Rows<'a> {
    settings: &'a Settings,
    table: Table,
    against: Option<Simd>,
}

impl Rows<'_> {
    fn exact_rings(&mut self) -> Result<()> {
        let words = [
            ("998244353", zn(NTT_PRIME)),
            ("BabyBear", Zn::baby_bear()),
            ("KoalaBear", Zn::koala_bear()),
            ("3329", zn(3329)),
            ("10^9 + 7", zn(1_000_000_007)),
            ("Mersenne-31", Zn::mersenne31()),
            ("2^49 − 81", zn((1 << 49) - 81)),
            ("2^60 − 93", zn((1 << 60) - 93)),
            ("Goldilocks", Zn::goldilocks()),
            ("2^32", zn(1 << 32)),
            ("two 30-bit primes", zn(1_073_741_789 * 1_073_741_783)),
        ];
        for (name, ring) in words {
            self.add(name, 4, |simd| Ok(ring.with_simd(simd)))?;
        }
        let big = [
            ("2^64", BigZn::new(BigUint::from(1u8) << 64)?),
            ("BN254", BigZn::bn254()),
            ("BLS12-381", BigZn::bls12_381()),
        ];
        for (name, ring) in big {
            self.add(name, 3, |simd| Ok(ring.with_simd(simd)))?;
        }
        self.add("BabyBear[t]/(t^4 − 11)", 3, |simd| {
            let base = Zn::baby_bear().with_simd(simd);
            Ok(Extension::new(&Poly::from_ints(&base, [-11, 0, 0, 0, 1]))?)
        })?;
        self.add("Mersenne-31[t]/(t^2 + 1)", 3, |simd| {
            Ok(Extension::new(&Poly::from_ints(&Zn::mersenne31().with_simd(simd), [1, 0, 1]))?)
        })?;
        for degree in [8, 16, 64, 128, 256] {
            let field = |simd| Ok(Extension::of_degree(&zn(2).with_simd(simd), degree)?);
            self.add(&format!("GF(2^{degree})"), 3, field)?;
        }
        Ok(())
    }

    /// A row with the first so many `sizes`, for a `ring` that can be made on any back end.
    fn add<R: Ring>(
        &mut self,
        name: &str,
        sizes: usize,
        ring: impl Fn(Simd) -> Result<R>,
    ) -> Result<()> {
        let (settings, auto) = (self.settings, Options::new());
        let (mut cells, mut algorithm) = (vec![text(name)], String::new());
        for n in [16, 64, 256, 1024].into_iter().take(settings.pick(sizes, 1)) {
            let count = settings.pick((n * n).max(1 << 16), 64);
            let job = Job::random(&ring(Simd::best())?, &[n, n], count);
            let (values, is_exact) = (job.values(&auto)?, job.p.ring().is_exact());
            let point: Vec<_> = job.points.iter().map(|column| column[n].clone()).collect();
            ensure!(!is_exact || values[n] == job.p.evaluate(&point)?, "a wrong value in {name}");
            cells.push(match self.against {
                None => Time(race(settings, [&mut || job.time(&auto)])[0] / count as f64),
                Some(simd) => {
                    let other = Job::random(&ring(simd)?, &[n, n], count);
                    ensure!(!is_exact || other.values(&auto)? == values, "other values in {name}");
                    let [own, its] =
                        race(settings, [&mut || job.time(&auto), &mut || other.time(&auto)]);
                    Number(its / own)
                }
            });
            algorithm = job.plan(&auto)?.algorithm().to_string();
        }
        cells.resize_with(5, || text(""));
        self.table.row(cells.into_iter().chain([text(algorithm)]));
        Ok(())
    }
}
