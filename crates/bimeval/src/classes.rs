//! Which points are equal, in expected linear time.

use hashbrown::{HashTable, hash_table::Entry};

use crate::{
    Ring,
    points::{self, Points},
};

/// The classes of equal points, numbered in the order of their first members.
pub(crate) struct Classes {
    /// The class of each point.
    pub(crate) of: Vec<usize>,
    /// The first point of each class.
    pub(crate) first: Vec<usize>,
}

impl Classes {
    /// The classes of `points`, which may have any number of coordinates.
    #[inline(never)]
    pub(crate) fn new<R: Ring>(ring: &R, points: &Points<R>) -> Self {
        let count = points[0].len();
        let hash = |k: usize| {
            let hashes = points.iter().map(|column| ring.hash(&column[k]));
            hashes.fold(0, |mixed: u64, hash| mixed.rotate_left(23).wrapping_mul(31) ^ hash)
        };
        let mut known = HashTable::<usize>::with_capacity(count);
        let (mut of, mut first) = (Vec::with_capacity(count), Vec::new());
        for k in 0..count {
            let is_same = |&class: &usize| points.iter().all(|c| c[first[class]] == c[k]);
            of.push(match known.entry(hash(k), is_same, |&class| hash(first[class])) {
                Entry::Occupied(class) => *class.get(),
                Entry::Vacant(place) => {
                    place.insert(first.len());
                    first.push(k);
                    first.len() - 1
                }
            });
        }
        Self { of, first }
    }

    /// The points of each class.
    pub(crate) fn members(&self) -> Vec<Vec<usize>> {
        let mut members = vec![Vec::new(); self.first.len()];
        self.of.iter().enumerate().for_each(|(k, &class)| members[class].push(k));
        members
    }

    /// For each of some lists of classes, the points in them.
    pub(crate) fn members_of_each(&self, lists: &[Vec<usize>]) -> Vec<Vec<usize>> {
        let members = if lists.is_empty() { Vec::new() } else { self.members() };
        lists
            .iter()
            .map(|list| list.iter().flat_map(|&class| &members[class]).copied().collect())
            .collect()
    }

    /// The bytes that it takes.
    pub(crate) fn bytes(&self) -> f64 {
        (size_of_val(&self.of[..]) + size_of_val(&self.first[..])) as f64
    }

    /// The value of each point, given that of each class.
    pub(crate) fn expand<E: Clone>(&self, values: &[E]) -> Vec<E> {
        points::gather(&[values], &self.of).remove(0)
    }
}

/// The bytes that some `lists` of the numbers of points take.
pub(crate) fn bytes_of_lists(lists: &[Vec<usize>]) -> f64 {
    lists.iter().map(|list| size_of_val(list) + list.capacity() * size_of::<usize>()).sum::<usize>()
        as f64
}
