//! Polynomials that are evaluated together, as tables of one shape.

use std::borrow::Cow;

use fastpoly::unstable::{
    memory,
    raw::{self, Bulk},
};

use crate::{MPoly, Result, Ring, error::check_room};

/// The coefficients of one or more polynomials, in normal form. Unlike those of an [`MPoly`], the
/// axes may end in zeros.
pub(crate) struct Polys<'a, R: Ring> {
    pub(crate) ring: R,
    pub(crate) shape: Vec<usize>,
    pub(crate) tables: Vec<Cow<'a, [R::Elem]>>,
    /// Whether zeros have been added to a table.
    pub(crate) is_filled_up: bool,
}

impl<'a, R: Ring> Polys<'a, R> {
    pub(crate) fn new(ring: &R, shape: &[usize], tables: Vec<Cow<'a, [R::Elem]>>) -> Self {
        Self { ring: ring.clone(), shape: shape.to_vec(), tables, is_filled_up: false }
    }

    /// `p` alone.
    pub(crate) fn of(p: &'a MPoly<R>) -> Self {
        Self::new(p.ring(), p.shape(), vec![p.coeffs().into()])
    }

    /// `polys` over `ring`, which is equal to their own, at the least shape that holds them all.
    ///
    /// # Errors
    /// If there is no room for the zeros that fill them up.
    #[inline(never)]
    pub(crate) fn aligned(ring: &R, polys: Vec<Cow<'a, MPoly<R>>>) -> Result<Self> {
        let longest = |axis: usize| polys.iter().map(|p| p.shape()[axis]).fold(1, usize::max);
        let shape: Vec<_> = (0..polys[0].variables()).map(longest).collect();
        let (is_filled_up, mut tables) = (polys.iter().any(|p| p.shape() != shape), Vec::new());
        for p in polys {
            tables.push(match p {
                p if p.shape() != shape => filled_up(ring, p.coeffs(), p.shape(), &shape)?.into(),
                Cow::Borrowed(p) => p.coeffs().into(),
                Cow::Owned(p) => p.into_coeffs().into(),
            });
        }
        Ok(Self { ring: ring.clone(), shape, tables, is_filled_up }.reduced())
    }

    /// The same polynomials in a `shape` that holds their own.
    pub(crate) fn filled_up(&self, shape: &[usize]) -> Result<Polys<'_, R>> {
        let table = |k: usize| match self.shape == shape {
            true => Ok(self.table(k).into()),
            false => Ok(filled_up(&self.ring, self.table(k), &self.shape, shape)?.into()),
        };
        let tables = (0..self.len()).map(table).collect::<Result<_>>()?;
        let is_filled_up = self.is_filled_up || self.shape != shape;
        Ok(Polys { is_filled_up, ..Polys::new(&self.ring, shape, tables) })
    }

    /// The same functions with at most q coefficients on each axis, over a field of q elements: the
    /// remainders by `X^q − X` in each variable.
    #[inline(never)]
    pub(crate) fn reduced(mut self) -> Self {
        let q = self.ring.bulk().small_order().unwrap_or(usize::MAX);
        for axis in 0..self.shape.len() {
            let (len, slab) = (self.shape[axis], self.shape[axis + 1..].iter().product::<usize>());
            let bytes = || self.bytes() * q as f64 / len as f64;
            if len <= q || !self.ring.is_field() || !memory::has_room(bytes()) {
                continue;
            }
            for table in &mut self.tables {
                let mut folded = Vec::with_capacity(table.len() / len * q);
                for poly in table.chunks(len * slab) {
                    // The powers from the first on repeat with period q − 1.
                    let first_power = folded.len() + slab;
                    folded.extend_from_slice(&poly[..q * slab]);
                    for period in poly[q * slab..].chunks((q - 1) * slab) {
                        self.ring.bulk().add(&mut folded[first_power..][..period.len()], period);
                    }
                }
                *table = folded.into();
            }
            self.shape[axis] = q;
        }
        self
    }

    /// The same polynomials with their variables in a cycle that starts at `axis`.
    #[inline(never)]
    pub(crate) fn rotated(&self, axis: usize) -> Polys<'_, R> {
        let before: usize = self.shape[..axis].iter().product();
        let table = |k: usize| match before {
            1 => self.table(k).into(),
            _ => raw::transpose(self.table(k), before, self.size() / before).into(),
        };
        let shape = [&self.shape[axis..], &self.shape[..axis]].concat();
        Polys::new(&self.ring, &shape, (0..self.len()).map(table).collect())
    }

    /// The number of polynomials.
    pub(crate) fn len(&self) -> usize {
        self.tables.len()
    }

    /// The number of coefficients of each.
    pub(crate) fn size(&self) -> usize {
        self.tables[0].len()
    }

    /// The bytes of a copy of all.
    pub(crate) fn bytes(&self) -> f64 {
        self.tables.iter().map(|table| memory::bytes_of(&self.ring, table)).sum()
    }

    pub(crate) fn table(&self, k: usize) -> &[R::Elem] {
        &self.tables[k]
    }

    /// Polynomial `k` alone.
    pub(crate) fn only(&self, k: usize) -> Polys<'_, R> {
        Polys::new(&self.ring, &self.shape, vec![self.table(k).into()])
    }

    /// A copy of polynomial `k`, without the zeros at the ends of its axes.
    #[inline(never)]
    pub(crate) fn poly(&self, k: usize) -> MPoly<R> {
        raw::mpoly(&self.ring, &self.shape, self.table(k).to_vec())
    }
}

#[inline(never)]
fn filled_up<R: Ring>(
    ring: &R,
    table: &[R::Elem],
    from: &[usize],
    to: &[usize],
) -> Result<Vec<R::Elem>> {
    let zeros = to.iter().fold(size_of::<R::Elem>() as f64, |bytes, &len| bytes * len as f64);
    let bytes = zeros + memory::bytes_of(ring, table) - size_of_val(table) as f64;
    check_room("a copy of the polynomials", bytes, "take one at a time")?;
    Ok(raw::reshape(ring, table, from, to))
}
