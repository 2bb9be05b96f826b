use bimeval::{
    Poly, Result, Ring, Zn,
    polymat::{Matrix, Naive, PolyMatrix, PreparedMatrix, Strassen},
};

use crate::Group;

pub fn measure(group: &mut Group, ring: &Zn) -> Result<()> {
    let a = Matrix::new(ring, 512, 512, ring.random_elements(512 * 512, 1))?;
    group.bench_function("naive/512", |b| b.iter(|| a.mul_with(&a, &Naive)));
    let strassen = Strassen::with_cutoff(256);
    group.bench_function("strassen/512", |b| b.iter(|| a.mul_with(&a, &strassen)));

    let polys = |count: u64, len| (0..count).map(move |seed| Poly::random(ring, len, seed));
    let a = PolyMatrix::new(ring, 32, 32, polys(32 * 32, 256))?;
    group.bench_function("polynomials/32", |b| b.iter(|| a.mul(&a)));
    let (prepared, vector) = (PreparedMatrix::new(&a, 4096), polys(32, 4096).collect::<Vec<_>>());
    group.bench_function("long-vector/32", |b| b.iter(|| prepared.mul_vector(&vector)));
    Ok(())
}
