//! Nodes in a coset `c · μ` of the roots of unity of a transform: the transform of `p(cX)`.

use std::sync::Arc;

use fastpoly::raw::{self, Buffer, Bulk, MIN_TRANSFORM, Planes};

use super::transform_width;
use crate::{
    Ring,
    grid::{
        nodes::Nodes,
        sweep::{self, Lines, Map},
    },
};

/// The nanoseconds to find the place of one node in the coset.
const PLACE: f64 = 25.0;

/// A coset, of which the nodes are more than half unless they are very few.
#[derive(Debug)]
pub(in crate::grid) struct Coset<R: Ring> {
    seam: Arc<dyn Planes<R::Elem>>,
    c: R::Elem,
    /// Where the transform has the value at each node.
    places: Vec<usize>,
}

fn transform_len(count: usize) -> usize {
    count.next_power_of_two().max(MIN_TRANSFORM)
}

fn own_planes<R: Ring>(ring: &R, count: usize) -> Option<Arc<dyn Planes<R::Elem>>> {
    ring.bulk().planes(transform_len(count), 1).filter(|seam| seam.is_native())
}

/// The nanoseconds for `count` nodes, if the ring has the transform.
pub(super) fn cost<R: Ring>(ring: &R, lines: Lines, count: usize) -> Option<f64> {
    let (speed, len) = (own_planes(ring, count)?.fields()[0].speed(), transform_len(count) as f64);
    let line = len * len.log2() * speed.level + (lines.len as f64 + len) * 3.0 * speed.entrywise;
    Some(lines.count as f64 * line + len * PLACE + 5.0 * raw::CALL)
}

impl<R: Ring> Coset<R> {
    /// The coset that holds all `nodes`, if there is one.
    pub(super) fn find(ring: &R, nodes: &[R::Elem]) -> Option<Self> {
        let (len, c) = (transform_len(nodes.len()), nodes[0].clone());
        let power = |x| ring.pow(x, len as u64);
        if ring.is_zero(&c) || power(&c) != power(&nodes[nodes.len() - 1]) {
            return None;
        }
        let seam = own_planes(ring, nodes.len())?;
        let members = Nodes::new(ring, &transform(&*seam, &[ring.zero(), c.clone()], len, 1));
        let places = nodes.iter().map(|x| members.find(x)).collect::<Option<_>>()?;
        Some(Self { seam, c, places })
    }

    pub(super) fn by_transform<'a>(&'a self, ring: &'a R, lines: Lines) -> Map<'a, R::Elem> {
        let (len, width) = (transform_len(self.places.len()), transform_width(lines));
        let powers = sweep::for_rows(&raw::powers(ring, &self.c, lines.len), width);
        Map::new(width, self.places.len(), move |mut panel| {
            ring.bulk().mul(&mut panel, &powers);
            let (low, high) = panel.split_at_mut(len.min(lines.len) * width);
            for wrapped in high.chunks(len * width) {
                ring.bulk().add(&mut low[..wrapped.len()], wrapped);
            }
            sweep::rows(&transform(&*self.seam, low, len, width), width, &self.places)
        })
    }
}

/// The values of the columns of `panel` at the roots of `X^len − 1`.
fn transform<E>(seam: &dyn Planes<E>, panel: &[E], len: usize, width: usize) -> Vec<E> {
    let field = &seam.fields()[0];
    let lines = len * width / field.per_line();
    let (mut plane, mut values) = (Buffer::dirty(lines), Vec::new());
    seam.encode(panel, &mut plane, 0..lines);
    field.forward(&mut plane, width, 0);
    seam.decode(&plane, 0..len * width, 1, &mut values);
    values
}
