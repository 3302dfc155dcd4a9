"""The package's contract on several ranks."""

import unittest

import numpy as np
import rapnet
import scipy.sparse as sp
from mpi4py import MPI
from numpy.testing import assert_allclose

comm = MPI.COMM_WORLD
check = unittest.TestCase()
line = sp.diags([-1.0, 2.0, -1.0], [-1, 0, 1], shape=(50, 50))
whole = sp.csr_array(sp.kronsum(line, line))
x = np.random.default_rng(1).normal(size=whole.shape[0])
mine = np.array_split(np.arange(len(x)), comm.size)[comm.rank]
A = whole[mine]

with rapnet.Solver(A, comm=comm, tol=1e-11) as solver, rapnet.Solver(whole, tol=1e-11) as alone:
    with check.assertRaisesRegex(rapnet.InputError, "rows"):
        solver.solve(np.ones(len(mine) + comm.rank))
    assert_allclose(solver.solve(A @ x), x[mine], atol=1e-7)
    alone.solve(whole @ x)
    check.assertEqual(solver.results[0].iterations, alone.results[0].iterations)
    check.assertEqual(solver.update(2 * A), "refresh")

values, vectors = rapnet.eigs(A, 1, comm=comm)
assert_allclose(values, [4 - 4 * np.cos(np.pi / 51)])
assert_allclose(comm.allreduce((vectors**2).sum()), 1)
if comm.rank == 0:
    print("kept")
