//! Affine changes of variable in dense polynomials.
