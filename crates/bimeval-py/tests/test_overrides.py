"""A type of array takes over the functions that are named as numpy's, by `__array_function__`."""

import bimeval
import numpy as np
import pytest

NAMES = [name for name in bimeval.__all__ if "val" in name[3:] or "grid" in name]


class Taker:
    def __array_function__(self, func, types, args, kwargs):
        return self, func, types, args, kwargs


class Decliner:
    def __array__(self, dtype=None, copy=None):
        return np.ones(2)

    def __array_function__(self, func, types, args, kwargs):
        return NotImplemented


@pytest.mark.parametrize("name", NAMES)
def test_any_array_argument_takes_the_call(name):
    function, taker = getattr(bimeval, name), Taker()
    count = {"2d": 2, "3d": 3}.get(name[-2:], 1)
    for place in range(count + 1):
        args = [taker if at == place else 1 for at in range(count + 1)]
        args = ([args[0]], args[1]) if name.endswith("nd") else tuple(args)
        assert function(*args, ring=7) == (taker, function, (Taker,), args, {"ring": 7})


def test_a_subclass_is_asked_first_and_a_refusal_passes_the_call_on():
    class Special(Taker):
        pass

    special, taker = Special(), Taker()
    assert bimeval.polyval2d(taker, special, [[1]])[0] is special
    assert bimeval.polyval(Decliner(), c=taker)[0] is taker


def test_an_array_that_declines_is_not_stripped():
    with pytest.raises(TypeError, match="Decliner declines polyval"):
        bimeval.polyval(Decliner(), [1])
    with pytest.raises(TypeError, match="Decliner may mean more"):
        bimeval.Evaluator([1])(Decliner())


def test_a_subclass_of_ndarray_can_hand_the_call_back():
    class Doubling(np.ndarray):
        def __array_function__(self, func, types, args, kwargs):
            return 2 * super().__array_function__(func, types, args, kwargs)

    assert bimeval.polyval(np.ones(1).view(Doubling), [1, 4]).tolist() == [10]


@pytest.mark.skipif(
    not hasattr(np.polynomial.polynomial.polyval2d, "_implementation"),
    reason="this numpy offers its own function to no type",
)
def test_a_type_may_know_only_numpys_function():
    class Registry:
        def __array_function__(self, func, types, args, kwargs):
            return "known" if func is np.polynomial.polynomial.polyval2d else NotImplemented

    assert bimeval.polyval2d(Registry(), 1, [[1]]) == "known"
    with pytest.raises(TypeError, match="declines"):
        bimeval.polyval2d(Registry(), 1, [[1]], ring=7)
