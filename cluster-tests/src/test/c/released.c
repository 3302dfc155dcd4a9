/* The rapnet.h of release 0.1.0, as checks that fail the compilation. The program then makes a
 * solver with each of its arguments as the options, and prints what is refused. */
#include <rapnet.h>
#include <stdio.h>

#define CONSTANT(name, value) _Static_assert(name == value, #name)
#define HAS_TYPE(expression, type) \
  _Static_assert(__builtin_types_compatible_p(__typeof__(expression), type), #expression)
#define FIELD(name, type, offset)             \
  HAS_TYPE(((rapnet_result *)0)->name, type); \
  CONSTANT(offsetof(rapnet_result, name), offset)

CONSTANT(RAPNET_SUCCESS, 0);
CONSTANT(RAPNET_NOT_CONVERGED, 1);
CONSTANT(RAPNET_ERROR_INPUT, 2);
CONSTANT(RAPNET_ERROR_PLATFORM, 3);
CONSTANT(RAPNET_ERROR_MEMORY, 4);
CONSTANT(RAPNET_ERROR_INTERNAL, 5);
CONSTANT(RAPNET_KEEP, 0);
CONSTANT(RAPNET_REFRESH, 1);
CONSTANT(RAPNET_REBUILD, 2);
CONSTANT(RAPNET_FOR_SOLVE, 0);
CONSTANT(RAPNET_FOR_PRECONDITION, 1);
CONSTANT(RAPNET_CONVERGED, 0);
CONSTANT(RAPNET_MAX_ITERATIONS, 1);
CONSTANT(RAPNET_TIME_LIMIT, 2);
CONSTANT(RAPNET_INTERRUPTED, 3);
CONSTANT(RAPNET_STAGNATED, 4);
CONSTANT(RAPNET_DIVERGED, 5);
CONSTANT(RAPNET_INDEFINITE, 6);
CONSTANT(RAPNET_NONSYMMETRIC, 7);
CONSTANT(RAPNET_INCONSISTENT, 8);
CONSTANT(RAPNET_VIEW_SIZE, 8192);

CONSTANT(sizeof(rapnet_result), 24);
FIELD(reason, int, 0);
FIELD(iterations, int, 4);
FIELD(residual, double, 8);
FIELD(stale, int, 16);
FIELD(fallbacks, int, 20);

HAS_TYPE(rapnet_create, int(MPI_Comm, const char *, rapnet_solver **));
HAS_TYPE(rapnet_create_f, int(MPI_Fint, const char *, rapnet_solver **));
HAS_TYPE(rapnet_destroy, int(rapnet_solver **));
HAS_TYPE(rapnet_set_index_base, int(rapnet_solver *, int));
HAS_TYPE(rapnet_set_rows, int(rapnet_solver *, int, const int *, const int64_t *, const double *));
HAS_TYPE(rapnet_set_triplets,
         int(rapnet_solver *, int, int64_t, const int64_t *, const int64_t *, const double *));
HAS_TYPE(rapnet_set_null_space, int(rapnet_solver *, int, const double *));
HAS_TYPE(rapnet_set_near_null_space, int(rapnet_solver *, int, int, const double *));
HAS_TYPE(rapnet_set_up, int(rapnet_solver *, int));
HAS_TYPE(rapnet_update, int(rapnet_solver *, const double *, int, int *));
HAS_TYPE(rapnet_set_tolerances, int(rapnet_solver *, double, double, int));
HAS_TYPE(rapnet_solve, int(rapnet_solver *, int, const double *, double *, rapnet_result *));
HAS_TYPE(rapnet_precondition, int(rapnet_solver *, int, const double *, double *));
HAS_TYPE(rapnet_view, int(rapnet_solver *, char *, size_t));
HAS_TYPE(rapnet_last_error, const char *(void));
HAS_TYPE(rapnet_reason_name, const char *(int));

int main(int argc, char **argv) {
  MPI_Init(&argc, &argv);
  for (int i = 1; i < argc; i++) {
    rapnet_solver *solver;
    if (rapnet_create(MPI_COMM_WORLD, argv[i], &solver)) puts(rapnet_last_error());
    rapnet_destroy(&solver);
  }
  return MPI_Finalize();
}
