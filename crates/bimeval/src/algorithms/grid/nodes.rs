//! The axes of the least Cartesian grid that holds some points.

use std::ops::Range;

use fastpoly::unstable::{memory, threads};
use hashbrown::HashTable;

use crate::{
    Ring,
    points::{self, Points},
};

/// The points that are read between two checks of the size of the grid.
pub(crate) const STRETCH: usize = 128;

/// What the lists of the nodes take for each, if they double.
const NODE_BYTES: f64 = 96.0;

/// Distinct elements, numbered in the order of their arrival.
pub(crate) struct Distinct<'a, R: Ring> {
    ring: &'a R,
    list: Vec<R::Elem>,
    numbers: HashTable<u32>,
}

impl<'a, R: Ring> Distinct<'a, R> {
    /// The distinct ones among `elements`, of which there are fewer than 2³².
    #[inline(never)]
    pub(crate) fn new(ring: &'a R, elements: &[R::Elem]) -> Self {
        let room = elements.len().max(STRETCH / 2);
        let mut nodes =
            Self { ring, list: Vec::with_capacity(room), numbers: HashTable::with_capacity(room) };
        for x in elements {
            nodes.number(x);
        }
        nodes
    }

    pub(crate) fn list(&self) -> &[R::Elem] {
        &self.list
    }

    #[inline]
    pub(crate) fn find(&self, x: &R::Elem) -> Option<usize> {
        let is_x = |&number: &u32| is_same(self.ring, &self.list[number as usize], x);
        self.numbers.find(self.ring.hash(x), is_x).map(|&number| number as usize)
    }

    #[inline]
    fn number(&mut self, x: &R::Elem) -> usize {
        self.find(x).unwrap_or_else(|| self.add(x))
    }

    #[cold]
    fn add(&mut self, x: &R::Elem) -> usize {
        let Self { ring, list, numbers } = self;
        numbers.insert_unique(ring.hash(x), list.len() as u32, |&k| ring.hash(&list[k as usize]));
        list.push(x.clone());
        list.len() - 1
    }

    /// Appends the number of each of `xs`. Listed row by row, a grid needs no hashing: a stretch
    /// of one coordinate is constant, or a stretch of its axis.
    fn number_each(&mut self, xs: &[R::Elem], numbers: &mut Vec<u32>) {
        let first = self.number(&xs[0]) as u32;
        if xs.iter().all(|x| *x == xs[0]) {
            numbers.resize(numbers.len() + xs.len(), first);
        } else if self.list[first as usize..].starts_with(xs) {
            numbers.extend(first..first + xs.len() as u32);
        } else {
            numbers.extend(xs.iter().map(|x| self.number(x) as u32));
        }
    }
}

/// Equality, under which a NaN is the same as another.
#[inline]
pub(crate) fn is_same<R: Ring>(ring: &R, a: &R::Elem, b: &R::Elem) -> bool {
    a == b || !ring.is_exact() && points::is_nan(a) && points::is_nan(b)
}

/// Where each of some points is in a grid.
pub(crate) struct Places {
    /// The length of each axis.
    pub(crate) shape: Vec<usize>,
    /// For each axis, the node of each point.
    numbers: Vec<Vec<u32>>,
    /// For each axis, the first point at each node.
    pub(super) firsts: Vec<Vec<usize>>,
}

/// Appends the nodes of a stretch of points on one axis, and returns how many it knows on that axis.
type Numbering<'a> = &'a mut dyn FnMut(usize, Range<usize>, &mut Vec<u32>) -> usize;

impl Places {
    /// The places in the least grid that holds `points`, in expected linear time. Gives up as soon as
    /// the grid has more nodes than `limit`, or than there is room for.
    #[inline(never)]
    pub(crate) fn of<R: Ring>(ring: &R, points: &Points<R>, limit: f64) -> Option<Self> {
        let mut axes: Vec<_> = points.iter().map(|_| Distinct::new(ring, &[])).collect();
        Self::by_stretches(points.len(), points[0].len(), limit, &mut |axis, stretch, numbers| {
            axes[axis].number_each(&points[axis][stretch], numbers);
            axes[axis].list.len()
        })
    }

    fn by_stretches(variables: usize, count: usize, limit: f64, number: Numbering) -> Option<Self> {
        memory::has_room((variables * count * size_of::<u32>()) as f64).then_some(())?;
        let mut numbers: Vec<_> = (0..variables).map(|_| Vec::with_capacity(count)).collect();
        let mut firsts = vec![Vec::new(); variables];
        for start in (0..count).step_by(STRETCH) {
            threads::checkpoint();
            for (axis, (numbers, firsts)) in numbers.iter_mut().zip(&mut firsts).enumerate() {
                u32::try_from(firsts.len() + STRETCH).ok()?;
                let (known, mut k) =
                    (number(axis, start..count.min(start + STRETCH), numbers), start);
                while firsts.len() < known {
                    // The lists of the nodes double at each power of two.
                    if firsts.len().is_power_of_two()
                        && !memory::has_room(NODE_BYTES * known as f64)
                    {
                        return None;
                    }
                    firsts.extend((numbers[k] as usize == firsts.len()).then_some(k));
                    k += 1;
                }
            }
            if firsts.iter().map(|firsts| firsts.len() as f64).product::<f64>() > limit {
                return None;
            }
        }
        Some(Self { shape: points::lengths(&firsts), numbers, firsts })
    }

    /// The nodes of each axis, given the `points` whose places these are.
    pub(crate) fn axes<E: Clone>(&self, points: &[&[E]]) -> Vec<Vec<E>> {
        points
            .chunks(1)
            .zip(&self.firsts)
            .flat_map(|(xs, firsts)| points::gather(xs, firsts))
            .collect()
    }

    /// The bytes that they take.
    pub(crate) fn bytes(&self) -> f64 {
        (self.numbers.len() * size_of_val(&self.numbers[0][..])) as f64
    }

    /// The value of each point, given the `array` of the values at all nodes.
    #[inline(never)]
    pub(crate) fn fetch<E: Clone>(&self, array: Vec<E>) -> Vec<E> {
        fn at<E: Clone>(
            array: Vec<E>,
            positions: impl ExactSizeIterator<Item = usize> + Clone,
        ) -> Vec<E> {
            if positions.len() == array.len()
                && positions.clone().enumerate().all(|(k, at)| k == at)
            {
                return array;
            }
            positions.map(|position| array[position].clone()).collect()
        }
        match (&self.numbers[..], &self.shape[..]) {
            ([rows, columns], &[_, width]) => {
                at(array, rows.iter().zip(columns).map(|(&i, &j)| i as usize * width + j as usize))
            }
            _ => at(array, (0..self.numbers[0].len()).map(|k| self.position(k))),
        }
    }

    /// The position of point `k` in the array of all nodes, or `usize::MAX` if that is less.
    #[inline]
    pub(crate) fn position(&self, k: usize) -> usize {
        self.numbers.iter().zip(&self.shape).fold(0, |position: usize, (numbers, &len)| {
            position.saturating_mul(len).saturating_add(numbers[k] as usize)
        })
    }
}
