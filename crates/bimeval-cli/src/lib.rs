//! The bimeval command: evaluate, compose, transform and interpolate polynomials.
