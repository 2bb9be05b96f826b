use bimeval::{AffineMap, MPoly, Poly, Result, Zn, affine::taylor};

use crate::Group;

pub fn measure(group: &mut Group, ring: &Zn) -> Result<()> {
    let p = Poly::random(ring, 1 << 14, 1);
    group.bench_function("shift/convolution", |b| b.iter(|| taylor::convolution(&p, &5)));
    group.bench_function("shift/halving", |b| b.iter(|| taylor::divide_and_conquer(&p, &5)));

    let p = MPoly::random(ring, &[256, 256], 1)?;
    let map = AffineMap::new(ring, [2, 3, 5, 7], [11, 13])?;
    group.bench_function("map/256", |b| b.iter(|| map.transform(&p)));
    Ok(())
}
