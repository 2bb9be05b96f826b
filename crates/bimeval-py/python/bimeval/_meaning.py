"""What the arguments of one call mean beyond their numbers: a ring, a field, a basis or units.

The compiled part takes plain numbers. Arguments that are `_core.are_plain` go there as they stand.
"""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from bimeval import _core
from bimeval._checks import warn
from bimeval._foreign import (
    UNMAPPED,
    Reader,
    Series,
    has_own_arithmetic,
    in_unit,
    is_a,
    ring_of,
    with_units,
)
from bimeval._ring import RingLike, as_ring

Array: TypeAlias = NDArray[Any]
Progress: TypeAlias = Callable[[int, int], object]
Domain: TypeAlias = Sequence[float] | Sequence[Sequence[float]] | Array


class Numbers:
    """The arguments of one call as plain numbers, and the ring that is named or that they bring.

    `field` is the class of galois that earlier arguments have brought.
    """

    __slots__ = ("field", "plain", "ring")

    def __init__(self, ring: RingLike | None, *arguments: object, field: Any = None):
        reader = Reader(field)
        self.plain = arguments if _core.are_plain(arguments) else (*map(reader.plain, arguments),)
        self.field, self.ring = reader.field, reader.ring if ring is None else as_ring(ring)
        if reader.ring is not None and self.ring != reader.ring:
            own = reader.ring if self.field is None else self.field.name
            raise ValueError(f"the arrays are over {own}, but the ring is {ring!r}")
        if self.ring is None and reader.has_flint_rationals:
            warn('an fmpz or fmpq becomes a float: choose with ring="Z", ring="Q" or ring="f64"')

    @property
    def core(self) -> _core.Ring | None:
        """The compiled ring, unless numpy's rules are to choose one of floats."""
        return None if self.ring is None else self.ring._core

    def plain_out(self, out: Any) -> Any:
        """The plain array inside `out`, if the results keep their meaning there."""
        if not isinstance(out, np.ndarray):
            return out
        if is_a(out, "galois", "FieldArray"):
            if ring_of(type(out)) != self.ring:
                raise TypeError("out is over another field than the values")
        elif has_own_arithmetic(out) or hasattr(out, "mask"):
            raise TypeError(f"out must be a plain array, not a {type(out).__name__}")
        return np.asarray(out)

    def result(self, values: Any, out: Array | None = None) -> Any:
        """The user's result, given the compiled part's."""
        if out is not None:
            return out
        if self.field is None:
            return values
        return np.asarray(values).astype(self.field.dtypes[0]).view(self.field)


class Box(NamedTuple):
    """A domain: for each variable its ends, and their unit of astropy or `None`."""

    ends: list[tuple[float, float]] | None = None
    units: tuple[Any, ...] = ()

    @staticmethod
    def of(domain: object) -> "Box":
        """From the user's keyword."""
        if domain is None:
            return Box()
        if _core.are_plain(domain):
            return Box(_core.intervals(domain))
        ends = np.array(with_units(domain), object)
        row, units = ends.reshape(-1), []
        for k in range(0, len(row) - 1, 2):
            units.append(getattr(row[k], "unit", getattr(row[k + 1], "unit", None)))
            if units[-1] is not None:
                row[k : k + 2] = [end[()] for end in in_unit(list(row[k : k + 2]), units[-1])]
        has_units = any(unit is not None for unit in units)
        return Box(_core.intervals(ends), tuple(units) if has_units else ())

    def including(self, series: Series, basis: object, variables: int) -> "Box":
        """With the domain of a polynomial object, which must not contradict the keywords."""
        if series.basis is None:
            return self
        if variables != 1:
            raise TypeError(f"the polynomial has one variable, but the points have {variables}")
        if series.basis != basis:
            raise TypeError(f"the polynomial is in the {series.basis} basis, not {basis}")
        if series.interval is None:
            return self
        own = Box.of(series.interval)
        if self.ends is not None and self != own:
            raise ValueError("the polynomial brings a domain, and the keyword names another")
        return self if series.interval is UNMAPPED else own

    @property
    def domain(self) -> list[tuple[Any, Any]] | None:
        """The keyword that gives this box."""
        if self.ends is None or not self.units:
            return self.ends
        pairs = zip(self.ends, self.units, strict=True)
        return [(a, b) if unit is None else (a * unit, b * unit) for (a, b), unit in pairs]

    def measured(self, coordinates: Sequence[object]) -> Sequence[object]:
        """The user's coordinates in its units. The compiled part refuses a wrong number of them."""
        if len(coordinates) != len(self.units):
            return coordinates
        pairs = zip(coordinates, self.units, strict=True)
        return [x if unit is None else in_unit(x, unit) for x, unit in pairs]
