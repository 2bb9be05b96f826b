"""numpy's protocol `__array_function__`, by which a type of array takes over a call."""

from collections.abc import Callable, Iterable
from functools import update_wrapper
from typing import Any, ParamSpec, cast

import numpy as np
from numpy.polynomial import polynomial

from bimeval import _core
from bimeval._evaluation import Options
from bimeval._foreign import is_known_array

_P = ParamSpec("_P")

_BASES = {"poly": "monomial", "cheb": "chebyshev", "leg": "legendre"}


def overridable(implementation: Callable[_P, Any]) -> Callable[_P, Any]:
    """Lets the arguments of a function that is named as numpy's take over its calls."""
    name = implementation.__name__
    has_list_of_points = name.endswith("valnd")

    def general(*args: _P.args, **kwargs: _P.kwargs) -> Any:
        if _core.are_plain(args, kwargs):
            return implementation(*args, **kwargs)
        arguments: tuple[object, ...] = (*args, *kwargs.values())
        if has_list_of_points:
            points = args[0] if args else kwargs.get("pts")
            arguments = (*points, *arguments) if isinstance(points, list | tuple) else arguments
        if not (takers := _takers(arguments)):
            return implementation(*args, **kwargs)
        types = tuple({type(a): None for a in arguments if hasattr(type(a), "__array_function__")})
        # A type may know only numpy's own function, which has none of our keywords.
        twin: Any = getattr(polynomial, name, None)
        has_twin = hasattr(twin, "_implementation") and not kwargs.keys() & Options.__annotations__
        for offered in [function, twin] if has_twin else [function]:
            for taker in takers:
                result = taker.__array_function__(offered, types, args, kwargs)
                if result is not NotImplemented:
                    return result
        raise TypeError(f"a {type(takers[0]).__name__} declines {name}: pass plain numbers")

    function: Any = general if has_list_of_points else _compiled(name, general)
    update_wrapper(function, implementation)
    # `ndarray.__array_function__` calls this, for a subclass that hands the call back.
    vars(function)["_implementation"] = implementation
    return cast(Callable[_P, Any], function)


def _compiled(name: str, general: Callable[..., Any]) -> _core.Function:
    """The face of the function with this name, which takes plain numbers without `general`."""
    basis = next(basis for prefix, basis in _BASES.items() if name.startswith(prefix))
    if name.endswith("val"):
        return _core.Function(basis, "tensor", 1, general)
    return _core.Function(basis, "grid" if "grid" in name else "list", int(name[-2]), general)


def _takers(arguments: Iterable[object]) -> list[Any]:
    """An argument of each type that overrides: from left to right, but a subclass first."""
    takers: list[object] = []
    for argument in arguments:
        kind, default = type(argument), np.ndarray.__array_function__
        if getattr(kind, "__array_function__", default) is default or is_known_array(argument):
            continue
        if kind not in map(type, takers):
            bases = (at for at, other in enumerate(takers) if isinstance(argument, type(other)))
            takers.insert(next(bases, len(takers)), argument)
    return takers
