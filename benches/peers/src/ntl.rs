//! NTL's modular composition, by way of ntl.cpp.

use std::ffi::c_long;

use bimeval::{BigUint, Poly, Ring};

unsafe extern "C" {
    fn ntl_set_modulus(bytes: *const u8, width: c_long);
    fn ntl_compose(inputs: *const u8, width: c_long, len: c_long, result: *mut u8) -> f64;
}

/// One composition over a prime field. NTL keeps the modulus of the latest for its thread.
pub struct Composition {
    width: usize,
    inputs: Vec<u8>,
    result: Vec<u8>,
}

impl Composition {
    /// `p(g) rem f`, for `p` and `g` shorter than `f`.
    pub fn new<R: Ring>(p: &Poly<R>, g: &Poly<R>, f: &Poly<R>) -> Self {
        let modulus = f.ring().order().expect("a prime field").to_bytes_le();
        let (width, len) = (modulus.len(), f.coeffs().len());
        // SAFETY: the width is that of the bytes.
        unsafe { ntl_set_modulus(modulus.as_ptr(), width as _) };
        let inputs = [p, g, f].map(|poly| bytes(poly, width, len)).concat();
        Self { width, inputs, result: vec![0; width * len] }
    }

    /// Composes, and returns the seconds that it took.
    pub fn run(&mut self) -> f64 {
        let (width, len) = (self.width, self.result.len() / self.width);
        // SAFETY: the inputs are three times, and the result once, `len` numbers of this width.
        unsafe { ntl_compose(self.inputs.as_ptr(), width as _, len as _, self.result.as_mut_ptr()) }
    }

    /// Whether the last run gave `expected`.
    pub fn gave<R: Ring>(&self, expected: &Poly<R>) -> bool {
        self.result == bytes(expected, self.width, self.result.len() / self.width)
    }
}

fn bytes<R: Ring>(p: &Poly<R>, width: usize, len: usize) -> Vec<u8> {
    let mut bytes = vec![0; width * len];
    for (c, place) in p.coeffs().iter().zip(bytes.chunks_mut(width)) {
        let digits = p.ring().format(c).parse::<BigUint>().expect("a residue").to_bytes_le();
        place[..digits.len()].copy_from_slice(&digits);
    }
    bytes
}
