"""Jobs that are too long or too large, for every public call. `test_limits` runs them in a child.

`python limits.py long` interrupts each of the first kind, and `python limits.py large` gives each
of the second 2 GB. Either prints the name of a job when that has ended as it should.
"""

import faulthandler
import random
import resource
import signal
import sys
from fractions import Fraction
from functools import partial

import bimeval
import numpy as np
from bimeval import Evaluator, Points, Ring

P = 998244353
RNG = np.random.default_rng(1)

# No long job ends in so many seconds by itself, and any other ends far sooner.
PATIENCE = 30

# The coordinates that each function with numpy's name takes.
FUNCTIONS = {
    name: int(name[-2]) if name[-2].isdigit() else 1
    for name in bimeval.__all__
    if name.startswith(("poly", "cheb", "leg")) and ("val" in name or "grid" in name)
}


def floats(*shape):
    return RNG.uniform(-1, 1, shape)


def words(*shape):
    return RNG.integers(P, size=shape)


def far(*shape):
    """Points at which every shortcut overflows."""
    return 1e6 * (floats(*shape) + 1j)


def copies(number, count):
    return np.full(count, number, object)


def named(name, coordinates, c):
    arguments = [coordinates] if name.endswith("nd") else coordinates
    return partial(getattr(bimeval, name), *arguments, c)


def long_evaluation(name, variables):
    side = round(10 ** (6 / variables))
    points = far(variables, side if "grid" in name else 10**6)
    return named(name, points, floats(*[side] * variables))


def large_evaluation(name, variables):
    side = round(10 ** (5 / variables))
    points = floats(variables, side if "grid" in name else 10**5)
    return named(name, points, floats(*[2] * variables, 10**5))


def for_each_function(job):
    return {name: partial(job, name, variables) for name, variables in FUNCTIONS.items()}


# The name of a job begins with that of its call. Its function prepares the arguments.
LONG = {
    **for_each_function(long_evaluation),
    "polyval in Z": lambda: partial(bimeval.polyval, words(10**4), words(10**5), ring="Z"),
    "polyval on the heap": lambda: partial(
        bimeval.polyval, words(10**4), words(10**4), ring=2**9689 - 1, algorithm="horner"
    ),
    "legval2d of a thin table": lambda: partial(
        bimeval.legval2d, *floats(2, 10**5), floats(500_000, 2), algorithm="nufft"
    ),
    "Evaluator": lambda: partial(Evaluator, copies(1 << 2**24, 10**6), P),
    "Evaluator.__call__": lambda: partial(Evaluator(floats(1000, 1000)), *far(2, 10**6)),
    "Evaluator.grid": lambda: partial(Evaluator(floats(1000, 1000)).grid, *far(2, 1000)),
    "Points": lambda: partial(Points, copies(1 << 2**24, 10**6), ring=P),
    "Points.__call__": lambda: partial(Points(*far(2, 10**6)), floats(1000, 1000)),
    "Ring": lambda: partial(Ring, P, "t^2 + 1" + " + 0*(t + 1)^1000000" * 10**5),
    "compose": lambda: partial(bimeval.compose, *words(3, 1 << 21), ring=2**61 - 1),
    "compose over floats": lambda: partial(bimeval.compose, *floats(3, 10**6)),
    "interpolate": lambda: partial(bimeval.interpolate, *floats(2, 500_000)),
    "interpolate in Q": lambda: partial(
        bimeval.interpolate, *words(3, 2500), ring="Q", shape=(50, 50)
    ),
    "parse": lambda: partial(bimeval.parse, "(x/3 + y/3 + 1/3)^3000"),
    "parse in Z": lambda: partial(bimeval.parse, "+".join(["(x + y + 1)^1500"] * 100), ring="Z"),
    "transform": lambda: partial(bimeval.transform, floats(10**6), [[1]], [0.5]),
    "transform in space": lambda: partial(bimeval.transform, floats(150, 150, 150), floats(3, 3)),
    "vanish": lambda: partial(bimeval.vanish, [1, 2, 3], [4, 5, 7], ring=2**44497 - 1),
    "vanish in Z": lambda: partial(bimeval.vanish, *words(2, 3000), ring="Z"),
}

LARGE = {
    **for_each_function(large_evaluation),
    "polyval of long integers": lambda: partial(
        bimeval.polyval, [1], [2**100000] * 10**6, ring="Z"
    ),
    "polyval of long fractions": lambda: partial(
        bimeval.polyval, copies(Fraction(1, 2**100000), 10**6), [1], ring="Q"
    ),
    "polygrid2d in Z": lambda: partial(
        bimeval.polygrid2d, *[np.arange(4500) + 10**9] * 2, words(4, 4), ring="Z"
    ),
    "chebval of a long series": lambda: partial(bimeval.chebval, floats(10**5), np.ones(2 * 10**7)),
    "Evaluator": lambda: partial(Evaluator, np.ones((2, 10**7)), variables=1, gradient=True),
    "Evaluator.__call__": lambda: partial(Evaluator([[1, 2]]), floats(10**5, 1), floats(10**5)),
    "Evaluator.grid": lambda: partial(Evaluator([[1, 2]]).grid, *floats(2, 10**5)),
    "Points": lambda: partial(Points, words(10**7), ring=2**9689 - 1),
    "Points.__call__": lambda: partial(Points(floats(10**5)), floats(2, 10**5)),
    "Ring": lambda: partial(Ring, 2, "t^200000000 + t + 1"),
    "compose": lambda: partial(bimeval.compose, *words(2, 2000), [*words(2000), 1], ring="Z"),
    "interpolate": lambda: partial(bimeval.interpolate, range(10**5), words(10**5), ring="Q"),
    "interpolate to a shape": lambda: partial(
        bimeval.interpolate, *words(3, 10**6), ring=P, shape=(1000, 1000)
    ),
    "parse": lambda: partial(bimeval.parse, "(x + y + 1)^5000", ring=P),
    "transform": lambda: partial(bimeval.transform, words(10**5), [[3]], [5], ring="Z"),
    "vanish": lambda: partial(bimeval.vanish, [1], [2], ring=P, multiplicity=10**4),
}


def interrupt(call, seconds):
    """Whether the call ends with a `KeyboardInterrupt`, which comes after so many seconds."""
    signal.signal(signal.SIGALRM, signal.default_int_handler)
    try:
        signal.setitimer(signal.ITIMER_REAL, seconds)
        call()
    except KeyboardInterrupt:
        return True
    signal.setitimer(signal.ITIMER_REAL, 0)
    return False


def is_refused(call):
    try:
        call()
    except MemoryError:
        return True
    return False


def main(kind):
    moments = random.Random(1)
    if kind == "large":
        resource.setrlimit(resource.RLIMIT_AS, (2 << 30,) * 2)
    for name, prepare in {"long": LONG, "large": LARGE}[kind].items():
        call = prepare()
        faulthandler.dump_traceback_later(PATIENCE, exit=True)
        if is_refused(call) if kind == "large" else interrupt(call, moments.uniform(0.05, 0.4)):
            print(name, flush=True)
        # The threads serve the next call as before.
        assert bimeval.polyval(np.ones(1000), np.ones(100)).sum() == 10**5


if __name__ == "__main__":
    main(sys.argv[1])
