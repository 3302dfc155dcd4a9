/* What librapnet offers only to our own Fortran module, PETSc plug-in and Python package. */
#ifndef RAPNET_PRIVATE_H
#define RAPNET_PRIVATE_H

#include "rapnet.h"

/* As rapnet_create_f, for a host whose MPI need not be librapnet's, and which has seen to it that
 * each rank's JVM runs. With `alone`, the solver needs no MPI at all. */
int rapnet_create_apart(int alone, int fortran_comm, const char *options, rapnet_solver **solver);

/* Checks how long Fortran's arrays are. */
int rapnet_require_lengths(rapnet_solver *solver, int64_t rows, int64_t entries);

/* Replaces --precision, and keeps the hierarchy. */
int rapnet_set_single(rapnet_solver *solver, int single);

/* As rapnet_precondition, for the transposed matrix. */
int rapnet_precondition_transposed(rapnet_solver *solver, int count, const double *residual,
                                   double *correction);

/* The `count` smallest eigenpairs, with a result for each. */
int rapnet_eigenpairs(rapnet_solver *solver, int count, int normalised, int skips_zeros,
                      double *values, double *vectors, rapnet_result *results);

#endif
