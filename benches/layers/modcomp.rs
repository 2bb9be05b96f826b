use bimeval::{MPoly, Poly, Result, Zn, modcomp};

use crate::Group;

pub fn measure(group: &mut Group, ring: &Zn) -> Result<()> {
    for len in [1 << 10, 1 << 12] {
        let [p, g, f] = [1, 2, 3].map(|seed| Poly::random(ring, len, seed));
        group.bench_function(format!("compose/{len}"), |b| b.iter(|| modcomp::compose(&p, &g, &f)));
        group.bench_function(format!("series/{len}"), |b| {
            b.iter(|| modcomp::compose_series(&p, &g, len));
        });
        let p = MPoly::random(ring, &[len / 8; 2], 4)?;
        group.bench_function(format!("bivariate/{len}"), |b| {
            b.iter(|| modcomp::compose_bivariate(&p, &g, &f));
        });
    }
    Ok(())
}
