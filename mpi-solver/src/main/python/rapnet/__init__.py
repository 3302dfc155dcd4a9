"""RAPNet, a parallel algebraic multigrid solver, for SciPy's sparse matrices.

Keyword options are the command line's, with underscores: ``tol=1e-10, method="sa"``.

With ``comm``, an mpi4py communicator, all its ranks make each call. A rank then passes its own run
of the matrix's rows, with all the columns, and the same rows of each vector.
"""

from ._errors import InputError, NotConvergedError, RapnetError, Result
from ._library import register_petsc
from ._solver import Solver, eigs, solve

__all__ = [
    "InputError",
    "NotConvergedError",
    "RapnetError",
    "Result",
    "Solver",
    "eigs",
    "register_petsc",
    "solve",
]
