//! Nodes with a multiplicative structure, in any order: a geometric progression takes the chirp
//! transform, and a coset `c · μ` of roots of unity the transform of `p(cX)`.

use fastpoly::unstable::{
    raw::{self, Bulk},
    transform::{Chirp, MIN_TRANSFORM, Roots},
};

use super::{
    nodes::Distinct,
    sweep::{self, Fibres, Map},
};
use crate::Ring;

/// The search gives up after this many times n log₂ n look-ups. A progression needs about a third.
const PATIENCE: usize = 4;

/// A prime above any number of nodes, whose multiples visit them in an order of their own.
const STRIDE: u64 = (1 << 32) + 15;

/// The `i` of each node, if the `nodes` are the units `first · ratioⁱ` for all `i` below their number.
/// That takes O(n log n) steps, and O(n) if they are random.
///
/// One node has a neighbour among the others, so the ratio or its inverse is one of n
/// quotients. Times the true ratio all nodes but one are nodes again, and times its d-th power
/// all but d: so a wrong quotient is out after about 2n/d tries.
#[inline(never)]
pub(super) fn exponents<R: Ring>(ring: &R, nodes: &[R::Elem]) -> Option<Vec<usize>> {
    let (count, inverse) = (nodes.len(), ring.inv(&nodes[0])?);
    let mut ratios = nodes[1..].to_vec();
    ring.bulk().scale(&mut ratios, &inverse);
    u32::try_from(count).ok()?;
    let set = Some(Distinct::new(ring, nodes)).filter(|set| set.list().len() == count)?;

    let step = (STRIDE % count as u64) as usize;
    let next = |&k: &usize| Some(if k + step < count { k + step } else { k + step - count });
    let mut patience = PATIENCE * count * count.ilog2() as usize;
    for ratio in ratios {
        let tries = std::iter::successors(Some(0), next).take(count).enumerate();
        let mut misses = tries.filter(|&(_, k)| set.find(&ring.mul(&nodes[k], &ratio)).is_none());
        let second_miss = misses.nth(1).map(|(tries, _)| tries);
        patience = patience.checked_sub(second_miss.unwrap_or(count))?;
        if second_miss.is_none()
            && let Some(exponents) = with_ratio(ring, &set, ratio)
        {
            return Some(exponents);
        }
    }
    None
}

fn with_ratio<R: Ring>(ring: &R, set: &Distinct<R>, ratio: R::Elem) -> Option<Vec<usize>> {
    let (nodes, inverse_ratio) = (set.list(), ring.inv(&ratio)?);
    // In a whole coset every node has a predecessor, and any can be the first.
    let first = nodes.iter().find(|x| set.find(&ring.mul(x, &inverse_ratio)).is_none());
    let first = first.unwrap_or(&nodes[0]).clone();
    let mut terms = raw::powers(ring, &ratio, nodes.len());
    ring.bulk().scale(&mut terms, &first);
    let mut exponents = vec![None; nodes.len()];
    for (i, term) in terms.iter().enumerate() {
        exponents[set.find(term)?] = Some(i);
    }
    exponents.into_iter().collect()
}

/// The map to the values at `nodes` that have these [`exponents`].
pub(super) fn by_chirp<'a, R: Ring>(
    ring: &'a R,
    fibres: Fibres,
    nodes: &[R::Elem],
    exponents: &[usize],
) -> Map<'a, R::Elem> {
    const FOUND: &str = "the nodes are a progression of units";
    let [first, second] =
        [0, 1].map(|i| &nodes[exponents.iter().position(|&e| e == i).expect(FOUND)]);
    let quotient = |a, b| ring.mul(a, &ring.inv(b).expect(FOUND));
    let terms = [first, &quotient(second, first), &quotient(first, second)];
    let (count, width) = (exponents.len(), fibres.transform_width());
    let chirp = Chirp::new(ring, terms, count, (fibres.len, width));
    let places: Vec<_> = exponents.iter().map(|i| count - 1 - i).collect();
    Map::new(width, count, move |panel| {
        sweep::rows(&chirp.evaluate_backwards(panel), width, &places)
    })
}

/// The size of the coset for `count` nodes. They are more than half of it, unless they are very few.
fn transform_len(count: usize) -> usize {
    count.next_power_of_two().max(MIN_TRANSFORM)
}

/// Where a transform has the value at each of the `nodes`, if all lie in the coset of the first.
#[inline(never)]
pub(super) fn places_in_coset<R: Ring>(ring: &R, nodes: &[R::Elem]) -> Option<Vec<usize>> {
    let (len, c) = (transform_len(nodes.len()), &nodes[0]);
    let power = |x| ring.pow(x, len as u64);
    if ring.is_zero(c) || power(c) != power(&nodes[nodes.len() - 1]) {
        return None;
    }
    let members =
        Distinct::new(ring, &Roots::new(ring, len)?.evaluate(&[ring.zero(), c.clone()], 1));
    nodes.iter().map(|x| members.find(x)).collect()
}

/// The map to the values at the nodes with these `places` in the coset of `c`.
pub(super) fn by_transform<'a, R: Ring>(
    ring: &'a R,
    fibres: Fibres,
    c: &R::Elem,
    places: &'a [usize],
) -> Map<'a, R::Elem> {
    let (len, width) = (transform_len(places.len()), fibres.transform_width());
    let roots = Roots::new(ring, len).expect("the coset has been found");
    let powers = raw::for_rows(&raw::powers(ring, c, fibres.len), width);
    Map::new(width, places.len(), move |mut panel| {
        ring.bulk().mul(&mut panel, &powers);
        let (low, high) = panel.split_at_mut(len.min(fibres.len) * width);
        for wrapped in high.chunks(len * width) {
            ring.bulk().add(&mut low[..wrapped.len()], wrapped);
        }
        sweep::rows(&roots.evaluate(low, width), width, places)
    })
}
