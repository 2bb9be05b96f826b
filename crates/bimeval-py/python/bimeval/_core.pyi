from collections.abc import Callable, Sequence
from typing import Any, Literal, TypeAlias, final

from numpy.typing import NDArray

__all__ = [
    "VERSION",
    "Evaluator",
    "Points",
    "Ring",
    "compose",
    "interpolate",
    "parse",
    "transform",
    "vanish",
]

_Flat: TypeAlias = NDArray[Any]
_Call: TypeAlias = tuple[int, Callable[[int, int], object] | None]
_Settings: TypeAlias = tuple[str, Sequence[tuple[float, float]] | None, str]
_Coefficients: TypeAlias = tuple[_Flat, Sequence[int]]

VERSION: str

@final
class Ring:
    def __new__(cls, base: int | str, extension: str | None, is_packed: bool = True) -> Ring: ...
    @property
    def kind(self) -> Literal["real", "complex", "words", "objects"]: ...
    @property
    def characteristic(self) -> int: ...
    @property
    def order(self) -> int | None: ...

@final
class Evaluator:
    def __new__(
        cls, ring: Ring, coeffs: _Flat, shape: Sequence[int], gradient: bool, settings: _Settings
    ) -> Evaluator: ...
    def evaluate(self, coordinates: Sequence[_Flat], is_grid: bool, call: _Call) -> _Flat: ...

@final
class Points:
    def __new__(
        cls,
        ring: Ring,
        coordinates: Sequence[_Flat],
        budget: int | None,
        gradient: bool,
        settings: _Settings,
    ) -> Points: ...
    def evaluate(self, coeffs: _Flat, shape: Sequence[int], call: _Call) -> _Flat: ...
    @property
    def kept_bytes(self) -> int: ...

def interpolate(
    ring: Ring,
    coordinates: Sequence[_Flat],
    values: _Flat,
    shape: Sequence[int] | None,
    call: _Call,
) -> _Coefficients: ...
def vanish(
    ring: Ring,
    coordinates: Sequence[_Flat],
    multiplicities: Sequence[int],
    weights: Sequence[int],
    call: _Call,
) -> _Coefficients: ...
def compose(ring: Ring, p: _Coefficients, g: _Flat, f: _Flat, call: _Call) -> _Coefficients: ...
def transform(
    ring: Ring, p: _Coefficients, matrix: _Flat, offset: _Flat, call: _Call
) -> _Coefficients: ...
def parse(ring: Ring, text: str, variables: Sequence[str] | None) -> _Coefficients: ...
