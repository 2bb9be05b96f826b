"""What the functions that are named as numpy's have in common with the classes."""

import math
from collections.abc import Sequence
from typing import Any, SupportsIndex, TypedDict

import numpy as np

from bimeval import _core
from bimeval._arrays import REAL, Array, Numbers, Progress, call, common_shape, polynomials
from bimeval._checks import string
from bimeval._foreign import series
from bimeval._ring import RingLike, known
from bimeval._settings import Domain, Settings


class Options(TypedDict, total=False):
    """The keywords that all functions of evaluation take."""

    out: Array | None
    ring: RingLike | None
    domain: Domain | None
    algorithm: str
    threads: SupportsIndex | None
    progress: Progress | None


class Batch:
    """Any number of polynomials of one `shape` in the compiled part, given one after the other."""

    __slots__ = ("_core", "_gradient", "_settings")

    def __init__(
        self,
        numbers: Numbers,
        table: Array,
        shape: tuple[int, ...],
        gradient: bool,
        settings: Settings,
    ):
        self._gradient, self._settings, self._core = gradient, settings, None
        named = settings.for_core(numbers)
        if table.size:
            flat = settings.coefficients(numbers, table)
            self._core = _core.Evaluator(numbers.ring._core, flat, shape, gradient, named)

    def values(
        self,
        numbers: Numbers,
        coordinates: Sequence[Array],
        is_grid: bool,
        how: tuple[int, Progress | None],
    ) -> Array:
        """The flat values of one polynomial after the other, each followed by its derivatives."""
        if self._core is None:
            return np.empty(0, numbers.dtype)
        flat = self._core.evaluate(self._settings.columns(numbers, coordinates), is_grid, how)
        if self._gradient:
            points = math.prod(x.size for x in coordinates) if is_grid else coordinates[0].size
            self._settings.apply_chain_rule(flat, points)
        return flat


def evaluate(
    basis: str,
    coordinates: Sequence[object],
    c: Any,
    layout: str,
    /,
    *,
    out: Array | None = None,
    ring: RingLike | None = None,
    domain: Domain | None = None,
    algorithm: str = "auto",
    threads: SupportsIndex | None = None,
    progress: Progress | None = None,
) -> Any:
    """The values at points whose `layout` is `list`, `grid`, `tensor` or `columns`.

    The last two have one variable. In `columns` the points are broadcast against the polynomials.
    """
    how = call(threads, progress)
    if ring is None and domain is None and out is None and _is_one_value(coordinates, c):
        named = basis, None, string(algorithm, "algorithm")
        lone = _core.Evaluator(known("f64", None)._core, c.ravel(), c.shape, False, named)
        return lone.evaluate([np.array(x, ndmin=1) for x in coordinates], False, how)[0]
    polynomial, variables = series(c), len(coordinates)
    settings = Settings.of(basis, domain, algorithm, variables).including(polynomial, variables)
    numbers = Numbers(ring, polynomial.coefficients, *settings.measured(coordinates))
    table, *arrays = numbers.arrays
    if layout != "list" and ring is None and not numbers.is_exact and table.dtype.kind in "fc":
        # There numpy lets no plain Python number raise the precision.
        weak: list[Any] = [
            x if type(x) in (int, float, complex) else a
            for x, a in zip(coordinates, arrays, strict=True)
        ]
        numbers.dtype = np.result_type(table, *weak)
    points = grid_shape(arrays) if layout == "grid" else common_shape(arrays)
    table, shape, many = polynomials(table, variables)
    if layout != "columns" or not many:
        numbers.check_out(out, many + points)
        batch = Batch(numbers, table, shape, False, settings)
        flat = batch.values(numbers, arrays, layout == "grid", how)
        return numbers.result(flat, many + points, out)
    whole = np.broadcast_shapes(many, points)
    numbers.check_out(out, whole)
    many = (1,) * (len(whole) - len(many)) + many
    table, x = table.reshape(many + shape), np.broadcast_to(arrays[0], whole)
    found = np.empty(whole, numbers.dtype)
    for index in np.ndindex(many):
        part = (*(i if n > 1 else slice(None) for i, n in zip(index, many, strict=True)), ...)
        batch = Batch(numbers, table[index], shape, False, settings)
        found[part] = batch.values(numbers, [x[part]], False, how).reshape(x[part].shape)
    return numbers.result(found, whole, out)


def grid_shape(axes: Sequence[Array]) -> tuple[int, ...]:
    """The shape of the combinations of one number from each of the axes."""
    return sum((axis.shape for axis in axes), ())


def _is_one_value(coordinates: Sequence[object], c: object) -> bool:
    """Whether this is one polynomial at one point, all in doubles.

    The general conversions would then take longer than the evaluation.
    """
    if type(c) is not np.ndarray or c.dtype is not REAL or not c.flags.aligned or not c.size:
        return False
    for x in coordinates:
        is_array = type(x) is np.ndarray and x.dtype is REAL and not x.ndim
        if not (is_array or type(x) is float or type(x) is np.float64):
            return False
    return 0 < c.ndim == len(coordinates)
