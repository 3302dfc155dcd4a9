"""What the package adds to librapnet's own calls, on ready arrays. See docs/performance.md."""

import ctypes
import statistics
import time
from collections.abc import Callable

import numpy as np
import rapnet
import scipy.sparse as sp
from rapnet._library import call

line = sp.diags([-1.0, 2.0, -1.0], [-1, 0, 1], shape=(500, 500))
A = sp.csr_array(sp.kronsum(line, line))
b = np.random.default_rng(1).normal(size=A.shape[0])
x = np.empty_like(b)
start, column = A.indptr.astype(np.int32), A.indices.astype(np.int64)


def create(options: bytes) -> ctypes.c_void_p:
    solver = ctypes.c_void_p()
    call("create_apart", 1, 0, options, ctypes.byref(solver))
    call("set_rows", solver, len(b), start.ctypes.data, column.ctypes.data, A.data.ctypes.data)
    return solver


def solve(solver: ctypes.c_void_p) -> None:
    x.fill(0)
    call("solve", solver, 1, b.ctypes.data, x.ctypes.data, None)


def solve_once() -> None:
    solver = create(b"--expected-solves 1")
    solve(solver)
    call("destroy", ctypes.byref(solver))


def seconds(work: Callable[[], object]) -> float:
    began = time.perf_counter()
    work()
    return time.perf_counter() - began


def compare(title: str, package: Callable[[], object], bare: Callable[[], object]) -> None:
    ratios = [seconds(package) / seconds(bare) for _ in range(60)]
    print(f"{title} takes {statistics.median(ratios[20:]):.2f} times as long as the C calls")


kept, bare = rapnet.Solver(A), create(b"")
compare("Solver.solve", lambda: kept.solve(b), lambda: solve(bare))
compare("rapnet.solve", lambda: rapnet.solve(A, b), solve_once)
