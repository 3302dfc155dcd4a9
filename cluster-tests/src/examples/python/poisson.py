"""Poisson's equation on a square, with SciPy: python poisson.py"""

import numpy as np
import rapnet
import scipy.sparse as sp
from scipy.sparse.linalg import cg

line = sp.diags([-1.0, 2.0, -1.0], [-1, 0, 1], shape=(200, 200))
A = sp.kronsum(line, line)
b = np.ones(A.shape[0])


def show(title: str, matrix: sp.spmatrix, x: np.ndarray) -> None:
    print(f"{title}: residual {np.linalg.norm(b - matrix @ x) / np.linalg.norm(b):.1e}")


show("one solve", A, rapnet.solve(A, b, tol=1e-10))

with rapnet.Solver(A) as solver:
    x, _ = cg(A, b, M=solver.aspreconditioner(), rtol=1e-9, maxiter=30)
    show("under SciPy's CG", A, x)
    shifted = A + 0.01 * sp.identity(A.shape[0])
    solver.update(shifted)
    show("new values", shifted, solver.solve(b))
