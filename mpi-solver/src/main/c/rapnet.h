/* RAPNet's C interface. See docs/coupling.md.
 *
 * A function that takes a solver is collective over its communicator, unless it says otherwise.
 * Any thread may call, one at a time for each solver; MPI is called on that thread.
 * Each rank owns a run of rows: rank 0 the first, rank 1 the next, and so on. A rank may own none.
 * Several vectors lie one after another, each as long as this rank has rows.
 * Arrays are copied, and stay the caller's. */
#ifndef RAPNET_H
#define RAPNET_H

#include <mpi.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct rapnet_solver rapnet_solver;

/* The standard ABI of MPI 5 has no MPI_Fint; there a handle is what MPI_Comm_toint gives. */
#ifdef MPI_ABI_VERSION
typedef int rapnet_fint;
#else
typedef MPI_Fint rapnet_fint;
#endif

/* What the functions return. rapnet_last_error says more. */
enum rapnet_status {
  RAPNET_SUCCESS = 0,
  /* x holds the best iterate, and the results say why. */
  RAPNET_NOT_CONVERGED = 1,
  /* On every rank. The solver is as it was. */
  RAPNET_ERROR_INPUT = 2,
  /* No JDK, a JVM that did not start, or a failure of MPI. */
  RAPNET_ERROR_PLATFORM = 3,
  /* These two may come on some ranks only. The solver can then only be destroyed. */
  RAPNET_ERROR_MEMORY = 4,
  RAPNET_ERROR_INTERNAL = 5
};

/* What becomes of the preconditioner when the values change. */
enum rapnet_reuse { RAPNET_KEEP = 0, RAPNET_REFRESH = 1, RAPNET_REBUILD = 2 };

/* What a set-up is for. */
enum rapnet_purpose { RAPNET_FOR_SOLVE = 0, RAPNET_FOR_PRECONDITION = 1 };

/* Why a solve ended. More may be added. */
enum rapnet_reason {
  RAPNET_CONVERGED = 0,
  RAPNET_MAX_ITERATIONS = 1,
  RAPNET_TIME_LIMIT = 2,
  RAPNET_INTERRUPTED = 3,
  RAPNET_STAGNATED = 4,
  RAPNET_DIVERGED = 5,
  RAPNET_INDEFINITE = 6,
  RAPNET_NONSYMMETRIC = 7,
  RAPNET_INCONSISTENT = 8
};

/* The outcome for one right-hand side, the same on every rank. */
typedef struct rapnet_result {
  int reason;
  int iterations;
  /* The 2-norm of b - Ax over that of b, recomputed in double precision. */
  double residual;
  /* Nonzero if a kept or refreshed preconditioner did much worse than when it was new. */
  int stale;
  /* How often the solve moved to a safer method. rapnet_view tells of each. */
  int fallbacks;
} rapnet_result;

/* Makes a solver on a duplicate of comm. The first call starts the JVM. The options are the command
 * line's, such as "--method sa --tol 1e-10", or NULL. On failure *solver is NULL. */
int rapnet_create(MPI_Comm comm, const char *options, rapnet_solver **solver);

/* The same, for a communicator's Fortran handle. */
int rapnet_create_f(rapnet_fint comm, const char *options, rapnet_solver **solver);

/* Lists the options that bear on a purpose, a line each: the name without dashes, a tab, and what
 * it does. The text is cut to fit; RAPNET_VIEW_SIZE is enough. Not collective. It starts the JVM. */
int rapnet_describe_options(int purpose, char *text, size_t size);

/* Frees the solver and sets *solver to NULL, which it may be already. MPI stays as it is. */
int rapnet_destroy(rapnet_solver **solver);

/* Whether the indices of later matrices count from 0, as at first, or from 1. */
int rapnet_set_index_base(rapnet_solver *solver, int base);

/* Takes this rank's rows of a square matrix in compressed sparse row form, with global columns.
 * row_start has rows + 1 items. Entries may come in any order, and those in one place are summed.
 * Any earlier matrix goes, with its vectors and its preconditioner. */
int rapnet_set_rows(rapnet_solver *solver, int rows, const int *row_start, const int64_t *column,
                    const double *value);

/* The same, from entries in any rank's rows. This rank is to own `rows` rows. */
int rapnet_set_triplets(rapnet_solver *solver, int rows, int64_t entries, const int64_t *row,
                        const int64_t *column, const double *value);

/* Vectors that the matrix maps to zero. They need not be orthogonal. Constants on the parts of a
 * symmetric matrix are found without this. Any preconditioner goes. */
int rapnet_set_null_space(rapnet_solver *solver, int count, const double *vectors);

/* The unknowns at each node, and vectors of low energy such as rigid-body modes, for smoothed
 * aggregation. count may be 0. Any preconditioner goes. */
int rapnet_set_near_null_space(rapnet_solver *solver, int block_size, int count,
                               const double *vectors);

/* Builds the preconditioner now, and not in the first call that needs it. RAPNET_FOR_PRECONDITION
 * builds only the cycle that rapnet_precondition applies. */
int rapnet_set_up(rapnet_solver *solver, int purpose);

/* Takes new values, in the order of the first ones. *done, unless done is NULL, says what became of
 * the preconditioner: a refresh is a rebuild if the method does not suit the new values. */
int rapnet_update(rapnet_solver *solver, const double *value, int reuse, int *done);

/* Replaces --tol, --atol and --max-iterations for later solves. */
int rapnet_set_tolerances(rapnet_solver *solver, double relative, double absolute,
                          int max_iterations);

/* Solves for `count` right-hand sides. x holds the guesses, and then the solutions. results has
 * `count` items, or is NULL. */
int rapnet_solve(rapnet_solver *solver, int count, const double *b, double *x,
                 rapnet_result *results);

/* Applies one multigrid cycle to each of `count` vectors: a fixed linear operator, which is
 * symmetric if the matrix is. The two arrays may be the same. */
int rapnet_precondition(rapnet_solver *solver, int count, const double *residual,
                        double *correction);

/* Describes the solver as it is configured, in lines that each end with a newline. The text is cut
 * to fit `size` bytes with its terminator; RAPNET_VIEW_SIZE is enough. Not collective. */
int rapnet_view(rapnet_solver *solver, char *text, size_t size);
#define RAPNET_VIEW_SIZE 8192

/* One line on this thread's last call that did not succeed. Never NULL. */
const char *rapnet_last_error(void);

/* A reason's name as in reports, such as "max-iterations". Never NULL. */
const char *rapnet_reason_name(int reason);

#ifdef __cplusplus
}
#endif

#endif
