"""The functions that return the coefficients of a polynomial."""

import sys
from collections.abc import Iterable, Sequence
from typing import Any, SupportsIndex

import numpy as np

from bimeval import _core
from bimeval._arrays import Array, Numbers, Progress, call, common_shape, polynomials
from bimeval._checks import flag, natural, string, warn
from bimeval._foreign import UNMAPPED, series
from bimeval._ring import Ring, RingLike


def interpolate(
    *samples: object,
    ring: RingLike | None = None,
    shape: Iterable[SupportsIndex] | None = None,
    threads: SupportsIndex | None = None,
    progress: Progress | None = None,
) -> Any:
    """The polynomial with given values: an array for each coordinate, and then that of the values.

    The points must fill a Cartesian grid, in any order. With a `shape`, over a field or Z, points
    in the plane may lie anywhere. The result then has that shape, and it is a `ValueError` if no
    such polynomial takes the values, or more than one.

    >>> interpolate([0, 1, 2, 5], [1, 0, 3, 2], [1, 1, 7, 11], ring="Z", shape=(2, 2)).tolist()
    [[1, 0], [0, 1]]
    """
    if len(samples) < 2:
        raise TypeError("interpolate takes the coordinates, and then the values")
    numbers = Numbers(ring, *samples)
    common_shape(numbers.arrays)
    *points, values = map(numbers.flat, numbers.arrays)
    lens = None if shape is None else [natural(n, "a length", 1, sys.maxsize) for n in shape]
    flat, found = _core.interpolate(
        numbers.ring._core, points, values, lens, call(threads, progress)
    )
    if lens is None:
        return numbers.result(flat, found)
    padded = np.full(lens, flat[0] - flat[0], flat.dtype)
    padded[tuple(map(slice, found))] = flat.reshape(found)
    return numbers.result(padded, lens)


def vanish(
    x: object,
    y: object,
    *,
    ring: RingLike | None = None,
    multiplicity: SupportsIndex | Iterable[SupportsIndex] = 1,
    weights: Iterable[SupportsIndex] = (1, 1),
    threads: SupportsIndex | None = None,
    progress: Progress | None = None,
) -> Any:
    """The nonzero polynomial of least weighted degree that vanishes at the points.

    The ring must be a field or Z. The `multiplicity` is one number, or one for each point.

    >>> vanish([5, 3, 0, -4, -3], [0, 4, -5, 3, -4], ring="Z").tolist()  # x^2 + y^2 - 25
    [[-25, 0, 1], [0, 0, 0], [1, 0, 0]]
    """
    numbers = Numbers(ring, x, y)
    each = np.broadcast_to(np.array(multiplicity, object), common_shape(numbers.arrays))
    orders = [natural(s, "a multiplicity", 0, sys.maxsize) for s in each.flat]
    degrees = [natural(weight, "a weight", 1, 2**32 - 1) for weight in weights]
    points = [numbers.flat(array) for array in numbers.arrays]
    return numbers.result(
        *_core.vanish(numbers.ring._core, points, orders, degrees, call(threads, progress))
    )


def compose(
    p: object,
    g: object,
    f: object,
    *,
    ring: RingLike | None = None,
    threads: SupportsIndex | None = None,
) -> Any:
    """p(g(x)) rem f if `p` has one axis, and p(x, g(x)) rem f if it has two.

    Coefficients start with the constant term. The last of `f` must have an inverse.

    >>> compose([0, 0, 1], [1, 1], [1, 0, 1], ring=101).tolist()  # (x + 1)^2 rem x^2 + 1
    [0, 2]
    """
    numbers = Numbers(ring, *map(_monomials, (p, g, f)))
    table, inner, modulus = numbers.arrays
    if table.ndim > 2 or inner.ndim > 1 or modulus.ndim > 1:
        raise ValueError("p has one or two axes, and g and f have one")
    table, shape, _ = polynomials(table, max(table.ndim, 1))
    pair = numbers.flat(inner), numbers.flat(modulus)
    return numbers.result(
        *_core.compose(numbers.ring._core, (numbers.flat(table), shape), *pair, call(threads, None))
    )


def transform(
    c: object,
    matrix: object,
    offset: object = None,
    *,
    ring: RingLike | None = None,
    threads: SupportsIndex | None = None,
) -> Any:
    """p(Av + b) for a square `matrix` A, which may be singular, and an `offset` b.

    >>> transform([[0, 0], [0, 1]], [[1, 1], [0, 1]], [2, 0], ring="Z").tolist()  # (x + y + 2)y
    [[0, 2, 1], [0, 1, 0]]
    """
    numbers = Numbers(ring, _monomials(c), matrix, *([] if offset is None else [offset]))
    table, linear, *rest = numbers.arrays
    side = len(linear) if linear.ndim else 0
    shift = rest[0] if rest else np.zeros(side, np.int64)
    if linear.shape != (side, side) or shift.shape != (side,) or side < max(table.ndim, 1):
        raise ValueError("the matrix must be square, with a row and an offset for each variable")
    table, shape, _ = polynomials(table, side)
    pair = numbers.flat(linear), numbers.flat(shift)
    return numbers.result(
        *_core.transform(
            numbers.ring._core, (numbers.flat(table), shape), *pair, call(threads, None)
        )
    )


def parse(
    text: str,
    ring: RingLike | None = None,
    *,
    variables: Iterable[str] | None = None,
    packed: bool | None = None,
) -> Any:
    """The coefficients of an expression, with an axis for each of the `variables`.

    By default x, y and z are the first three, and other names go in natural order.

    In an extension, an integer of the text is the element with its digits as coefficients if
    `packed` is true, and is reduced by the modulus if it is false. By default it is packed, with a
    warning if the other reading gives another polynomial. The results are packed in any case.

    >>> parse("(x + 2y)^2 - 1", ring=101).tolist()
    [[100, 0, 4], [0, 4, 0], [1, 0, 0]]
    >>> parse("x + 1728", Ring(101, "t^2 + 2"), packed=False).tolist()
    [11, 1]
    """
    if isinstance(variables, str):
        variables = variables.replace(",", " ").split()
    names = None if variables is None else [string(name, "a variable") for name in variables]
    text, numbers = string(text, "the expression"), Numbers(ring, 0)
    is_packed = packed is None or flag(packed, "packed")
    if packed is None and numbers.ring._extension is not None:
        return numbers.result(*_parse_both_ways(numbers.ring, text, names))
    core = numbers.ring._core if is_packed else numbers.ring._unpacked_core
    return numbers.result(*_core.parse(core, text, names))


def _parse_both_ways(ring: Ring, text: str, names: list[str] | None) -> tuple[Array, Sequence[int]]:
    """The packed reading of a text, and a word to the user if the reduced one is another."""
    try:
        reduced = _core.parse(ring._unpacked_core, text, names)
    except ValueError:
        return _core.parse(ring._core, text, names)
    advice = f"packed=False to reduce integers modulo {ring.characteristic}"
    try:
        flat, shape = _core.parse(ring._core, text, names)
    except ValueError as error:
        raise ValueError(f"{error}; pass {advice}") from None
    if shape != reduced[1] or not np.array_equal(flat, reduced[0]):
        warn(
            "an integer is read as the element that has its digits as coefficients: "
            f"pass packed=True if that is meant, or {advice}"
        )
    return flat, shape


def _monomials(argument: object) -> object:
    """The coefficients of an argument that may be a polynomial object, in powers of x itself."""
    coefficients, basis, interval = series(argument)
    if basis not in (None, "monomial") or interval is not None and interval is not UNMAPPED:
        raise TypeError(
            "the polynomial has a basis or a domain: use convert(kind=Polynomial) first"
        )
    return coefficients
