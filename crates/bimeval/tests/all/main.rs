//! All tests of the crate, in one program, so that generic code is compiled once.

mod evaluation;
mod grids;
mod interface;
mod interpolation;
mod patterns;
mod planning;
mod text;
mod shears;
mod slants;
mod words;
