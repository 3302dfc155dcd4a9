"""The package's contract in one process."""

import os
import pickle
import sys
import unittest

import numpy as np
import rapnet
import scipy.sparse as sp
from numpy.testing import assert_allclose
from scipy.sparse.linalg import aslinearoperator, gmres

SIDE = 40
LINE = sp.diags([-1.0, 2.0, -1.0], [-1, 0, 1], shape=(SIDE, SIDE))
A = sp.csr_array(sp.kronsum(LINE, LINE))
X = np.random.default_rng(1).normal(size=SIDE**2)
B = A @ X


class Contract(unittest.TestCase):
    def test_takes_any_format_and_type(self) -> None:
        for matrix in [
            *(A.asformat(name) for name in ("csc", "coo", "bsr", "dia", "dok", "lil")),
            sp.csr_matrix(A),
            A.astype(np.int32),
            A.astype(np.float32),
            A.toarray(),
        ]:
            assert_allclose(rapnet.solve(matrix, list(B), tol=1e-12), X, atol=1e-8)
        self.assertNotIn("mpi4py.MPI", sys.modules)

    def test_solves_columns_and_leaves_its_arguments(self) -> None:
        both = np.column_stack([X, X[::-1]])
        guess = np.ones_like(both)
        with rapnet.Solver(A, tol=1e-12) as solver:
            assert_allclose(solver.solve(A @ both, guess), both, atol=1e-8)
            self.assertEqual([each.reason for each in solver.results], ["converged"] * 2)
            self.assertEqual(solver.solve(B[:, np.newaxis]).shape, (len(B), 1))
            solver.solve(B, x0=X)
            self.assertEqual(solver.results[0].iterations, 0)
        assert_allclose(guess, 1)
        self.assertRaisesRegex(rapnet.InputError, "closed", solver.solve, B)

    def test_says_why_it_did_not_converge(self) -> None:
        with self.assertRaisesRegex(rapnet.NotConvergedError, "max-iterations") as caught:
            rapnet.solve(A, B, max_iterations=2, fallback=False)
        failure = pickle.loads(pickle.dumps(caught.exception))
        self.assertEqual(failure.reason, "max-iterations")
        residual = np.linalg.norm(B - A @ failure.x) / np.linalg.norm(B)
        assert_allclose(failure.results[0].residual, residual)

    def test_refuses_bad_input(self) -> None:
        for words, matrix, b, options in [
            ("square", A[:, 1:], B, {}),
            ("rows", A, B[1:], {}),
            ("complex", A * 1j, B, {}),
            ("complex", A, B * 1j, {}),
            ("NaN", A, B * np.nan, {}),
            ("entries", aslinearoperator(A), B, {}),
            ("x0", A, B, {"x0": np.ones((len(B), 2))}),
            ("tolerence", A, B, {"tolerence": 1}),
            ("it's", A, B, {"method": "it's"}),
        ]:
            with self.assertRaisesRegex(ValueError, words):
                rapnet.solve(matrix, b, **options)

    def test_follows_new_values_and_patterns(self) -> None:
        matrix = A.copy()
        with rapnet.Solver(matrix, tol=1e-12) as solver:
            matrix.data *= 2
            self.assertEqual(solver.update(matrix), "refresh")
            self.assertEqual(solver.update(3 * A, "keep"), "keep")
            assert_allclose(solver.solve(B), X / 3, atol=1e-8)
            self.assertRaises(rapnet.InputError, solver.update, A * np.nan)
            assert_allclose(solver.solve(B), X / 3, atol=1e-8)
            self.assertEqual(solver.update(LINE), "rebuild")
            assert_allclose(solver.solve(LINE @ X[:SIDE]), X[:SIDE], atol=1e-8)

    def test_preconditions_a_flow_and_its_transpose(self) -> None:
        flow = A + 2 * sp.kron(sp.identity(SIDE), sp.diags([-1.0, 1.0], [-1, 0], (SIDE, SIDE)))
        with rapnet.Solver(flow) as solver:
            cycle = solver.aspreconditioner()
            for matrix, operator in [(flow, cycle), (flow.T, cycle.T)]:
                _, failure = gmres(matrix, B, M=operator, restart=15, maxiter=2, rtol=1e-8)
                self.assertEqual(failure, 0)

    def test_uses_near_null_vectors(self) -> None:
        with rapnet.Solver(A, near_null_space=np.arange(len(B)) + 1.0) as solver:
            self.assertIn("near-null", str(solver))

    def test_finds_eigenpairs(self) -> None:
        values, vectors = rapnet.eigs(A, 3)
        along = 2 - 2 * np.cos(np.pi * np.array([1, 2]) / (SIDE + 1))
        assert_allclose(values, [2 * along[0], along.sum(), along.sum()])
        assert_allclose(A @ vectors, vectors * values, atol=1e-8)
        self.assertRaises(rapnet.NotConvergedError, rapnet.eigs, A, 3, max_iterations=1)

    def test_a_child_of_fork_gets_an_error(self) -> None:
        with rapnet.Solver(A) as solver:
            child = os.fork()
            if child == 0:
                try:
                    self.assertRaisesRegex(rapnet.RapnetError, "fork", solver.solve, B)
                    self.assertRaisesRegex(rapnet.RapnetError, "fork", rapnet.solve, A, B)
                    os._exit(0)
                finally:
                    os._exit(1)
            self.assertEqual(os.waitpid(child, 0)[1], 0)
            assert_allclose(solver.solve(B), X, atol=1e-4)


if __name__ == "__main__":
    unittest.main()
