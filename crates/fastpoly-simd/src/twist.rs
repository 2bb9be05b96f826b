//! Transforms that are too long for a table of roots, which would take twice the room of the plane.
//!
//! The first levels split a plane into blocks, each modulo `Xʰ − θʰ` for the first point θ of the
//! block. The *twist* `X = θY` multiplies coefficient `i` by `θⁱ`, and leaves a polynomial modulo
//! `Yʰ − 1`. So every block takes the roots of the first, and the values come in the usual order.

use crate::{Arithmetic, Buffer, Channel, Line, pow_mod};

/// The coefficients of one polynomial in a block.
pub(crate) const BLOCK_LEN: usize = 1 << 16;

/// The lines of powers of θ that are held, and stay in the first-level cache.
const ROW_LINES: usize = 64;

impl Channel {
    /// As [`Channel::forward`] or [`Channel::inverse`], by blocks of length `block_len`.
    pub(crate) fn by_twists<const FORWARD: bool>(
        &self,
        plane: &mut [Line],
        (width, coset): (usize, usize),
        block_len: usize,
    ) {
        let (p, block_size) = (self.p(), block_len * width);
        let (lines, blocks) =
            (block_size / self.per_line(), plane.len() * self.per_line() / block_size);
        // The points of both cosets are the powers of one root, in bit-reversed order.
        let bits = ((coset + 1) * blocks).ilog2();
        let root = self.roots.of_order(bits + block_len.ilog2());
        let root = if FORWARD { root } else { pow_mod(root, p - 2, p) };

        if FORWARD {
            self.forward(plane, block_size, coset);
        }
        for (block, number) in plane.chunks_mut(lines).zip((coset * blocks) as u64..) {
            let theta = pow_mod(root, number.reverse_bits() >> (u64::BITS - bits), p);
            if FORWARD {
                self.twist(block, width, theta, false);
                self.forward(block, width, 0);
            } else {
                self.inverse(block, width, 0);
                self.twist(block, width, theta, true);
            }
        }
        if !FORWARD {
            self.inverse(plane, block_size, coset);
        }
    }

    /// Multiplies coefficient `i` of each polynomial by `θⁱ`. Those of a `lazy` block are below 2p.
    fn twist(&self, block: &mut [Line], width: usize, theta: u64, is_lazy: bool) {
        let (p, per_line) = (self.p(), self.per_line());
        let power = |residues: usize| pow_mod(theta, (residues / width) as u64, p);
        let mut powers = Buffer::dirty(ROW_LINES.max(width / per_line).min(block.len()));
        let first: Vec<_> = (0..per_line).map(power).collect();
        self.encode(&first, p - 1, &mut powers[..1]);
        for known in (0..powers.len().ilog2()).map(|level| 1 << level) {
            let (lower, upper) = powers[..2 * known].split_at_mut(known);
            self.scaled(upper, power(known * per_line), lower);
        }
        let step = power(powers.len() * per_line);
        for row in block.chunks_mut(powers.len()) {
            if is_lazy {
                self.normalize(row);
            }
            self.mul(row, &powers);
            self.scale(&mut powers, step);
        }
    }
}
