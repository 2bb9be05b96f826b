//! A seed gives the same elements in every version. These are the ones that 0.1.1 gave.

use fastpoly::{Reals, Ring, Zn};

#[test]
fn a_seed_keeps_its_elements() {
    let residues = Zn::goldilocks().random_elements(1000, 2004);
    assert_eq!(
        [0, 333, 666, 999].map(|k| residues[k]),
        [832599406558993542, 9980008898542808648, 15412505244302108655, 15284073972788529468]
    );
    let reals = Reals::new().random_elements(2, u64::MAX);
    assert_eq!(reals, [-0.6318317023621545, 0.8564718978445722]);
}
