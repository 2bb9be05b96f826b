//! The elementary substitutions: translating, scaling, shearing and renaming variables.

use fastpoly::{
    MPoly, Result, Ring,
    unstable::{
        cost::Costs,
        memory::Footprint,
        raw::{self, Bulk},
        threads,
    },
};

use crate::taylor::Shift;

/// The coefficients that make one task for a thread.
const TASK: usize = 1 << 14;

/// The tasks that each thread does in one round of a shear.
const ROUND: usize = 8;

/// `p(v + offset)`: a Taylor shift of every line of coefficients along each axis.
pub fn translate<R: Ring>(p: &MPoly<R>, offset: &[R::Elem]) -> MPoly<R> {
    let (ring, mut coeffs) = (p.ring(), p.coeffs().to_vec());
    if offset.iter().all(|b| ring.is_zero(b)) {
        return raw::mpoly(ring, p.shape(), coeffs);
    }
    for (&len, b) in p.shape().iter().zip(offset).filter(|(len, _)| **len > 1) {
        // The first axis becomes the last, so after the final round all are back in order.
        coeffs = raw::transpose(&coeffs, len, coeffs.len() / len);
        if !ring.is_zero(b) {
            let shift = Shift::new(ring, b, len);
            threads::map_chunks(
                &mut coeffs,
                TASK.next_multiple_of(len),
                time(ring),
                &|_, lines| {
                    lines.chunks_mut(len).for_each(|line| shift.apply(line));
                },
            );
        }
    }
    raw::mpoly(ring, p.shape(), coeffs)
}

/// `p` with the variable `axis` replaced by its product with `factor`.
pub fn scale<R: Ring>(p: MPoly<R>, axis: usize, factor: &R::Elem) -> MPoly<R> {
    let (ring, shape) = (p.ring().clone(), p.shape().to_vec());
    let (len, stride) = (shape[axis], strides(&shape)[axis]);
    let (bulk, mut coeffs) = (ring.bulk(), p.into_coeffs());
    if Footprint::of(&ring).grows() {
        // All powers together could be far larger than the result.
        let (mut power, mut reached) = (ring.one(), 0);
        for exponent in 0..len {
            for block in coeffs.chunks_mut(len * stride) {
                let slab = &mut block[exponent * stride..][..stride];
                if slab.iter().any(|c| !ring.is_zero(c)) {
                    let gap = exponent - std::mem::replace(&mut reached, exponent);
                    if gap > 0 {
                        power = ring.mul(&power, &ring.pow(factor, gap as u64));
                    }
                    bulk.scale(slab, &power);
                }
            }
        }
        return raw::mpoly(&ring, &shape, coeffs);
    }
    let mut multiply = |factors: Vec<R::Elem>| {
        for block in coeffs.chunks_mut(len * stride) {
            match stride {
                1 => bulk.mul(block, &factors),
                _ => block.chunks_mut(stride).zip(&factors).for_each(|(c, f)| bulk.scale(c, f)),
            }
        }
    };
    if ring.is_exact() {
        multiply(raw::powers(&ring, factor, len));
    } else {
        // A power may overflow though its product with the coefficient does not; its root cannot.
        let powers = raw::powers(&ring, factor, len / 2 + 1);
        multiply((0..len).map(|i| powers[i / 2].clone()).collect());
        multiply((0..len).map(|i| powers[i.div_ceil(2)].clone()).collect());
    }
    raw::mpoly(&ring, &shape, coeffs)
}

/// `p` with the constant `value` in place of the variable `axis`, by Horner's rule over the slabs that
/// are not zero.
pub fn substitute<R: Ring>(p: &MPoly<R>, axis: usize, value: &R::Elem) -> MPoly<R> {
    let (ring, mut shape) = (p.ring(), p.shape().to_vec());
    let (stride, len) = (strides(&shape)[axis], std::mem::replace(&mut shape[axis], 1));
    let mut coeffs = vec![ring.zero(); p.coeffs().len() / len];
    for (sum, block) in coeffs.chunks_mut(stride).zip(p.coeffs().chunks(len * stride)) {
        let mut above = len - 1;
        for (exponent, slab) in block.chunks(stride).enumerate().rev() {
            if exponent == 0 || slab.iter().any(|c| !ring.is_zero(c)) {
                let gap = std::mem::replace(&mut above, exponent) - exponent;
                if sum.iter().any(|c| !ring.is_zero(c)) {
                    ring.bulk().scale(sum, &ring.pow(value, gap as u64));
                }
                ring.bulk().add(sum, slab);
            }
        }
    }
    raw::mpoly(ring, &shape, coeffs)
}

/// `p` with `X + θY` in place of `X`, for the variables `x` and `y`.
///
/// The terms of degree k in X and Y together are `Yᵏ · h(X/Y)`, and become `Yᵏ · h(X/Y + θ)`. So
/// a shear is a Taylor shift of each antidiagonal.
pub fn shear<R: Ring>(p: &MPoly<R>, x: usize, y: usize, theta: &R::Elem) -> Result<MPoly<R>> {
    let (ring, old_shape) = (p.ring(), p.shape());
    let mut shape = old_shape.to_vec();
    shape[y] = joint_degree(p, &|axis| axis == x || axis == y) + 1;
    let mut coeffs = vec![ring.zero(); raw::size_of_shape::<R>(&shape)?];
    let (old, new) = (strides(old_shape), strides(&shape));

    // An antidiagonal is named by the place of its term without X in the new array.
    let mut names = shape.clone();
    names[x] = 1;
    let count = coeffs.len() / shape[x];
    let shift = Shift::new(ring, theta, shape[x]);
    let shifted = |name: usize| {
        let (mut from, mut to, mut k) = (0, 0, 0);
        for (axis, exponent) in exponents(name, &names) {
            from += exponent * old[axis];
            to += exponent * new[axis];
            k = if axis == y { exponent } else { k };
        }
        let coeff = |i: usize| match k - i < old_shape[y] {
            true => p.coeffs()[from + i * old[x] - i * old[y]].clone(),
            false => ring.zero(),
        };
        let mut line: Vec<_> = (0..shape[x].min(k + 1)).map(coeff).collect();
        shift.apply(&mut line);
        (to, line)
    };
    let per_task = TASK.div_ceil(shape[x]);
    // A round at a time, so that the lines are still in the cache when they are stored.
    let round = ROUND * per_task * threads::threads_for(time(ring) * (count / per_task) as f64);
    for start in (0..count).step_by(round) {
        let end = count.min(start + round);
        let task = |k: usize| (start + k * per_task..end).take(per_task).map(shifted).collect();
        for lines in
            threads::map_range::<Vec<_>>((end - start).div_ceil(per_task), time(ring), &task)
        {
            for (to, line) in lines {
                for (i, c) in line.into_iter().enumerate() {
                    coeffs[to + i * new[x] - i * new[y]] = c;
                }
            }
        }
    }
    Ok(raw::mpoly(ring, &shape, coeffs))
}

/// The nanoseconds for one task, roughly.
fn time<R: Ring>(ring: &R) -> f64 {
    Costs::of(ring).poly_mul(TASK)
}

/// `p` with the variable `names[i]` in place of the variable `i`, for a permutation `names`.
pub fn rename<R: Ring>(p: &MPoly<R>, names: &[usize]) -> MPoly<R> {
    let (mut shape, mut sources) = (names.to_vec(), names.to_vec());
    for ((&name, &len), stride) in names.iter().zip(p.shape()).zip(strides(p.shape())) {
        (shape[name], sources[name]) = (len, stride);
    }
    let last = shape.len() - 1;
    let mut coeffs = Vec::with_capacity(p.coeffs().len());
    for row in 0..p.coeffs().len() / shape[last] {
        let start: usize = exponents(row, &shape[..last]).map(|(axis, e)| e * sources[axis]).sum();
        coeffs.extend((0..shape[last]).map(|e| p.coeffs()[start + e * sources[last]].clone()));
    }
    raw::mpoly(p.ring(), &shape, coeffs)
}

/// The total degree of `p` in the variables that are `counted`; zero for the zero polynomial.
pub fn joint_degree<R: Ring>(p: &MPoly<R>, counted: &dyn Fn(usize) -> bool) -> usize {
    let (last, mut degree) = (p.variables() - 1, 0);
    for (index, row) in p.coeffs().chunks(p.shape()[last]).enumerate() {
        if let Some(top) = row.iter().rposition(|c| !p.ring().is_zero(c)) {
            degree = degree.max(degree_of_term(index * row.len() + top, p.shape(), counted));
        }
    }
    degree
}

/// The degree, in the variables that are `counted`, of the term at `index` in an array of this `shape`.
fn degree_of_term(index: usize, shape: &[usize], counted: &dyn Fn(usize) -> bool) -> usize {
    exponents(index, shape).filter(|&(axis, _)| counted(axis)).map(|(_, exponent)| exponent).sum()
}

/// The distance between neighbours along each axis of an array.
pub fn strides(shape: &[usize]) -> Vec<usize> {
    (1..=shape.len()).map(|next| shape[next..].iter().product()).collect()
}

/// Each axis, with the position along it of the entry `index` of an array.
pub fn exponents(mut index: usize, shape: &[usize]) -> impl Iterator<Item = (usize, usize)> {
    shape.iter().enumerate().rev().map(move |(axis, len)| {
        let exponent = index % len;
        index /= len;
        (axis, exponent)
    })
}
