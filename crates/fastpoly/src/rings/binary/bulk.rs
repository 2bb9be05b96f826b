//! Operations on many elements of a binary field.

use fastpoly_simd::unstable::BinaryChannel;

use super::{BinaryField, cost, matmul, product};
use crate::{
    Simd,
    bulk::Bulk,
    cost::Costs,
    transform::{FieldNodes, NodeSupply, on_subspace},
    view::View,
};

/// The number of coefficients from which baby steps and giant steps beat Horner's rule.
const BABY_STEPS_FROM: usize = 64;

/// The most baby steps, and the points that take them together: a table for the second-level cache.
const BABY_STEPS: usize = 64;
const POINTS_TOGETHER: usize = 128;

impl Bulk<BinaryField> for &BinaryField {
    fn ring(&self) -> &BinaryField {
        self
    }

    fn simd(&self) -> Simd {
        self.simd
    }

    fn costs(&self) -> Costs {
        cost::of(Costs::one_by_one(*self, 0.0), &self.modulus)
    }

    fn node_supply(&self) -> Option<NodeSupply> {
        self.is_field.then(|| NodeSupply::of_binary(self.degree(), cost::on_planes(&self.modulus)))
    }

    #[cfg_attr(not(feature = "binary-fields"), inline)]
    fn nodes(&self, half: usize) -> Option<FieldNodes<u128>> {
        self.node_supply().filter(|supply| supply.has(half))?;
        Some(on_subspace(*self, BinaryChannel::Short(self.modulus), [0b10, self.mask()], half))
    }

    fn add(&self, a: &mut [u128], b: &[u128]) {
        self.modulus.multiplier().add(a, b);
    }

    fn sub(&self, a: &mut [u128], b: &[u128]) {
        self.modulus.multiplier().add(a, b);
    }

    fn mul(&self, a: &mut [u128], b: &[u128]) {
        self.modulus.mul(a, b);
    }

    fn mul_add(&self, a: &mut [u128], b: &[u128], c: &[u128]) {
        self.modulus.mul_add(a, b, c);
    }

    fn scale(&self, a: &mut [u128], c: &u128) {
        self.modulus.scale(a, *c);
    }

    fn add_scaled(&self, a: &mut [u128], c: &u128, b: &[u128]) {
        self.modulus.add_scaled(a, *c, b);
    }

    fn horner(&self, coeffs: &[u128], points: &[u128], values: &mut [u128]) {
        assert_eq!(points.len(), values.len());
        if coeffs.len() >= BABY_STEPS_FROM {
            let together = points.chunks(POINTS_TOGETHER).zip(values.chunks_mut(POINTS_TOGETHER));
            return together
                .for_each(|(points, values)| self.by_baby_steps(coeffs, points, values));
        }
        values.fill(coeffs.last().copied().unwrap_or(0));
        for &c in coeffs.iter().rev().skip(1) {
            self.modulus.mul_add_constant(values, points, c);
        }
    }

    fn matmul(&self, a: View<u128>, b: View<u128>) -> Vec<u128> {
        match a.rows().min(a.cols()).min(b.cols()) {
            0 => vec![0; a.rows() * b.cols()],
            _ => matmul::mul(&self.modulus, a, b),
        }
    }

    fn poly_mul(&self, a: &[u128], b: &[u128]) -> Option<Vec<u128>> {
        Some(product::mul(&self.modulus, a, b))
    }
}

impl BinaryField {
    /// Paterson and Stockmeyer's evaluation. It leaves most terms to a matrix product, which reduces
    /// only its sums.
    fn by_baby_steps(&self, coeffs: &[u128], points: &[u128], values: &mut [u128]) {
        let (h, count) = (&self.modulus, points.len());
        let baby = coeffs.len().isqrt().next_power_of_two().min(BABY_STEPS);
        let (mut powers, mut giant_step) = (vec![1; count], points.to_vec());
        powers.reserve_exact((baby - 1) * count);
        for _ in 1..baby {
            powers.extend_from_slice(&giant_step);
            h.mul(&mut giant_step, points);
        }
        values.fill(0);
        for block in coeffs.chunks(baby * BABY_STEPS).rev() {
            let mut block = block.to_vec();
            block.resize(block.len().next_multiple_of(baby), 0);
            let block = View::new(&block, block.len() / baby, baby);
            for row in matmul::mul(h, block, View::new(&powers, baby, count)).chunks(count).rev() {
                h.mul_add(values, &giant_step, row);
            }
        }
    }
}
