"""One rapnet_solver, and the way from NumPy's and SciPy's objects to its arrays."""

from __future__ import annotations

import ctypes
import weakref
from collections.abc import Callable, Mapping
from os import PathLike
from typing import TYPE_CHECKING, Any, NamedTuple, TypeAlias, TypeVar

import numpy as np
import scipy.sparse
from numpy.typing import ArrayLike, NDArray

from ._errors import Floats, InputError, NotConvergedError, RapnetError, Result
from ._library import NOT_CONVERGED, TEXT_SIZE, Outcome, call, last_error, status_of

if TYPE_CHECKING:
    from mpi4py.MPI import Intracomm

Matrix: TypeAlias = "scipy.sparse.sparray[Any, Any] | scipy.sparse.spmatrix[Any] | NDArray[Any]"
Option: TypeAlias = "str | int | float | bool | PathLike[str] | None"
T = TypeVar("T")


class Rows(NamedTuple):
    """This rank's compressed rows, which may share the caller's arrays."""

    start: NDArray[Any]
    column: NDArray[Any]
    value: Floats


class Host:
    """Whatever takes a matrix or vectors is collective."""

    def __init__(self, comm: Intracomm | None, options: Mapping[str, Option]) -> None:
        self.comm = comm
        self.rows = 0
        self._solver = ctypes.c_void_p()
        text = ctypes.create_string_buffer(1)
        # That starts the JVM, which may fail on some ranks only.
        self.together(lambda: call("describe_options", 0, text, len(text)), RapnetError)
        line = self.together(lambda: _option_line(options))
        handle = 0 if comm is None else comm.py2f()
        call("create_apart", comm is None, handle, line, ctypes.byref(self._solver))
        # Destroying is collective, and ranks do not collect their garbage together.
        if comm is None:
            weakref.finalize(self, status_of, "destroy", ctypes.byref(self._solver))

    def call(self, function: str, *arguments: object) -> int:
        if not self._solver:
            raise InputError("the solver is closed")
        addresses = (a.ctypes.data if isinstance(a, np.ndarray) else a for a in arguments)
        return call(function, self._solver, *addresses)

    def iterate(self, function: str, x: Floats, *arguments: object) -> list[Result]:
        """For a function that fills ``x``, and an outcome for each of its columns."""
        outcomes = (Outcome * (1 if x.ndim == 1 else x.shape[1]))()
        status = self.call(function, len(outcomes), *arguments, x, outcomes)
        results = [outcome.result() for outcome in outcomes]
        if status == NOT_CONVERGED:
            raise NotConvergedError(last_error(), x, results)
        return results

    def close(self) -> None:
        status_of("destroy", ctypes.byref(self._solver))

    def view(self) -> str:
        text = ctypes.create_string_buffer(TEXT_SIZE)
        self.call("view", text, len(text))
        return text.value.decode(errors="replace")

    def read(self, matrix: Matrix) -> Rows:
        rows, (owned, columns) = self.together(lambda: _compressed(matrix))
        size = owned if self.comm is None else self.comm.allreduce(owned)

        def require_square() -> None:
            if columns != size:
                raise InputError(f"the matrix is {size} x {columns}, and must be square")

        self.together(require_square)
        return rows

    def set_rows(self, rows: Rows) -> None:
        start = np.ascontiguousarray(rows.start, np.int32)
        column = np.ascontiguousarray(rows.column, np.int64)
        self.call("set_rows", len(start) - 1, start, column, rows.value)
        self.rows = len(start) - 1

    def vectors(self, given: ArrayLike, name: str) -> Floats:
        """A vector, or a matrix whose columns lie one after another. It may be the given one."""

        def convert() -> Floats:
            array = _real(given, name)
            if array.ndim not in (1, 2) or len(array) != self.rows:
                raise InputError(f"{name} has the shape {array.shape}, but needs {self.rows} rows")
            return array

        return self.together(convert)

    def together(self, work: Callable[[], T], error: type[RapnetError] = InputError) -> T:
        """Runs local work so that no rank waits for one that has raised."""
        fault: Exception | None = None
        try:
            done = work()
        except (RapnetError, TypeError, ValueError) as failure:
            fault = failure
        complaint = None if fault is None else str(fault)
        for each in [complaint] if self.comm is None else self.comm.allgather(complaint):
            if each is not None:
                raise error(each) from fault
        return done


def _option_line(options: Mapping[str, Option]) -> bytes:
    words = []
    for name, value in options.items():
        if value is not None:
            text = str(value).lower() if isinstance(value, (bool, np.bool_)) else str(value)
            words.append("--{}='{}'".format(name.replace("_", "-"), text.replace("'", "'\"'\"'")))
    return " ".join(words).encode()


def _compressed(matrix: Matrix) -> tuple[Rows, tuple[int, int]]:
    if not (scipy.sparse.issparse(matrix) or isinstance(matrix, np.ndarray)):
        raise InputError(f"a matrix with entries is needed, not a {type(matrix).__name__}")
    given: Any = matrix
    if given.ndim != 2:
        raise InputError(f"the matrix has the shape {given.shape}")
    csr = given if getattr(given, "format", "") == "csr" else scipy.sparse.csr_array(given)
    entries = int(csr.indptr[-1])
    if entries >= 2**31:
        raise InputError("a rank takes fewer than 2^31 entries: use more ranks")
    if min(len(csr.indices), len(csr.data)) < entries:
        raise InputError("the matrix's arrays are shorter than its indptr says")
    rows = Rows(csr.indptr, csr.indices[:entries], _real(csr.data[:entries], "the matrix"))
    return rows, csr.shape


def _real(given: ArrayLike, name: str) -> Floats:
    if np.iscomplexobj(given):
        raise InputError(f"{name} is complex, and only real systems are solved")
    return np.asarray(given, np.float64, order="F")
