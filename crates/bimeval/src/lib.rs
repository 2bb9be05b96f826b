//! Fast multipoint evaluation of dense bivariate polynomials.
