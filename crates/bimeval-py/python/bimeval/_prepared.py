"""Polynomials for many calls, and points for many polynomials."""

import sys
from collections.abc import Mapping
from typing import Any, SupportsIndex

import numpy as np

from bimeval import _core
from bimeval._checks import flag, natural
from bimeval._foreign import series
from bimeval._meaning import Array, Box, Domain, Numbers, Progress
from bimeval._ring import RingLike, restored, stored


class _Prepared:
    """The keywords of a prepared call, and the ring or the field that its argument has brought."""

    def __init__(
        self,
        numbers: Numbers,
        box: Box,
        gradient: object,
        basis: str,
        algorithm: str,
        threads: SupportsIndex | None,
    ):
        self._gradient = flag(gradient, "gradient")
        if self._gradient and box.units:
            raise TypeError("the derivatives would lose their units: pass a domain without any")
        self._box, self._basis, self._algorithm, self._threads = box, basis, algorithm, threads
        self._ring, self._field, self._core_ring = numbers.ring, numbers.field, numbers.core
        self._is_plain = numbers.field is None and not box.units

    @property
    def _keywords(self) -> "_core._Keywords":
        return self._basis, self._box.ends, self._algorithm, self._threads, self._gradient

    def _numbers(self, *arguments: object) -> Numbers:
        return Numbers(self._ring, *arguments, field=self._field)

    def _shown(self, array: Array) -> Array:
        """An array of the compiled part, in its field of galois if it had one."""
        shown: Array = array if self._field is None else self._field(array)
        return shown

    def _stored(self, **arguments: object) -> dict[str, Any]:
        return stored(
            **arguments,
            ring=self._ring,
            gradient=self._gradient,
            basis=self._basis,
            domain=self._box.domain,
            algorithm=self._algorithm,
            threads=self._threads,
        )


class Evaluator(_Prepared):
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
        if basis is None:
            basis = polynomial.basis or "monomial"
        count = 1 if variables is None else natural(variables, "variables", 1)
        box = Box.of(domain).including(polynomial, basis, count)
        numbers = Numbers(ring, polynomial.coefficients)
        super().__init__(numbers, box, gradient, basis, algorithm, threads)
        self._core = _core.Evaluator(numbers.plain[0], numbers.core, variables, self._keywords)

    @property
    def dtype(self) -> np.dtype[Any]:
        """That of the values, at points of the same kind as the coefficients."""
        return self._core.dtype if self._field is None else np.dtype(self._field.dtypes[0])

    def __call__(
        self, *coordinates: object, out: Array | None = None, progress: Progress | None = None
    ) -> Any:
        """The values at the points, given an array for each coordinate. These are broadcast."""
        if self._is_plain and _core.are_plain(coordinates, out):
            return self._core.evaluate(coordinates, False, self._core_ring, out, progress)
        return self._at(coordinates, False, out, progress)

    def grid(self, *axes: object, out: Array | None = None) -> Any:
        """The values at each combination of one number from each of the axes."""
        return self._at(axes, True, out, None)

    def _at(
        self,
        points: tuple[object, ...],
        is_grid: bool,
        out: Array | None,
        progress: Progress | None,
    ) -> Any:
        numbers = self._numbers(*self._box.measured(points))
        into = numbers.plain_out(out)
        values = self._core.evaluate(numbers.plain, is_grid, numbers.core, into, progress)
        return numbers.result(values, out)

    def __repr__(self) -> str:
        return f"<Evaluator of {self._core.c.shape} coefficients, {self._basis}, {self._ring}>"

    def __getstate__(self) -> dict[str, Any]:
        return self._stored(c=self._shown(self._core.c), variables=self._core.variables)

    def __setstate__(self, state: Mapping[str, Any]) -> None:
        Evaluator.__init__(self, **restored(state))


class Points(_Prepared):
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
        box = Box.of(domain)
        numbers = Numbers(ring, *box.measured(coordinates))
        super().__init__(numbers, box, gradient, basis, algorithm, threads)
        self._box = Box(box.ends)
        self._budget = None if budget is None else min(natural(budget, "a budget", 0), sys.maxsize)
        self._core = _core.Points(numbers.plain, numbers.core, self._budget, self._keywords)

    @property
    def kept_bytes(self) -> int:
        """The bytes that count against the budget now."""
        return self._core.kept_bytes

    def __call__(
        self, c: object, *, out: Array | None = None, progress: Progress | None = None
    ) -> Any:
        """The values of a polynomial, or of one for each entry of the further axes of `c`."""
        if self._is_plain and _core.are_plain(c, out):
            return self._core.evaluate(c, self._core_ring, out, progress)
        polynomial, basis, box = series(c), self._basis, self._box
        if polynomial.basis and basis == "monomial" and box.ends is None:
            basis = polynomial.basis
        if box.including(polynomial, basis, len(self._coordinates)) != box or basis != self._basis:
            # The work that is kept serves only one basis and one domain.
            alone = Evaluator(
                c,
                self._ring,
                gradient=self._gradient,
                domain=box.ends,
                algorithm=self._algorithm,
                threads=self._threads,
            )
            return alone(*map(self._shown, self._coordinates), out=out, progress=progress)
        numbers = self._numbers(polynomial.coefficients)
        into = numbers.plain_out(out)
        values = self._core.evaluate(numbers.plain[0], numbers.core, into, progress)
        return numbers.result(values, out)

    @property
    def _coordinates(self) -> list[Array]:
        return self._core.coordinates

    def __repr__(self) -> str:
        shape = np.broadcast_shapes(*(x.shape for x in self._coordinates))
        return f"<{shape} Points in {len(self._coordinates)} variables, {self._ring}>"

    def __getstate__(self) -> dict[str, Any]:
        return self._stored(coordinates=[*map(self._shown, self._coordinates)], budget=self._budget)

    def __setstate__(self, state: Mapping[str, Any]) -> None:
        arguments = restored(state)
        Points.__init__(self, *arguments.pop("coordinates"), **arguments)
