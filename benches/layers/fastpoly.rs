use bimeval::{Poly, Result, Ring, Zn, fastpoly::Modulus};

use crate::Group;

pub fn measure(group: &mut Group, ring: &Zn) -> Result<()> {
    for len in [1 << 10, 1 << 14] {
        let [p, q] = [1, 2].map(|seed| Poly::random(ring, len, seed));
        group.bench_function(format!("product/{len}"), |b| b.iter(|| &p * &q));
        group.bench_function(format!("series-inverse/{len}"), |b| b.iter(|| p.inverse_series(len)));
        group.bench_function(format!("gcd/{len}"), |b| b.iter(|| p.gcd(&q)));

        let f = Modulus::new(&Poly::random(ring, len + 1, 3))?;
        let factor = f.multiplier(&q)?;
        group.bench_function(format!("modular-product/{len}"), |b| {
            b.iter(|| f.mul_by(&p, &factor));
        });

        let xs: Vec<_> = (0..len as u64).map(|k| ring.pow(&3, k)).collect();
        group.bench_function(format!("multipoint/{len}"), |b| b.iter(|| p.evaluate_many(&xs)));
        let ys = p.evaluate_many(&xs);
        group.bench_function(format!("interpolation/{len}"), |b| {
            b.iter(|| Poly::interpolate(ring, &xs, &ys));
        });
    }
    Ok(())
}
