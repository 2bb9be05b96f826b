"""`Evaluator` and `Points`, and their pickles."""

import pickle
from fractions import Fraction
from pathlib import Path

import bimeval
import numpy as np
import pytest
from bimeval import Evaluator, Points, Ring

P = 998244353


def test_an_evaluator_keeps_its_own_coefficients():
    c = np.arange(24.0).reshape(3, 2, 4)
    evaluator, expected = Evaluator(c, variables=2), bimeval.polyval2d([1, 2j], [3, 4], c)
    c[...] = 0
    assert np.array_equal(evaluator([1, 2j], [3, 4]), expected)
    assert np.array_equal(evaluator(1, 3), expected[:, 0].real)
    assert evaluator.grid([1, 2, 3], [[4]]).shape == (4, 3, 1, 1)
    with pytest.raises(ValueError):
        evaluator([1])


def test_points_keep_to_their_budget():
    rng = np.random.default_rng(1)
    (x, y), c = rng.integers(P, size=(2, 50, 100)), rng.integers(P, size=(60, 60, 2))
    expected = bimeval.polyval2d(x, y, c, ring=P)
    for budget in [None, 0]:
        points = Points(x, y, ring=P, budget=budget, algorithm="nz")
        assert np.array_equal(points(c), expected) and np.array_equal(
            points(c[..., 1]), expected[1]
        )
        assert (points.kept_bytes > 0) == (budget is None)


def samples():
    return [
        Evaluator([[1, 2], [3, Fraction(1, 2)]], "Q", gradient=True),
        Evaluator([[1.0, 2.0], [3.0, 4.0]], basis="legendre", domain=[0, 4, -1, 1], threads=1),
        Evaluator([[0, 0], [0, 1]], Ring(2, 0x11B), algorithm="horner"),
        Points([3], [5], ring=2**127 - 1, budget=1000),
    ]


def results(stored):
    *evaluators, points = stored
    return [p(3, 5).tolist() for p in evaluators] + [points([[1, 2], [3, 4]]).tolist()]


EXPECTED = [[Fraction(55, 2), Fraction(11, 2), Fraction(7, 2)], 22.5, 15, [80]]


def test_pickles_come_back():
    assert results(pickle.loads(pickle.dumps(samples()))) == EXPECTED


def test_pickles_of_version_1_open():
    assert (
        results(pickle.loads((Path(__file__).parent / "version-1.pickle").read_bytes())) == EXPECTED
    )


def test_a_later_version_is_refused():
    state = {**Ring(7).__getstate__(), "version": 2}
    with pytest.raises(ValueError, match="later bimeval"):
        Ring.__new__(Ring).__setstate__(state)
