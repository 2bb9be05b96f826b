"""Every public call stops at Ctrl-C, and refuses a job that does not fit the memory."""

import inspect
import os
import subprocess
import sys

import bimeval
import pytest

if sys.platform != "linux":
    pytest.skip("only Linux is asked for its free memory", allow_module_level=True)

import limits

JOBS = {"long": limits.LONG, "large": limits.LARGE}


def public_calls():
    """The functions, the classes and their methods."""
    for name in bimeval.__all__:
        yield name
        if inspect.isclass(kind := getattr(bimeval, name)):
            for method, _ in inspect.getmembers(kind, inspect.isroutine):
                if method == "__call__" or not method.startswith("_"):
                    yield f"{name}.{method}"


def child(*arguments):
    # The threads of numpy's BLAS would take address space in proportion to the cores.
    environment = {**os.environ, "OPENBLAS_NUM_THREADS": "1"}
    command = [sys.executable, *arguments]
    return subprocess.run(
        command, capture_output=True, text=True, env=environment, timeout=600, check=False
    )


@pytest.mark.parametrize("kind", JOBS)
def test_no_call_is_left_out(kind):
    assert {name.split()[0] for name in JOBS[kind]} == set(public_calls())


@pytest.mark.parametrize("kind", JOBS)
def test_each_job_ends_as_it_should(kind):
    ended = child(limits.__file__, kind)
    assert ended.stdout.splitlines() == list(JOBS[kind]), ended.stderr
    assert ended.returncode == 0


CAPPED = """
import re, resource
import bimeval, numpy as np

def leave(megabytes):
    with open("/proc/self/status") as status:
        used = int(re.search(r"VmSize:\\s*(\\d+)", status.read())[1]) << 10
    resource.setrlimit(resource.RLIMIT_AS, (used + (megabytes << 20),) * 2)
"""


@pytest.mark.parametrize(
    ("job", "printed"),
    [
        ("leave(1000); print(bimeval.polyval(0.5, np.ones((2, 10**7))).sum())", "15000000.0"),
        (
            (
                "x = np.ones(7_500_000); leave(500)\n"
                "print(bimeval.polyval(x, np.ones(50), threads=16).sum())"
            ),
            "375000000.0",
        ),
        (
            (
                "x, c = np.linspace(-1, 1, 10**5), np.eye(1000); leave(500)\n"
                "print(bimeval.chebgrid2d(x, [0, 1], c)[-1, 1].round())"
            ),
            "1000.0",
        ),
        (
            (
                "leave(1000)\ntry: bimeval.polyval(np.ones(10**5), np.ones(10), threads=4096)\n"
                "except ValueError as error: print(error)"
            ),
            "cannot start 4096 threads",
        ),
    ],
    ids=["many polynomials", "many threads", "a thin grid", "too many threads"],
)
def test_little_address_space(job, printed):
    ended = child("-c", CAPPED + job)
    assert ended.stdout.startswith(printed), ended.stderr
