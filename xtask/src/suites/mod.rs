//! The measurements that need no other library.

mod accuracy;
mod costs;
mod headline;
mod interpolation;
mod kernels;
mod layers;
pub mod memory;
mod models;
mod planner;
mod rings;
mod scaling;
mod series;
mod sharing;

use xtask::Suite;

pub const ALL: &[Suite] = &[
    ("headline", headline::measure),
    ("sharing", sharing::measure),
    ("interpolation", interpolation::measure),
    ("rings", rings::measure),
    ("back-ends", rings::back_ends),
    ("models", models::measure),
    ("scaling", scaling::measure),
    ("kernels", kernels::measure),
    ("layers", layers::measure),
    ("memory", memory::measure),
    ("costs", costs::measure),
    ("planner", planner::measure),
    ("series", series::measure),
    ("accuracy", accuracy::measure),
];
