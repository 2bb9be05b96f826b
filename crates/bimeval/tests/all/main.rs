//! All tests of the crate, in one program, so that generic code is compiled once.

mod evaluation;
mod interface;
mod interpolation;
mod patterns;
mod planning;
mod text;
mod words;
