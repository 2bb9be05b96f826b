//! Letters that have a meaning of their own: the coordinates, and the constants of a ring.

use crate::ring::TextRing;

pub(crate) const XYZ: [&str; 3] = ["x", "y", "z"];

/// The names to which a ring gives a meaning.
pub(crate) trait Constants {
    fn is_generator(&self, name: &str) -> bool;

    fn is_complex(&self) -> bool;
}

impl<R: TextRing> Constants for R {
    fn is_generator(&self, name: &str) -> bool {
        self.is_exact() && self.constant(name).is_some()
    }

    fn is_complex(&self) -> bool {
        !self.is_exact() && self.constant("I").is_some()
    }
}

/// The only letter of `name`.
pub(crate) fn letter(name: &str) -> Option<char> {
    name.parse().ok()
}

/// The axis that x, y or z stands for.
pub(crate) fn coordinate(name: &str) -> Option<usize> {
    XYZ.iter().position(|usual| usual.eq_ignore_ascii_case(name))
}
