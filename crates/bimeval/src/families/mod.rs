//! The routes that only one family of rings has. Most lead to smaller jobs in simpler rings.
//!
//! | Family | Routes |
//! |---|---|
//! | [`composite`] | Z/n by its coprime parts, and by classes of points in them |
//! | [`numbers`] | Z, Q and their extensions by word primes, or by halves |
//! | [`floats`] | the terms that matter at a point, and the routes of another basis |

pub(crate) mod composite;
pub(crate) mod floats;
pub(crate) mod numbers;
