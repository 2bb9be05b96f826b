//! How fast each kind of lanes is, for choosing among algorithms.

use crate::{Field, lanes::Engine};

/// Nanoseconds for one residue, measured on a Zen 4 core.
#[derive(Clone, Copy, Debug)]
pub struct Speed {
    /// An entrywise product.
    pub entrywise: f64,
    /// One term of a matrix product.
    pub multiply_add: f64,
    /// One level of a transform.
    pub level: f64,
}

impl Field {
    /// The speed of this field's kernels.
    pub fn speed(&self) -> Speed {
        let (entrywise, multiply_add, level) = match self.engine {
            Engine::Narrow => (0.9, 0.25, 0.3),
            Engine::Wide => (1.3, 0.45, 0.55),
            #[cfg(all(target_arch = "x86_64", not(fastpoly_portable)))]
            Engine::X86(engine) => {
                use crate::lanes::x86::Engine;
                match engine {
                    Engine::Narrow512(_) => (0.2, 0.045, 0.055),
                    Engine::Ifma(_) => (0.25, 0.075, 0.085),
                    Engine::Narrow256(_) => (0.25, 0.055, 0.07),
                    Engine::Fma(_) => (0.5, 0.25, 0.16),
                }
            }
        };
        Speed { entrywise, multiply_add, level }
    }
}
