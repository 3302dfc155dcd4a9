/* The public functions. A solver's pointer is only a number, by which Java finds it. */
#include <mpi.h>

#pragma GCC visibility push(default)
#include "private.h"
#include "rapnet.h"
#pragma GCC visibility pop

#include <stdatomic.h>
#include <stdlib.h>

#include "bridge.h"
#include "failure.h"
#include "jvm.h"

#define ADDRESS(pointer) ((jlong)(intptr_t)(pointer))
/* It is negative for a solver that was created apart from our MPI. */
#define NUMBER(solver) ((jlong)llabs(ADDRESS(solver)))
#define ROOM(size) ((jlong)((size) < INT32_MAX ? (size) : INT32_MAX))

#ifdef MPI_ABI_VERSION
#define MPI_Comm_c2f MPI_Comm_toint
#define MPI_Comm_f2c MPI_Comm_fromint
#endif

/* Set once a solver exists, so that Java can be called. */
static atomic_int opened;

static int require_running_mpi(void) {
  int started, ended;
  MPI_Initialized(&started);
  MPI_Finalized(&ended);
  if (started && !ended) return RAPNET_SUCCESS;
  return fail(RAPNET_ERROR_INPUT, "a solver works only between MPI_Init and MPI_Finalize");
}

static int require_usable(const rapnet_solver *solver) {
  if (!opened || !solver) return fail(RAPNET_ERROR_INPUT, "the solver has not been created");
  return ADDRESS(solver) < 0 ? RAPNET_SUCCESS : require_running_mpi();
}

#define CALL(method, solver, ...) \
  (require_usable(solver) ? RAPNET_ERROR_INPUT : bridge_call(method, NUMBER(solver), __VA_ARGS__))

/* Gives all ranks the status and the message of the first that failed. */
static int agree(MPI_Comm comm, int status) {
  int rank, size, first;
  MPI_Comm_rank(comm, &rank);
  MPI_Comm_size(comm, &size);
  int mine = status ? rank : size;
  if (MPI_Allreduce(&mine, &first, 1, MPI_INT, MPI_MIN, comm)) {
    return fail(RAPNET_ERROR_PLATFORM, "MPI_Allreduce failed");
  }
  if (first == size) return RAPNET_SUCCESS;
  MPI_Bcast(&status, 1, MPI_INT, first, comm);
  MPI_Bcast(failure_message(), MESSAGE_SIZE, MPI_CHAR, first, comm);
  return status;
}

int rapnet_create(MPI_Comm comm, const char *options, rapnet_solver **solver) {
  if (solver) *solver = NULL;
  int status = jvm_require_own_process();
  if (!status) status = require_running_mpi();
  if (status) return status;
  if (comm == MPI_COMM_NULL) return fail(RAPNET_ERROR_INPUT, "the communicator is MPI_COMM_NULL");
  int between_groups;
  if (MPI_Comm_test_inter(comm, &between_groups) || between_groups) {
    return fail(RAPNET_ERROR_INPUT, "the communicator must be an intracommunicator");
  }
  status = solver ? bridge_open() : fail(RAPNET_ERROR_INPUT, "the place for the solver is NULL");
  status = agree(comm, status);
  if (status) return status;
  opened = 1;
  jlong number = 0;
  status = bridge_call(CREATE, 0, (jint)MPI_Comm_c2f(comm), ADDRESS(options), ADDRESS(&number));
  *solver = (rapnet_solver *)(intptr_t)number;
  return status;
}

int rapnet_create_f(rapnet_fint comm, const char *options, rapnet_solver **solver) {
  if (solver) *solver = NULL;
  int status = require_running_mpi();
  if (status) return status;
  MPI_Comm converted = MPI_Comm_f2c(comm);
  if (!converted) return fail(RAPNET_ERROR_INPUT, "%d is not a communicator", (int)comm);
  return rapnet_create(converted, options, solver);
}

int rapnet_create_apart(int alone, int fortran_comm, const char *options, rapnet_solver **solver) {
  jlong number = 0;
  int status = bridge_open();
  if (status) return status;
  opened = 1;
  status = bridge_call(CREATE, alone, fortran_comm, ADDRESS(options), ADDRESS(&number));
  *solver = (rapnet_solver *)(intptr_t)-number;
  return status;
}

int rapnet_describe_options(int purpose, char *text, size_t size) {
  if (!text || size == 0) return fail(RAPNET_ERROR_INPUT, "there is no room for the text");
  text[0] = '\0';
  int status = bridge_open();
  return status ? status : bridge_call(DESCRIBE_OPTIONS, purpose, ADDRESS(text), ROOM(size));
}

int rapnet_destroy(rapnet_solver **solver) {
  if (!solver || !*solver) return RAPNET_SUCCESS;
  jlong number = NUMBER(*solver);
  *solver = NULL;
  return opened ? bridge_call(DESTROY, number)
                : fail(RAPNET_ERROR_INPUT, "the solver has not been created");
}

int rapnet_set_index_base(rapnet_solver *solver, int base) {
  return CALL(SET_INDEX_BASE, solver, base);
}

int rapnet_set_rows(rapnet_solver *solver, int rows, const int *row_start, const int64_t *column,
                    const double *value) {
  return CALL(SET_ROWS, solver, rows, ADDRESS(row_start), ADDRESS(column), ADDRESS(value));
}

int rapnet_set_triplets(rapnet_solver *solver, int rows, int64_t entries, const int64_t *row,
                        const int64_t *column, const double *value) {
  return CALL(SET_TRIPLETS, solver, rows, (jlong)entries, ADDRESS(row), ADDRESS(column),
              ADDRESS(value));
}

int rapnet_set_null_space(rapnet_solver *solver, int count, const double *vectors) {
  return CALL(SET_NULL_SPACE, solver, count, ADDRESS(vectors));
}

int rapnet_set_near_null_space(rapnet_solver *solver, int block_size, int count,
                               const double *vectors) {
  return CALL(SET_NEAR_NULL_SPACE, solver, block_size, count, ADDRESS(vectors));
}

int rapnet_set_up(rapnet_solver *solver, int purpose) { return CALL(SET_UP, solver, purpose); }

int rapnet_update(rapnet_solver *solver, const double *value, int reuse, int *done) {
  return CALL(UPDATE, solver, ADDRESS(value), reuse, ADDRESS(done));
}

int rapnet_set_tolerances(rapnet_solver *solver, double relative, double absolute,
                          int max_iterations) {
  return CALL(SET_TOLERANCES, solver, relative, absolute, max_iterations);
}

int rapnet_solve(rapnet_solver *solver, int count, const double *b, double *x,
                 rapnet_result *results) {
  return CALL(SOLVE, solver, count, ADDRESS(b), ADDRESS(x), ADDRESS(results));
}

int rapnet_precondition(rapnet_solver *solver, int count, const double *residual,
                        double *correction) {
  return CALL(PRECONDITION, solver, 0, count, ADDRESS(residual), ADDRESS(correction));
}

int rapnet_precondition_transposed(rapnet_solver *solver, int count, const double *residual,
                                   double *correction) {
  return CALL(PRECONDITION, solver, 1, count, ADDRESS(residual), ADDRESS(correction));
}

int rapnet_eigenpairs(rapnet_solver *solver, int count, int normalised, int skips_zeros,
                      double *values, double *vectors, rapnet_result *results) {
  return CALL(EIGENPAIRS, solver, count, normalised, skips_zeros, ADDRESS(values), ADDRESS(vectors),
              ADDRESS(results));
}

int rapnet_view(rapnet_solver *solver, char *text, size_t size) {
  if (!text || size == 0) return fail(RAPNET_ERROR_INPUT, "there is no room for the text");
  text[0] = '\0';
  return CALL(VIEW, solver, ADDRESS(text), ROOM(size));
}

int rapnet_require_lengths(rapnet_solver *solver, int64_t rows, int64_t entries) {
  return CALL(REQUIRE_LENGTHS, solver, (jlong)rows, (jlong)entries);
}

int rapnet_set_single(rapnet_solver *solver, int single) {
  return CALL(SET_SINGLE, solver, single);
}

const char *rapnet_last_error(void) { return failure_message(); }

const char *rapnet_reason_name(int reason) {
  static const char *const NAMES[] = {"converged",   "max-iterations", "time-limit",
                                      "interrupted", "stagnated",      "diverged",
                                      "indefinite",  "nonsymmetric",   "inconsistent"};
  return reason >= 0 && (size_t)reason < sizeof NAMES / sizeof *NAMES ? NAMES[reason] : "unknown";
}
