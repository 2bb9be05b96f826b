//! The second pass: the operations of an expression, carried out on polynomials.
//!
//! Of the two operands of a sum or a product, the one with the shorter text is expanded, and
//! becomes a step `v ↦ factor · v + addend` on the other. Steps are composed in a balanced tree
//! when their value is needed. So long sums, long products and Horner forms all take soft-linear
//! time, however they are bracketed.

use std::mem;

use crate::{
    error::Result,
    limits::check_room,
    op::Op,
    ring::TextRing,
    scalars::Algebra,
    terms::{Terms, one_term},
};

/// The operands in a value up to which it is multiplied at once.
const EAGER_UP_TO: usize = 8;

pub(crate) struct Expander<'r, R: TextRing> {
    ring: &'r R,
    /// For each variable, the index of its first power.
    strides: Vec<usize>,
    stack: Vec<Value<R>>,
}

/// The `steps`, one after the other, applied to `start`.
struct Value<R: TextRing> {
    start: Terms<R>,
    steps: Vec<Step<R>>,
    /// The numbers and names in its text.
    operands: usize,
}

struct Step<R: TextRing> {
    factor: Terms<R>,
    addend: Terms<R>,
}

impl<'r, R: TextRing> Expander<'r, R> {
    pub fn new(ring: &'r R, strides: Vec<usize>) -> Self {
        Self { ring, strides, stack: Vec::new() }
    }

    pub fn apply(&mut self, op: Op, at: usize) -> Result<()> {
        let (ring, algebra) = (self.ring, Algebra { ring: self.ring, at });
        match op {
            Op::Number(number) => self.push(0, algebra.number(number)?),
            Op::Variable(k) => self.push(self.strides[k], ring.one()),
            Op::Constant(name) => self.push(0, ring.constant(name).unwrap_or_else(|| ring.zero())),
            Op::Negate => self.top().multiply(algebra, one_term(0, ring.int(-1)))?,
            Op::Add => {
                let addend = self.pop_lighter(algebra)?;
                let top = self.top();
                let sum = top.steps.last_mut().map_or(&mut top.start, |step| &mut step.addend);
                algebra.add(sum, addend)?;
            }
            Op::Multiply => {
                let factor = self.pop_lighter(algebra)?;
                self.top().multiply(algebra, factor)?;
            }
            Op::Divide => {
                let divisor = self.pop_constant(at)?;
                let inverse = algebra.inverse(&divisor)?;
                if ring.is_exact() {
                    return self.top().multiply(algebra, one_term(0, inverse));
                }
                // The inverse is rounded already: 3 · (1/10) is not the double nearest to 0.3.
                for (_, c) in self.top().expand(algebra)? {
                    *c = algebra.quotient(c, &divisor)?;
                }
            }
            Op::Power(n) => algebra.raise(self.top().expand(algebra)?, n)?,
            Op::OtherPower(n) => {
                let base = self.pop_constant(at)?;
                self.push(0, algebra.power(&base, n)?);
            }
            Op::Modulo => algebra.check_modulus(&self.pop_constant(at)?)?,
        }
        Ok(())
    }

    /// Takes the last value, in which there is no variable.
    pub fn pop_constant(&mut self, at: usize) -> Result<R::Elem> {
        let terms = mem::take(self.pop().expand(Algebra { ring: self.ring, at })?);
        Ok(terms.into_iter().next().map_or_else(|| self.ring.zero(), |(_, c)| c))
    }

    /// Takes the last value, as an array of `len` coefficients.
    pub fn pop_array(&mut self, len: usize, at: usize) -> Result<Vec<R::Elem>> {
        let (ring, algebra, mut value) = (self.ring, Algebra { ring: self.ring, at }, self.pop());
        value.compose(algebra)?;
        check_room(len as f64 * fastpoly::unstable::memory::bytes_of(ring, &[ring.zero()]), at)?;
        let mut coeffs = vec![ring.zero(); len];
        for (index, c) in value.start {
            coeffs[index] = algebra.checked(ring.add(&coeffs[index], &c))?;
        }
        Ok(coeffs)
    }

    fn push(&mut self, index: usize, c: R::Elem) {
        self.stack.push(Value { start: one_term(index, c), steps: Vec::new(), operands: 1 });
    }

    fn top(&mut self) -> &mut Value<R> {
        self.stack.last_mut().expect("operands precede their operation")
    }

    fn pop(&mut self) -> Value<R> {
        self.stack.pop().expect("operands precede their operation")
    }

    /// Of the last two values, takes the one with fewer operands.
    fn pop_lighter(&mut self, algebra: Algebra<R>) -> Result<Terms<R>> {
        let (mut lighter, heavier) = (self.pop(), self.top());
        if lighter.operands > heavier.operands {
            mem::swap(&mut lighter, heavier);
        }
        heavier.operands += lighter.operands;
        lighter.expand(algebra).map(mem::take)
    }
}

impl<R: TextRing> Value<R> {
    fn multiply(&mut self, algebra: Algebra<R>, factor: Terms<R>) -> Result<()> {
        let ring = algebra.ring;
        // A product of many rounded factors could overflow or vanish where no coefficient does.
        let may_wait = || {
            ring.is_exact()
                || matches!(&factor[..], [(_, c)] if *c == ring.int(1) || *c == ring.int(-1))
        };
        if self.operands > EAGER_UP_TO && may_wait() {
            self.steps.push(Step { factor, addend: Terms::<R>::new() });
            return Ok(());
        }
        algebra.multiply(self.expand(algebra)?, &factor)
    }

    /// The value, with like terms collected.
    #[inline]
    fn expand(&mut self, algebra: Algebra<R>) -> Result<&mut Terms<R>> {
        if !self.steps.is_empty() {
            self.compose(algebra)?;
        }
        if self.start.len() > 1 {
            algebra.collect(&mut self.start)?;
        }
        Ok(&mut self.start)
    }

    /// Carries out the steps, by rounds that each merge neighbours.
    fn compose(&mut self, algebra: Algebra<R>) -> Result<()> {
        let mut steps = mem::take(&mut self.steps);
        steps.insert(0, Step { factor: Terms::<R>::new(), addend: mem::take(&mut self.start) });
        while steps.len() > 1 {
            let mut round = mem::take(&mut steps).into_iter();
            while let Some(mut inner) = round.next() {
                if let Some(outer) = round.next() {
                    algebra.collect(&mut inner.addend)?;
                    algebra.multiply(&mut inner.addend, &outer.factor)?;
                    algebra.multiply(&mut inner.factor, &outer.factor)?;
                    inner.addend.extend(outer.addend);
                }
                steps.push(inner);
            }
        }
        self.start = steps.swap_remove(0).addend;
        Ok(())
    }
}
