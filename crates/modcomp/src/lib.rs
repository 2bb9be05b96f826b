//! Modular composition of polynomials.
