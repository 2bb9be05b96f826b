from collections.abc import Callable, Sequence
from typing import Any, Literal, SupportsIndex, TypeAlias, final

import numpy as np
from numpy.typing import NDArray

__all__ = [
    "VERSION",
    "Evaluator",
    "Function",
    "Points",
    "Ring",
    "are_plain",
    "compose",
    "evaluate",
    "interpolate",
    "intervals",
    "parse",
    "transform",
    "vanish",
]

_Array: TypeAlias = NDArray[Any]
_Progress: TypeAlias = Callable[[int, int], object] | None
_Call: TypeAlias = tuple[SupportsIndex | None, _Progress]
_Form: TypeAlias = Literal["list", "grid", "tensor", "columns"]
_Ends: TypeAlias = list[tuple[float, float]]
_Keywords: TypeAlias = tuple[str, _Ends | None, str, SupportsIndex | None, bool]

VERSION: str

@final
class Ring:
    def __new__(cls, base: int | str, extension: str | None, is_packed: bool = True) -> Ring: ...
    @property
    def characteristic(self) -> int: ...
    @property
    def order(self) -> int | None: ...

@final
class Function:
    def __new__(
        cls, basis: str, form: _Form, variables: int, general: Callable[..., Any]
    ) -> Function: ...
    def __call__(self, *args: Any, **kwargs: Any) -> Any: ...
    def __get__(self, instance: object, owner: type | None = None, /) -> Any: ...

@final
class Evaluator:
    def __new__(
        cls, c: object, ring: Ring | None, variables: SupportsIndex | None, keywords: _Keywords
    ) -> Evaluator: ...
    def evaluate(
        self,
        coordinates: tuple[object, ...],
        is_grid: bool,
        ring: Ring | None,
        out: _Array | None,
        progress: _Progress,
    ) -> Any: ...
    @property
    def c(self) -> _Array: ...
    @property
    def dtype(self) -> np.dtype[Any]: ...
    @property
    def variables(self) -> int: ...

@final
class Points:
    def __new__(
        cls,
        coordinates: tuple[object, ...],
        ring: Ring | None,
        budget: int | None,
        keywords: _Keywords,
    ) -> Points: ...
    def evaluate(
        self, c: object, ring: Ring | None, out: _Array | None, progress: _Progress
    ) -> Any: ...
    @property
    def coordinates(self) -> list[_Array]: ...
    @property
    def kept_bytes(self) -> int: ...

def are_plain(*objects: object) -> bool: ...
def intervals(domain: object) -> _Ends: ...
def evaluate(
    basis: str,
    form: _Form,
    coordinates: tuple[object, ...],
    c: object,
    /,
    *,
    out: _Array | None = None,
    ring: Ring | None = None,
    domain: object = None,
    algorithm: str | None = None,
    threads: SupportsIndex | None = None,
    progress: _Progress = None,
) -> Any: ...
def interpolate(
    samples: Sequence[object], ring: Ring | None, shape: Sequence[SupportsIndex] | None, call: _Call
) -> _Array: ...
def vanish(
    points: Sequence[object],
    ring: Ring | None,
    multiplicity: object,
    weights: Sequence[SupportsIndex],
    call: _Call,
) -> _Array: ...
def compose(polys: Sequence[object], ring: Ring | None, call: _Call) -> _Array: ...
def transform(arguments: Sequence[object], ring: Ring | None, call: _Call) -> _Array: ...
def parse(
    text: str, ring: Ring | None, variables: Sequence[str] | None
) -> tuple[_Array, str | None]: ...
