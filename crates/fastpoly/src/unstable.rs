//! **Unstable:** what the crates of this family share.
//!
//! Nothing here is part of the public interface. It changes in any release, which is why the crates
//! pin each other's exact version. Its functions trust their callers: elements are in normal form,
//! and sizes fit.

/// What operations cost, in nanoseconds on one core. Algorithms are chosen by these estimates.
pub mod cost {
    pub use crate::cost::*;
}

/// The coprime parts of a modulus.
pub mod factor {
    pub use crate::word::factor::{Part, parts};
}

/// How much memory is free, and how much elements and products take.
pub mod memory {
    pub use crate::memory::*;
}

/// The way from a ring to the code for its [model](crate::model).
pub mod model {
    pub use crate::{
        model::{fractions::rationals, maps::Maps, visitor::Visitor},
        rings::{
            binary::LongBinary,
            numbers::{Member, Number, Numbers},
        },
        with_member,
    };
}

/// Arithmetic on bare slices of elements.
pub mod raw {
    pub use fastpoly_simd::unstable::{is_prime, series};

    use crate::{MPoly, Poly, Ring};
    pub use crate::{
        array::{ascending, for_rows, reshape, size_of_shape, transpose, weigh},
        berkowitz::characteristic_polynomial,
        bulk::{Bulk, OneByOne},
        error::{nodes_clash, not_a_unit},
        modulus::RawModulus,
        names::by_name,
        product::{mul, mul_range},
        ring::{may_be_exact, may_round, same_ring},
        rings::{
            extension::RawExtension,
            floats::CosineTransform,
            rationals::{lcm, reduced_fraction},
        },
        slices::{canonical, invert_all, pow_each, powers},
        tree::RawTree,
        view::View,
    };

    /// As [`Poly::new`], for coefficients that are in normal form.
    pub fn poly<R: Ring>(ring: &R, coeffs: Vec<R::Elem>) -> Poly<R> {
        Poly::from_canonical(ring, coeffs)
    }

    /// As [`MPoly::new`], for coefficients that are in normal form and fill the `shape`.
    pub fn mpoly<R: Ring>(ring: &R, shape: &[usize], coeffs: Vec<R::Elem>) -> MPoly<R> {
        MPoly::from_canonical(ring, shape, coeffs)
    }
}

/// Residue number systems: the way from a ring to the vector kernels, and back.
pub mod rns {
    pub use crate::rns::*;
}

/// The one way to the caller's rayon pool, and the checkpoints at which a call can be stopped.
pub mod threads {
    pub use crate::threads::*;
}

/// Transforms: cyclic ones, those on two cosets, the chirp transform, and groups of nodes.
pub mod transform {
    pub use crate::transform::*;
}
