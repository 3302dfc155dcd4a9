"""Solves, and eigenpairs."""

from __future__ import annotations

import ctypes
import threading
from contextlib import closing
from typing import TYPE_CHECKING, Literal

import numpy as np
from numpy.typing import ArrayLike
from scipy.sparse.linalg import LinearOperator

from ._errors import Floats, InputError, NotConvergedError, Result
from ._host import Host, Matrix, Option, Rows

if TYPE_CHECKING:
    from mpi4py.MPI import Intracomm

Reuse = Literal["keep", "refresh", "rebuild"]

_REUSES: tuple[Reuse, ...] = ("keep", "refresh", "rebuild")


class Solver:
    """A matrix with its preconditioner, for any number of solves.

    ``null_space`` and ``near_null_space`` have a column for each vector. With ``comm``, close the
    solver on all ranks, or use it in a ``with`` statement.
    """

    results: list[Result]
    """The last solve's outcome for each right-hand side."""

    def __init__(
        self,
        A: Matrix,
        *,
        comm: Intracomm | None = None,
        null_space: ArrayLike | None = None,
        near_null_space: ArrayLike | None = None,
        block_size: int = 1,
        **options: Option,
    ) -> None:
        self.results = []
        # The arrays must fit the matrix from their check to their use.
        self._lock = threading.Lock()
        self._host = Host(comm, options)
        self._block_size = block_size
        self._spaces = (null_space, near_null_space)
        try:
            self._build(self._host.read(A))
        except BaseException:
            self.close()
            raise

    def solve(self, b: ArrayLike, x0: ArrayLike | None = None) -> Floats:
        """The solution for a vector, or for each column of an array, from the guess ``x0``."""
        with self._lock:
            given = self._host.vectors(b, "b")
            x = np.zeros_like(given) if x0 is None else self._guess(x0, given)
            try:
                self.results = self._host.iterate("solve", x, given)
            except NotConvergedError as failure:
                self.results = failure.results
                raise
            return x

    def update(self, A: Matrix, reuse: Reuse = "refresh") -> Reuse:
        """Takes a changed matrix. Returns what became of the preconditioner.

        "keep" leaves it as it is, and "refresh" gives it the new values. It is rebuilt if the
        pattern has changed, or the values have outgrown it.
        """
        if reuse not in _REUSES:
            raise InputError(f"reuse must be one of {_REUSES}, not {reuse!r}")
        with self._lock:
            rows = self._host.read(A)
            same = all(map(np.array_equal, rows[:2], self._pattern))
            comm = self._host.comm
            if not (same if comm is None else all(comm.allgather(same))):
                self._build(rows)
                return "rebuild"
            done = ctypes.c_int()
            self._host.call("update", rows.value, _REUSES.index(reuse), ctypes.byref(done))
            return _REUSES[done.value]

    def aspreconditioner(self) -> LinearOperator[np.float64]:
        """One cycle, for the ``M`` of SciPy's Krylov methods. It follows ``update``."""
        return LinearOperator(
            shape=(self._host.rows, self._host.rows),
            matvec=lambda r: self._apply("precondition", r),
            rmatvec=lambda r: self._apply("precondition_transposed", r),
            matmat=lambda r: self._apply("precondition", r),
            dtype=np.dtype(np.float64),
        )

    def close(self) -> None:
        """Frees the solver's memory and threads. A second call does nothing."""
        with self._lock:
            self._host.close()

    def __enter__(self) -> Solver:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def __str__(self) -> str:
        """What was chosen: the method, the cycle and the levels."""
        return self._host.view()

    def _build(self, rows: Rows) -> None:
        host = self._host
        host.set_rows(rows)
        self._pattern = (rows.start.copy(), rows.column.copy())
        null, near_null = (
            np.empty((host.rows, 0)) if space is None else host.vectors(space, "a null space")
            for space in self._spaces
        )
        host.call("set_null_space", _columns(null), null)
        host.call("set_near_null_space", self._block_size, _columns(near_null), near_null)
        host.call("set_up", 0)

    def _guess(self, x0: ArrayLike, b: Floats) -> Floats:
        guess = self._host.vectors(x0, "x0")

        def copy() -> Floats:
            if guess.size != b.size:
                raise InputError(f"x0 has the shape {guess.shape}, and b {b.shape}")
            return guess.reshape(b.shape).copy("F")

        return self._host.together(copy)

    def _apply(self, function: str, residual: ArrayLike) -> Floats:
        with self._lock:
            given = self._host.vectors(residual, "the residual")
            correction = np.empty_like(given)
            self._host.call(function, _columns(given), given, correction)
            return correction


def solve(
    A: Matrix,
    b: ArrayLike,
    x0: ArrayLike | None = None,
    *,
    comm: Intracomm | None = None,
    null_space: ArrayLike | None = None,
    near_null_space: ArrayLike | None = None,
    block_size: int = 1,
    **options: Option,
) -> Floats:
    """The solution of ``A x = b``. Raises ``NotConvergedError`` if it was not reached."""
    options.setdefault("expected_solves", max(1, np.shape(b)[1]) if np.ndim(b) == 2 else 1)
    with Solver(
        A,
        comm=comm,
        null_space=null_space,
        near_null_space=near_null_space,
        block_size=block_size,
        **options,
    ) as solver:
        return solver.solve(b, x0)


def eigs(
    A: Matrix,
    k: int,
    *,
    comm: Intracomm | None = None,
    normalised: bool = False,
    skip_zero_modes: bool = False,
    **options: Option,
) -> tuple[Floats, Floats]:
    """The ``k`` smallest eigenvalues of a symmetric matrix, and a column for each unit vector.

    ``normalised`` takes those of ``D^-1/2 A D^-1/2``, where D is the diagonal.
    """
    if k < 1:
        raise InputError(f"k must be at least 1, not {k}")
    with closing(Host(comm, options)) as host:
        host.set_rows(host.read(A))
        values, vectors = np.empty(k), np.empty((host.rows, k), order="F")
        host.iterate("eigenpairs", vectors, bool(normalised), bool(skip_zero_modes), values)
        return values, vectors


def _columns(vectors: Floats) -> int:
    return 1 if vectors.ndim == 1 else int(vectors.shape[1])
