//! Transforms. Only here, and in the residue number systems, does code touch vector buffers.
//!
//! | Type | Transforms | For |
//! |---|---|---|
//! | [`Domain`] | cyclic, over any ring | products, remainders, trees and polynomial matrices |
//! | [`Roots`] | modulo the ring's own prime | values at roots of unity |
//! | [`Chirp`] | one cyclic product | values at a geometric progression |
//! | [`TwoCosets`] | modulo `X^H − 1` and `X^H + 1` | long chains of products modulo f |
//! | [`OnNodes`] | between two sets of nodes of a field | trees and products modulo f, without coefficients |
//! | [`Groups`] | short, of many polynomials side by side | their values at the same nodes |

mod chirp;
mod cosets;
mod domain;
mod forms;
mod groups;
mod montgomery;
mod nodes;
mod residues;
mod roots;

pub use fastpoly_simd::unstable::MIN_TRANSFORM;

pub use self::{
    chirp::Chirp,
    cosets::{TwoCosets, all_terms},
    domain::{Domain, Spectrum},
    forms::Forms,
    groups::Groups,
    montgomery::{Montgomery, PreparedFactor, PreparedModulus, Values},
    nodes::{Correction, FieldNodes, NodeSupply, NodeTree, OnNodes},
    roots::Roots,
};
pub(crate) use self::{
    domain::KeptLevel,
    nodes::{KnownSets, on_subspace},
};
