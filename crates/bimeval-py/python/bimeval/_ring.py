"""Rings, and the versions of pickles."""

from collections.abc import Mapping
from functools import cached_property, lru_cache
from typing import Any, SupportsIndex, TypeAlias

from bimeval import _core
from bimeval._checks import natural

PICKLE_VERSION = 1


class Ring:
    """The integers modulo a number, a ring by name, or an extension of a modulus.

    A name is one that the command takes: ``"Z"``, ``"Q"``, ``"f64"``, ``"complex"``,
    ``"GF(101)"``, ``"2^127-1"``, ``"goldilocks"``, ``"bn254"`` and so on. An extension is a monic
    polynomial, as text or as the integer whose digits to the base of the modulus are its
    coefficients. Its elements are integers in the same way.

    >>> aes = Ring(2, "t^8 + t^4 + t^3 + t + 1")
    >>> aes == Ring(2, 0x11B), aes.order
    (True, 256)
    >>> hex(polyval(0x53, [0, 0xCA], ring=aes))
    '0x1'
    """

    def __init__(self, base: SupportsIndex | str, extension: SupportsIndex | str | None = None):
        self._base = base if isinstance(base, str) else natural(base, "a modulus", 2)
        if extension is not None and not isinstance(extension, str):
            radix = _core.Ring(self._base, None).characteristic
            # The integer of a polynomial of galois has digits to the base of that one's field.
            field = getattr(extension, "field", None)
            if field is not None and field.order != radix:
                raise ValueError(f"the extension is over {field.name}, but the base is {base!r}")
            extension = _unpacked(natural(extension, "an extension", 0), radix)
        self._extension = extension
        self._core = _core.Ring(self._base, extension)
        self._hash = hash(self.characteristic)

    @property
    def characteristic(self) -> int:
        """The least positive number of ones that add up to zero, or zero."""
        return self._core.characteristic

    @property
    def order(self) -> int | None:
        """The number of elements, if that is finite."""
        return self._core.order

    @cached_property
    def _unpacked_core(self) -> _core.Ring:
        """The compiled ring in which the integers of a text are reduced by the modulus."""
        if self._extension is None:
            return self._core
        return _core.Ring(self._base, self._extension, False)

    def __eq__(self, other: object) -> bool:
        return self._core == other._core if isinstance(other, Ring) else NotImplemented

    def __hash__(self) -> int:
        return self._hash

    def __repr__(self) -> str:
        extension = "" if self._extension is None else f", {self._extension!r}"
        return f"Ring({self._base!r}{extension})"

    def __getstate__(self) -> dict[str, Any]:
        return stored(base=self._base, extension=self._extension)

    def __setstate__(self, state: Mapping[str, Any]) -> None:
        Ring.__init__(self, **restored(state))


RingLike: TypeAlias = Ring | SupportsIndex | str


def as_ring(ring: RingLike) -> Ring:
    """The ring that an argument names."""
    if isinstance(ring, Ring):
        return ring
    return known(ring if isinstance(ring, str) else natural(ring, "a modulus", 2), None)


@lru_cache(maxsize=64)
def known(base: int | str, extension: int | None) -> Ring:
    """A ring that keeps its tables from one call to the next."""
    return Ring(base, extension)


def stored(**arguments: object) -> dict[str, Any]:
    """The state in a pickle: the arguments of a constructor, and the version of their meaning."""
    return {"version": PICKLE_VERSION, **arguments}


def restored(state: Mapping[str, Any]) -> dict[str, Any]:
    """The arguments in such a state."""
    arguments = dict(state)
    version = arguments.pop("version", None)
    if version != PICKLE_VERSION:
        raise ValueError(f"the pickle has version {version}, which needs a later bimeval")
    return arguments


def _unpacked(number: int, radix: int) -> str:
    if radix == 0:
        raise ValueError("an extension needs a modulus as its base")
    terms: list[str] = []
    while number:
        number, digit = divmod(number, radix)
        terms.append(f"{digit:#x}*t^{len(terms)}")
    return " + ".join(term for term in reversed(terms) if not term.startswith("0x0*")) or "0"
