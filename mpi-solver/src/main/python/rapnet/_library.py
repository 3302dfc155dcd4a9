"""librapnet, as rapnet.h declares it."""

import ctypes
import functools
from ctypes import c_char_p, c_double, c_int, c_size_t, c_void_p
from pathlib import Path

from ._errors import InputError, RapnetError, Result

NOT_CONVERGED = 1
TEXT_SIZE = 8192

_INPUT = 2
_MEMORY = 4
_PARAMETERS = {
    "create_apart": [c_int, c_int, c_char_p, c_void_p],
    "describe_options": [c_int, c_char_p, c_size_t],
    "destroy": [c_void_p],
    "set_rows": [c_void_p, c_int, c_void_p, c_void_p, c_void_p],
    "set_null_space": [c_void_p, c_int, c_void_p],
    "set_near_null_space": [c_void_p, c_int, c_int, c_void_p],
    "set_up": [c_void_p, c_int],
    "update": [c_void_p, c_void_p, c_int, c_void_p],
    "solve": [c_void_p, c_int, c_void_p, c_void_p, c_void_p],
    "precondition": [c_void_p, c_int, c_void_p, c_void_p],
    "precondition_transposed": [c_void_p, c_int, c_void_p, c_void_p],
    "eigenpairs": [c_void_p, c_int, c_int, c_int, c_void_p, c_void_p, c_void_p],
    "view": [c_void_p, c_char_p, c_size_t],
}


class Outcome(ctypes.Structure):
    """A rapnet_result."""

    _fields_ = (
        ("reason", c_int),
        ("iterations", c_int),
        ("residual", c_double),
        ("stale", c_int),
        ("fallbacks", c_int),
    )

    def result(self) -> Result:
        reason = _library().rapnet_reason_name(self.reason).decode()
        return Result(reason, self.iterations, self.residual, bool(self.stale))


def status_of(function: str, *arguments: object) -> int:
    return int(getattr(_library(), "rapnet_" + function)(*arguments))


def call(function: str, *arguments: object) -> int:
    """Returns zero or NOT_CONVERGED, and raises any other status."""
    status = status_of(function, *arguments)
    if status > NOT_CONVERGED:
        raise {_INPUT: InputError, _MEMORY: MemoryError}.get(status, RapnetError)(last_error())
    return status


def last_error() -> str:
    return str(_library().rapnet_last_error().decode(errors="replace"))


def register_petsc() -> None:
    """Makes the preconditioner type "rapnet" known to petsc4py."""
    from petsc4py import PETSc  # noqa: F401  The import starts PETSc.

    plug_in = _load("librapnet_petsc.so", "install RAPNet where pkg-config finds petsc4py's PETSc")
    if plug_in.PetscDLLibraryRegister_rapnet_petsc():
        raise RapnetError(
            "the plug-in is for another PETSc or MPI: install RAPNet again with these"
        )


@functools.cache
def _library() -> ctypes.CDLL:
    library = _load("librapnet.so.0", "install RAPNet where mpicc is found")
    for function, parameters in _PARAMETERS.items():
        getattr(library, "rapnet_" + function).argtypes = parameters
    library.rapnet_last_error.restype = c_char_p
    library.rapnet_reason_name.restype = c_char_p
    return library


def _load(name: str, remedy: str) -> ctypes.CDLL:
    # pip puts the prefix inside the package, and the installer puts the package inside the prefix.
    package = Path(__file__).resolve().parent
    folder = package / "prefix/lib" if (package / "prefix").is_dir() else package.parents[1]
    try:
        return ctypes.CDLL(str(folder / name))
    except OSError as failure:
        raise RapnetError(f"{failure}; {remedy}") from failure
