"""Threads, progress, Ctrl-C and forks."""

import multiprocessing
import signal
import threading
from concurrent.futures import ThreadPoolExecutor

import bimeval
import numpy as np
import pytest

P = 998244353
RNG = np.random.default_rng(1)
C, (X, Y) = RNG.integers(P, size=(100, 100)), RNG.integers(P, size=(2, 30_000))


def evaluate(threads=None):
    return bimeval.polyval2d(X, Y, C, ring=P, threads=threads)


def for_hours(**keywords):
    x, c = np.arange(1 << 22), np.ones((3000, 3000), np.uint64)
    bimeval.polyval2d(x, x, c, ring=P, algorithm="horner", **keywords)


def composing_for_long():
    f = np.ones(1 << 20, np.uint64)
    bimeval.compose(f, np.arange(len(f) - 1), f, ring=2**61 - 1)


def test_calls_from_many_threads_agree():
    with ThreadPoolExecutor(4) as pool:
        first, *others = pool.map(evaluate, [1, 2, 3, None] * 3)
    assert all(np.array_equal(first, other) for other in others)


def test_progress_ends_at_all_points():
    reports = []
    bimeval.polyval2d(X, Y, C, ring=P, progress=lambda *report: reports.append(report))
    assert reports == sorted(reports) and reports[-1] == (len(X), len(X))


def test_an_error_in_the_progress_stops_the_call():
    with pytest.raises(ZeroDivisionError):
        for_hours(progress=lambda done, total: 1 / 0)


@pytest.mark.parametrize("work", [for_hours, composing_for_long])
def test_ctrl_c_stops_a_call_and_not_the_next(work):
    # The timer is Python code, so it runs only if the call has released the GIL.
    expected, timer = evaluate(), threading.Timer(1.0, signal.raise_signal, [signal.SIGINT])
    handler = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            timer.start()
            work()
    finally:
        timer.cancel()
        signal.signal(signal.SIGINT, handler)
    assert np.array_equal(evaluate(), expected)


@pytest.mark.skipif("fork" not in multiprocessing.get_all_start_methods(), reason="no fork")
@pytest.mark.filterwarnings("ignore:.*fork.*")
def test_a_forked_child_has_threads_of_its_own():
    expected = evaluate(2)
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert np.array_equal(pool.apply_async(evaluate, [2]).get(timeout=120), expected)
