"""What the functions that are named as numpy's have in common."""

from typing import Any, SupportsIndex, TypedDict

from bimeval import _core
from bimeval._foreign import series
from bimeval._meaning import Array, Box, Domain, Numbers, Progress
from bimeval._ring import RingLike


class Options(TypedDict, total=False):
    """The keywords that all functions of evaluation take."""

    out: Array | None
    ring: RingLike | None
    domain: Domain | None
    algorithm: str
    threads: SupportsIndex | None
    progress: Progress | None


def evaluate(
    basis: str,
    coordinates: tuple[object, ...],
    c: object,
    form: "_core._Form",
    options: Options,
) -> Any:
    """As `_core.evaluate`, for arguments that may mean more than their numbers."""
    keywords: Any = options
    if "ring" not in options and _core.are_plain(coordinates, c, options):
        return _core.evaluate(basis, form, coordinates, c, **keywords)
    polynomial, out = series(c), options.get("out")
    box = Box.of(options.get("domain")).including(polynomial, basis, len(coordinates))
    numbers = Numbers(options.get("ring"), polynomial.coefficients, *box.measured(coordinates))
    keywords |= {"out": numbers.plain_out(out), "ring": numbers.core, "domain": box.ends}
    values = _core.evaluate(basis, form, numbers.plain[1:], numbers.plain[0], **keywords)
    return numbers.result(values, out)
