//! Nüsken and Ziegler's algorithm (Theorem 8), on blocks of points. It starts in [`composition`].

mod blocks;
mod cauchy;
mod composition;
mod cost;
mod layout;
mod sheared;

pub(crate) use self::{
    blocks::Blocks,
    composition::Transformed,
    layout::{Layout, Search},
    sheared::{Shear, in_extension, over_words},
};
