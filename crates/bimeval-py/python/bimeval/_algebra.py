"""The functions that return the coefficients of a polynomial."""

from collections.abc import Iterable
from typing import Any, SupportsIndex

import numpy as np

from bimeval import _core
from bimeval._checks import flag, warn
from bimeval._foreign import UNMAPPED, Reader, series
from bimeval._meaning import Array, Numbers, Progress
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
    numbers, lens = Numbers(ring, *samples), None if shape is None else list(shape)
    return numbers.result(_core.interpolate(numbers.plain, numbers.core, lens, (threads, progress)))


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
    numbers, orders = Numbers(ring, x, y), Reader().plain(multiplicity)
    how = threads, progress
    return numbers.result(_core.vanish(numbers.plain, numbers.core, orders, [*weights], how))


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
    return numbers.result(_core.compose(numbers.plain, numbers.core, (threads, None)))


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
    return numbers.result(_core.transform(numbers.plain, numbers.core, (threads, None)))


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
    names, chosen = None if variables is None else list(variables), Numbers(ring).ring
    is_packed = packed is None or flag(packed, "packed")
    if chosen is None:
        table, doubt = _core.parse(text, None, names)
    elif packed is None and chosen._extension is not None:
        table, doubt = _parse_both_ways(text, chosen, names)
    else:
        table, doubt = _core.parse(
            text, chosen._core if is_packed else chosen._unpacked_core, names
        )
    if doubt is not None:
        warn(doubt)
    return table


def _parse_both_ways(text: str, ring: Ring, names: list[str] | None) -> tuple[Array, str | None]:
    """The packed reading of a text, and a word to the user if the reduced one is another."""
    try:
        reduced, _ = _core.parse(text, ring._unpacked_core, names)
    except ValueError:
        return _core.parse(text, ring._core, names)
    advice = f"packed=False to reduce integers modulo {ring.characteristic}"
    try:
        table, doubt = _core.parse(text, ring._core, names)
    except ValueError as error:
        raise ValueError(f"{error}; pass {advice}") from None
    if not np.array_equal(table, reduced):
        warn(
            "an integer is read as the element that has its digits as coefficients: "
            f"pass packed=True if that is meant, or {advice}"
        )
    return table, doubt


def _monomials(argument: object) -> object:
    """The coefficients of an argument that may be a polynomial object, in powers of x itself."""
    coefficients, basis, interval = series(argument)
    if basis not in (None, "monomial") or interval is not None and interval is not UNMAPPED:
        raise TypeError(
            "the polynomial has a basis or a domain: use convert(kind=Polynomial) first"
        )
    return coefficients
