"""Polynomials for many calls, and points for many polynomials."""

import math
import sys
from collections.abc import Mapping, Sequence
from typing import Any, SupportsIndex

import numpy as np

from bimeval import _core
from bimeval._arrays import Array, Numbers, Progress, broadcast_shape, call, polynomials
from bimeval._checks import flag, natural
from bimeval._evaluation import Batch, grid_shape
from bimeval._foreign import series
from bimeval._ring import Ring, RingLike, as_ring, restored, stored
from bimeval._settings import Domain, Settings

# A table with so many entries is too small to matter.
SMALL_TABLE = 1 << 22


class Evaluator:
    """A polynomial that keeps what it has prepared from one call to the next.

    The first axes of `c` belong to the `variables`, by default all. Further axes hold more
    polynomials. With `gradient`, a result has one more axis in front of those of the points: the
    value, and then the derivative by each variable. `basis` is ``"monomial"``, ``"chebyshev"`` or
    ``"legendre"``: by default that of a polynomial object, and else the first. The other keywords
    are those of the package. It can be pickled, and shared among threads.

    >>> p = Evaluator([[0, 0, 1], [5, 0, 0]], ring=101, gradient=True)  # y^2 + 5x
    >>> p([1, 4], [2, 3]).tolist()
    [[9, 29], [5, 5], [4, 6]]
    >>> p.grid([1, 4], [2, 3])[0].tolist()
    [[9, 14], [24, 29]]
    >>> p([1, 4], 2)[0].tolist()
    [9, 24]
    """

    def __init__(
        self,
        c: object,
        ring: RingLike | None = None,
        *,
        variables: SupportsIndex | None = None,
        gradient: bool = False,
        basis: str | None = None,
        domain: Domain | None = None,
        algorithm: str = "auto",
        threads: SupportsIndex | None = None,
    ):
        polynomial = series(c)
        numbers = Numbers(ring, polynomial.coefficients)
        self._c, self._ring = _kept(numbers, numbers.arrays[0]), _kept_ring(numbers, ring)
        self._variables = count = (
            max(self._c.ndim, 1) if variables is None else natural(variables, "variables", 1, 64)
        )
        if basis is None:
            basis = polynomial.basis or "monomial"
        self._settings = Settings.of(basis, domain, algorithm, count).including(polynomial, count)
        self._gradient = _wants_gradient(gradient, self._settings)
        self._threads, self._dtype = call(threads, None)[0] or None, numbers.result_dtype
        many = self._c.shape[count:]
        self._many = (*many, 1 + count) if gradient else many
        self._compiled: dict[Ring, Batch] = {}
        self._in(numbers)

    @property
    def dtype(self) -> np.dtype[Any]:
        """That of the values, at points of the same kind as the coefficients."""
        return self._dtype

    def __call__(
        self, *coordinates: object, out: Array | None = None, progress: Progress | None = None
    ) -> Any:
        """The values at the points, given an array for each coordinate. These are broadcast."""
        numbers, how = self._numbers(coordinates), call(self._threads, progress)
        arrays = numbers.arrays[1:]
        shape = broadcast_shape(arrays)
        numbers.check_out(out, self._many + shape)
        batch, axes = self._in(numbers), None
        if any(x.shape != shape for x in arrays):
            axes = _grid_axes(arrays) if self._suits_a_grid(arrays) else None
            arrays = arrays if axes is not None else [np.broadcast_to(x, shape) for x in arrays]
        values = batch.values(numbers, arrays, axes is not None, how)
        if axes is not None:
            values = values.reshape(self._many + tuple(shape[axis] for axis in axes))
            last = range(-len(axes), 0)
            values = np.moveaxis(values, sorted(last, key=axes.__getitem__), last).ravel()
        return numbers.result(values, self._many + shape, out)

    def grid(self, *axes: object, out: Array | None = None) -> Any:
        """The values at each combination of one number from each of the axes."""
        numbers = self._numbers(axes)
        shape = self._many + grid_shape(numbers.arrays[1:])
        numbers.check_out(out, shape)
        flat = self._in(numbers).values(
            numbers, numbers.arrays[1:], True, call(self._threads, None)
        )
        return numbers.result(flat, shape, out)

    def _suits_a_grid(self, axes: Sequence[Array]) -> bool:
        """Whether a grid with these axes is better evaluated as such than as single points.

        A grid heeds no algorithm that the user names. It may also take a table with a row of terms
        for each number of an axis, which in a thin grid is far larger than the values.
        """
        sizes = [axis.size for axis in axes]
        table = max(sizes) * max(self._c.shape[: self._variables], default=1)
        return self._settings.algorithm == "auto" and table <= max(math.prod(sizes), SMALL_TABLE)

    def _numbers(self, coordinates: Sequence[object]) -> Numbers:
        if len(coordinates) != self._variables:
            raise ValueError(f"{len(coordinates)} coordinates for {self._variables} variables")
        return Numbers(self._ring, self._c, *self._settings.measured(coordinates))

    def _in(self, numbers: Numbers) -> Batch:
        """The compiled polynomials. Real coefficients get a second copy for complex points."""
        if numbers.ring not in self._compiled:
            table, shape, _ = polynomials(numbers.arrays[0], self._variables)
            batch = Batch(numbers, table, shape, self._gradient, self._settings)
            self._compiled[numbers.ring] = batch
        return self._compiled[numbers.ring]

    def __repr__(self) -> str:
        return f"<Evaluator of {self._c.shape} coefficients, {self._settings.basis}, {self._ring}>"

    def __getstate__(self) -> dict[str, Any]:
        return stored(
            c=self._c,
            ring=self._ring,
            variables=self._variables,
            gradient=self._gradient,
            basis=self._settings.basis,
            domain=self._settings.domain,
            algorithm=self._settings.algorithm,
            threads=self._threads,
        )

    def __setstate__(self, state: Mapping[str, Any]) -> None:
        Evaluator.__init__(self, **restored(state))


class Points:
    """Points that keep the work on them for later polynomials, such as the words of a code.

    It takes an array for each coordinate, and broadcasts them. It keeps at most `budget` bytes
    beside them: by default 1 GiB, or half of the free memory. The other keywords are as for
    `Evaluator`. It can be pickled, without that work.

    >>> points = Points([1, 4], [2, 3], ring=101)
    >>> points([[0, 0, 1], [5, 0, 0]]).tolist()  # y^2 + 5x
    [9, 29]
    """

    def __init__(
        self,
        *coordinates: object,
        ring: RingLike | None = None,
        budget: SupportsIndex | None = None,
        gradient: bool = False,
        basis: str = "monomial",
        domain: Domain | None = None,
        algorithm: str = "auto",
        threads: SupportsIndex | None = None,
    ):
        settings = Settings.of(basis, domain, algorithm, len(coordinates))
        self._gradient = _wants_gradient(gradient, settings)
        numbers = Numbers(ring, 0, *settings.measured(coordinates))
        self._shape = broadcast_shape(numbers.arrays[1:])
        self._coordinates = [_kept(numbers, array) for array in numbers.arrays[1:]]
        self._ring = _kept_ring(numbers, ring)
        self._budget = None if budget is None else min(natural(budget, "a budget", 0), sys.maxsize)
        self._settings, self._threads = settings.without_units(), call(threads, None)[0] or None
        self._compiled: dict[Ring, _core.Points] = {}
        self._in(numbers)

    @property
    def kept_bytes(self) -> int:
        """The bytes that count against the budget now."""
        return sum(points.kept_bytes for points in self._compiled.values())

    def __call__(
        self, c: object, *, out: Array | None = None, progress: Progress | None = None
    ) -> Any:
        """The values of a polynomial, or of one for each entry of the further axes of `c`."""
        polynomial, settings, count = series(c), self._settings, len(self._coordinates)
        if polynomial.basis and settings.basis == "monomial" and settings.intervals is None:
            settings = settings._replace(basis=polynomial.basis)
        if settings.including(polynomial, count) != self._settings:
            # The work that is kept serves only one basis and one domain.
            alone = Evaluator(
                c,
                self._ring,
                gradient=self._gradient,
                domain=settings.domain,
                algorithm=settings.algorithm,
                threads=self._threads,
            )
            return alone(*self._coordinates, out=out, progress=progress)
        numbers = Numbers(self._ring, polynomial.coefficients, *self._coordinates)
        table, shape, many = polynomials(numbers.arrays[0], count)
        many = (*many, 1 + count) if self._gradient else many
        numbers.check_out(out, many + self._shape)
        points, how = self._in(numbers), call(self._threads, progress)
        flat = points.evaluate(settings.coefficients(numbers, table), shape, how)
        if self._gradient:
            settings.apply_chain_rule(flat, math.prod(self._shape))
        return numbers.result(flat, many + self._shape, out)

    def _in(self, numbers: Numbers) -> _core.Points:
        """The compiled points. Real ones get a second copy for complex coefficients."""
        if numbers.ring not in self._compiled:
            named = self._settings.for_core(numbers)
            arrays = [np.broadcast_to(x, self._shape) for x in numbers.arrays[1:]]
            columns = self._settings.columns(numbers, arrays)
            self._compiled[numbers.ring] = _core.Points(
                numbers.ring._core, columns, self._budget, self._gradient, named
            )
        return self._compiled[numbers.ring]

    def __repr__(self) -> str:
        return f"<{self._shape} Points in {len(self._coordinates)} variables, {self._ring}>"

    def __getstate__(self) -> dict[str, Any]:
        return stored(
            coordinates=self._coordinates,
            ring=self._ring,
            budget=self._budget,
            gradient=self._gradient,
            basis=self._settings.basis,
            domain=self._settings.domain,
            algorithm=self._settings.algorithm,
            threads=self._threads,
        )

    def __setstate__(self, state: Mapping[str, Any]) -> None:
        arguments = restored(state)
        Points.__init__(self, *arguments.pop("coordinates"), **arguments)


def _wants_gradient(gradient: object, settings: Settings) -> bool:
    """The checked value of the keyword `gradient`."""
    wanted = flag(gradient, "gradient")
    if wanted and settings.has_units:
        raise TypeError("the derivatives would lose their units: pass a domain without any")
    return wanted


def _kept(numbers: Numbers, array: Array) -> Array:
    """A copy that the user cannot change, and that still shows its field of galois."""
    kept: Array = array.copy() if numbers.field is None else numbers.field(array)
    return kept


def _kept_ring(numbers: Numbers, ring: RingLike | None) -> Ring | None:
    """The ring that was named, or one that the arguments brought and `_kept` no longer shows."""
    if ring is not None:
        return as_ring(ring)
    return numbers.ring if numbers.is_exact and numbers.field is None else None


def _grid_axes(coordinates: Sequence[Array]) -> list[int] | None:
    """The axes along which each coordinate varies in turn, counted from the end.

    There are none if two coordinates share an axis, for then the points are no grid.
    """
    axes = [axis for x in coordinates for axis in range(-x.ndim, 0) if x.shape[axis] != 1]
    return axes if len(set(axes)) == len(axes) else None
