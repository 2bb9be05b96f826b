//! The map of an interval onto [−1, 1].
//!
//! Near ±1 a polynomial of degree n has a slope of n², so the image t of a point must not be rounded
//! there. It is held as s + e, where s is the nearest of −1, 0 and 1, and e has a small *relative* error.

use crate::lanes::doubles::{Arrays, Doubles};

/// An interval with finite ends, and room between them.
#[derive(Clone, Copy, Debug)]
pub struct Interval {
    low: f64,
    high: f64,
    /// As a sum of two doubles.
    middle: [f64; 2],
    radius: f64,
    scale: f64,
}

impl Interval {
    /// The interval from `low` to `high`, if that is one.
    pub fn new(low: f64, high: f64) -> Option<Self> {
        let (a, b) = (low / 2.0, high / 2.0);
        let (sum, radius) = (a + b, b - a);
        let (larger, smaller) = if a.abs() > b.abs() { (a, b) } else { (b, a) };
        let middle = [sum, smaller - (sum - larger)];
        (radius.is_normal() && radius > 0.0).then_some(Self {
            low,
            high,
            middle,
            radius,
            scale: radius.recip(),
        })
    }

    /// Half of its length.
    pub fn radius(&self) -> f64 {
        self.radius
    }

    /// Whether `x` lies in it, or on an end.
    #[inline(always)]
    pub fn contains(&self, x: f64) -> bool {
        (self.low <= x) & (x <= self.high)
    }

    /// The image of `x`, rounded.
    pub fn image(&self, x: f64) -> f64 {
        let (s, e) = self.parts(x);
        s + e
    }

    /// The image of `x`, as its s and its e.
    #[inline]
    pub fn parts(&self, x: f64) -> (f64, f64) {
        let (s, e) = self.place(Arrays, [x; 4]);
        (s[0], e[0])
    }

    /// The s and the e of `x`.
    #[inline(always)]
    pub(super) fn place<D: Doubles>(&self, d: D, x: D::V) -> (D::V, D::V) {
        let (zero, near) = (d.splat(0.0), d.splat(self.radius / 2.0));
        let centred = d.sub(d.sub(x, d.splat(self.middle[0])), d.splat(self.middle[1]));
        let side = d.if_less(centred, zero, d.splat(-1.0), d.splat(1.0));
        let end = d.if_less(centred, zero, d.splat(self.low), d.splat(self.high));
        let offset = d.if_less(near, d.abs(centred), d.sub(x, end), centred);
        (d.if_less(near, d.abs(centred), side, zero), d.mul(offset, d.splat(self.scale)))
    }
}
