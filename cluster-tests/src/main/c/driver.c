/*
 * Times one PETSc configuration on one system, from scratch, again and again. It prints
 * "run SETUP_SECONDS TOTAL_SECONDS ITERATIONS RESIDUAL" for each run that counts, and then
 * "outcome TEXT". rapnet.bench.peers.PeerDriver gives the options and reads the lines.
 */
#include <petscksp.h>

#include "reorder.h"
#include "watchdog.h"

#define MOST_COLUMNS 32
#define MOST_TIGHTENINGS 5

typedef struct {
  char file[PETSC_MAX_PATH_LEN];
  PetscInt columns, megabytes;
  PetscBool symmetric, rcm, null_space;
  PetscReal tolerance;
  PetscReal window, long_run;   /* The rule of repeats; see Window.java. */
  PetscReal limit, limit_of_32; /* A run is cut off once it is past both. */
} Settings;

typedef struct {
  Mat matrix;
  Vec b[MOST_COLUMNS], x[MOST_COLUMNS];
} System;

typedef struct {
  double setup, total;
  PetscInt iterations;
  PetscReal residual;
  KSPConvergedReason reason;
} Run;

static PetscErrorCode read_settings(Settings *settings) {
  *settings = (Settings){
      .columns = 1, .megabytes = 4096, .tolerance = 1e-8, .limit = 1e9, .limit_of_32 = 1e9};
  PetscCall(
      PetscOptionsGetString(NULL, NULL, "-system", settings->file, sizeof settings->file, NULL));
  PetscCall(PetscOptionsGetInt(NULL, NULL, "-columns", &settings->columns, NULL));
  PetscCall(PetscOptionsGetInt(NULL, NULL, "-megabytes", &settings->megabytes, NULL));
  PetscCall(PetscOptionsGetBool(NULL, NULL, "-symmetric", &settings->symmetric, NULL));
  PetscCall(PetscOptionsGetBool(NULL, NULL, "-rcm", &settings->rcm, NULL));
  PetscCall(PetscOptionsGetBool(NULL, NULL, "-null_space", &settings->null_space, NULL));
  PetscCall(PetscOptionsGetReal(NULL, NULL, "-tolerance", &settings->tolerance, NULL));
  PetscCall(PetscOptionsGetReal(NULL, NULL, "-window", &settings->window, NULL));
  PetscCall(PetscOptionsGetReal(NULL, NULL, "-long_run", &settings->long_run, NULL));
  PetscCall(PetscOptionsGetReal(NULL, NULL, "-limit", &settings->limit, NULL));
  PetscCall(PetscOptionsGetReal(NULL, NULL, "-limit_of_32", &settings->limit_of_32, NULL));
  PetscCheck(settings->columns >= 1 && settings->columns <= MOST_COLUMNS, PETSC_COMM_WORLD,
             PETSC_ERR_ARG_OUTOFRANGE, "-columns must be from 1 to %d", MOST_COLUMNS);
  return 0;
}

/* Collective. */
static PetscErrorCode load(const Settings *settings, System *system) {
  PetscViewer viewer;
  PetscCall(PetscViewerBinaryOpen(PETSC_COMM_WORLD, settings->file, FILE_MODE_READ, &viewer));
  PetscCall(MatCreate(PETSC_COMM_WORLD, &system->matrix));
  PetscCall(MatSetType(system->matrix, MATAIJ));
  PetscCall(MatLoad(system->matrix, viewer));
  for (PetscInt k = 0; k < settings->columns; k++) {
    PetscCall(MatCreateVecs(system->matrix, &system->x[k], &system->b[k]));
    PetscCall(VecLoad(system->b[k], viewer));
  }
  return PetscViewerDestroy(&viewer);
}

/* Collective. Tells PETSc what a user would know of the matrix. */
static PetscErrorCode describe(const Settings *settings, Mat matrix) {
  PetscCall(MatSetOption(matrix, MAT_SYMMETRIC, settings->symmetric));
  if (settings->symmetric) PetscCall(MatSetOption(matrix, MAT_SPD, PETSC_TRUE));
  if (settings->null_space) {
    MatNullSpace constants;
    PetscCall(MatNullSpaceCreate(PETSC_COMM_WORLD, PETSC_TRUE, 0, NULL, &constants));
    PetscCall(MatSetNullSpace(matrix, constants));
    PetscCall(MatNullSpaceDestroy(&constants));
  }
  return 0;
}

/* Collective. */
static PetscErrorCode solve(KSP ksp, const Reordered *reordered, Vec b, Vec x) {
  if (!reordered->matrix) return KSPSolve(ksp, b, x);
  PetscCall(VecScatterBegin(reordered->scatter, b, reordered->b, INSERT_VALUES, SCATTER_FORWARD));
  PetscCall(VecScatterEnd(reordered->scatter, b, reordered->b, INSERT_VALUES, SCATTER_FORWARD));
  PetscCall(KSPSolve(ksp, reordered->b, reordered->x));
  PetscCall(VecScatterBegin(reordered->scatter, reordered->x, x, INSERT_VALUES, SCATTER_REVERSE));
  return VecScatterEnd(reordered->scatter, reordered->x, x, INSERT_VALUES, SCATTER_REVERSE);
}

/* Collective. The largest over the columns, from the matrix and the vectors as they were given. */
static PetscErrorCode recompute_residual(const System *system, PetscInt columns,
                                         PetscReal *largest) {
  Vec residual;
  PetscCall(VecDuplicate(system->b[0], &residual));
  *largest = 0;
  for (PetscInt k = 0; k < columns; k++) {
    PetscReal left, whole;
    PetscCall(MatResidual(system->matrix, system->b[k], system->x[k], residual));
    PetscCall(VecNorm(residual, NORM_2, &left));
    PetscCall(VecNorm(system->b[k], NORM_2, &whole));
    *largest = PetscIsInfOrNanReal(left) ? PETSC_MAX_REAL : PetscMax(*largest, left / whole);
  }
  return VecDestroy(&residual);
}

/* Collective. Reading the options and freeing the solver are not timed. */
static PetscErrorCode run_once(const Settings *settings, const System *system, PetscReal tolerance,
                               Run *run) {
  Reordered reordered = {0};
  KSP ksp;
  *run = (Run){0};
  PetscCall(KSPCreate(PETSC_COMM_WORLD, &ksp));
  PetscCall(KSPSetFromOptions(ksp));
  PetscCall(KSPSetTolerances(ksp, tolerance, PETSC_DEFAULT, PETSC_DEFAULT, PETSC_DEFAULT));
  PetscCallMPI(MPI_Barrier(PETSC_COMM_WORLD));

  watchdog_allow(PetscMax(settings->limit, settings->limit_of_32), "cut off in set-up");
  double start = MPI_Wtime();
  if (settings->rcm) {
    PetscCall(reorder(system->matrix, system->b[0], &reordered));
    PetscCall(describe(settings, reordered.matrix));
  }
  Mat matrix = settings->rcm ? reordered.matrix : system->matrix;
  PetscCall(KSPSetOperators(ksp, matrix, matrix));
  PetscCall(KSPSetUp(ksp));
  double setup = MPI_Wtime() - start;
  watchdog_allow(
      PetscMax(settings->limit - setup, (settings->limit_of_32 - setup) * settings->columns / 32),
      "cut off");
  for (PetscInt k = 0; k < settings->columns && run->reason >= 0; k++) {
    PetscInt iterations;
    PetscCall(solve(ksp, &reordered, system->b[k], system->x[k]));
    PetscCall(KSPGetIterationNumber(ksp, &iterations));
    PetscCall(KSPGetConvergedReason(ksp, &run->reason));
    run->iterations = PetscMax(run->iterations, iterations);
  }
  double seconds[] = {setup, MPI_Wtime() - start};
  watchdog_allow(INFINITY, "");

  PetscCallMPI(MPI_Allreduce(MPI_IN_PLACE, seconds, 2, MPI_DOUBLE, MPI_MAX, PETSC_COMM_WORLD));
  run->setup = seconds[0];
  run->total = seconds[1];
  PetscCall(recompute_residual(system, settings->columns, &run->residual));
  PetscCall(KSPDestroy(&ksp));
  return reordered_destroy(&reordered);
}

/* Collective. */
static PetscErrorCode measure(const Settings *settings, const System *system) {
  PetscReal tolerance = settings->tolerance;
  double spent = 0;
  int runs = 0, tightenings = 0;
  const char *outcome = "converged";
  for (;;) {
    Run run;
    PetscCall(run_once(settings, system, tolerance, &run));
    int reached = run.residual <= settings->tolerance;
    if (!reached && run.reason > 0 && tightenings < MOST_TIGHTENINGS) {
      /* The Krylov method's own residual has drifted from the true one. */
      tolerance *= PetscMax(0.01, pow(0.9, ++tightenings) * settings->tolerance / run.residual);
      continue;
    }
    PetscCall(PetscPrintf(PETSC_COMM_WORLD, "run %.9e %.9e %d %.16e\n", run.setup, run.total,
                          (int)run.iterations, (double)run.residual));
    if (!reached) {
      outcome = run.reason > 0 ? "inaccurate" : KSPConvergedReasons[run.reason];
      break;
    }
    spent += run.total;
    runs++;
    if (spent >= settings->window &&
        (runs >= 2 || spent > PetscMin(settings->long_run, settings->limit)))
      break;
  }
  return PetscPrintf(PETSC_COMM_WORLD, "outcome %s\n", outcome);
}

int main(int argc, char **argv) {
  Settings settings;
  System system;
  PetscCall(PetscInitialize(&argc, &argv, NULL, NULL));
  PetscCall(read_settings(&settings));
  PetscCall(load(&settings, &system));
  PetscCall(describe(&settings, system.matrix));
  PetscCall(PetscPrintf(PETSC_COMM_WORLD, "loaded\n"));
  watchdog_start(settings.megabytes);
  PetscCall(measure(&settings, &system));
  for (PetscInt k = 0; k < settings.columns; k++) {
    PetscCall(VecDestroy(&system.b[k]));
    PetscCall(VecDestroy(&system.x[k]));
  }
  PetscCall(MatDestroy(&system.matrix));
  return PetscFinalize();
}
