"""The heat equation in FEniCSx, under PETSc's CG: mpiexec -n 2 python heat.py"""

import numpy as np
import rapnet
import ufl
from dolfinx import fem, mesh
from dolfinx.fem.petsc import assemble_matrix, assemble_vector, set_bc
from mpi4py import MPI
from petsc4py import PETSc

STEP, STEPS = 1e-3, 10

square = mesh.create_unit_square(MPI.COMM_WORLD, 100, 100)
space = fem.functionspace(square, ("Lagrange", 1))
square.topology.create_connectivity(1, 2)
edge = fem.locate_dofs_topological(space, 1, mesh.exterior_facet_indices(square.topology))
cold = [fem.dirichletbc(0.0, edge, space)]

temperature = fem.Function(space)
temperature.interpolate(lambda x: np.sin(np.pi * x[0]) * np.sin(np.pi * x[1]))
u, v = ufl.TrialFunction(space), ufl.TestFunction(space)
load = fem.form(temperature * v * ufl.dx)
A = assemble_matrix(fem.form((u * v + STEP * ufl.dot(ufl.grad(u), ufl.grad(v))) * ufl.dx), bcs=cold)
A.assemble()

rapnet.register_petsc()
ksp = PETSc.KSP().create(square.comm)
ksp.setOperators(A)
ksp.setType("cg")
ksp.getPC().setType("rapnet")
ksp.setTolerances(rtol=1e-8)
ksp.setErrorIfNotConverged(True)

for _ in range(STEPS):
    b = assemble_vector(load)
    b.ghostUpdate(PETSc.InsertMode.ADD, PETSc.ScatterMode.REVERSE)
    set_bc(b, cold)
    ksp.solve(b, temperature.x.petsc_vec)
    temperature.x.scatter_forward()
    b.destroy()

peak = square.comm.allreduce(temperature.x.array.max(), MPI.MAX)
if square.comm.rank == 0:
    exact = (1 + 2 * np.pi**2 * STEP) ** -STEPS
    print(f"{ksp.getIterationNumber()} iterations, peak {peak:.3f}, expected {exact:.3f}")
ksp.destroy()
A.destroy()
