/* The preconditioner type "rapnet": one fixed linear cycle of librapnet. See docs/libraries.md. */
#include <petsc/private/pcimpl.h>
#include <private.h>

#include "digest.h"
#include "options.h"
#include "outer.h"
#include "rows.h"
#include "spaces.h"

typedef struct {
  Options options;
  PetscBool options_changed;
  Coordinates coordinates;
  Outer outer;
  rapnet_solver *solver;
  /* Whether the solver has a preconditioner, and of which pattern and spaces. */
  PetscBool built;
  uint64_t digest;
  int rows;
  /* Whether the last matrix held NaN or infinity. */
  int not_finite;
  /* As is the block of a rank without rows. */
  PetscBool empty;
  /* For -ksp_view. */
  int builds, refreshes, block_size, null_vectors, near_null_vectors;
  char *null_refusal;
} State;

/* librapnet's graver errors may come on some ranks only. */
#define CHECK(pc, call)                                                                       \
  do {                                                                                        \
    int status_ = (call);                                                                     \
    int of_input_ = status_ == RAPNET_ERROR_INPUT;                                            \
    PetscCheck(!status_, of_input_ ? PetscObjectComm((PetscObject)(pc)) : PETSC_COMM_SELF,    \
               of_input_ ? PETSC_ERR_ARG_WRONG : PETSC_ERR_LIB, "rapnet: %s",                 \
               rapnet_last_error());                                                          \
  } while (0)

static PetscErrorCode reset(PC pc) {
  State *state = pc->data;
  PetscFunctionBegin;
  state->built = PETSC_FALSE;
  CHECK(pc, rapnet_destroy(&state->solver));
  PetscFunctionReturn(0);
}

enum { DEEPEST_HANDLERS = 16 };
static PetscBool finalizer_registered;

/* PetscFinalize removes the handlers of faults, which the JVM's threads still need. Any call of
 * librapnet puts them back. From 3.20 on it removes them after this, unless its stack is empty. */
static PetscErrorCode after_finalize(void) {
  char nothing[1];
  finalizer_registered = PETSC_FALSE;
  for (int depth = 0; depth < DEEPEST_HANDLERS; depth++) PetscCall(PetscPopSignalHandler());
  rapnet_describe_options(RAPNET_FOR_PRECONDITION, nothing, sizeof nothing);
  return 0;
}

/* Follows each call that may have started the JVM. */
static PetscErrorCode register_finalizer(void) {
  PetscFunctionBegin;
  if (!finalizer_registered) PetscCall(PetscRegisterFinalize(after_finalize));
  finalizer_registered = PETSC_TRUE;
  PetscFunctionReturn(0);
}

static PetscErrorCode create_solver(PC pc) {
  State *state = pc->data;
  char *line;
  PetscFunctionBegin;
  PetscCall(reset(pc));
  PetscCall(options_line(&state->options, &line));
  /* The JVM's threads would inherit -fp_trap from this one. */
  PetscCall(PetscFPTrapPush(PETSC_FP_TRAP_OFF));
  int status = rapnet_create(PetscObjectComm((PetscObject)pc), line, &state->solver);
  PetscCall(PetscFPTrapPop());
  PetscCall(PetscFree(line));
  CHECK(pc, status);
  state->options_changed = PETSC_FALSE;
  PetscCall(register_finalizer());
  PetscCall(outer_guess(pc, &state->outer));
  if (!options_has(&state->options, "precision")) {
    CHECK(pc, rapnet_set_single(state->solver, state->outer.single));
  }
  PetscFunctionReturn(0);
}

static int set_up_with(rapnet_solver *solver, int null_vectors, const double *value) {
  int status = rapnet_set_null_space(solver, null_vectors, value);
  return status ? status : rapnet_set_up(solver, RAPNET_FOR_PRECONDITION);
}

/* Frees the rows as soon as librapnet has its copy. */
static PetscErrorCode build(PC pc, Rows *rows, const Spaces *spaces) {
  State *state = pc->data;
  PetscFunctionBegin;
  state->built = PETSC_FALSE;
  PetscCall(PetscFree(state->null_refusal));
  CHECK(pc, rapnet_set_rows(state->solver, rows->count, rows->start, rows->column, rows->value));
  PetscCall(rows_free(rows));
  CHECK(pc, rapnet_set_near_null_space(state->solver, spaces->block_size, spaces->near_null.count,
                                       spaces->near_null.value));
  int status = set_up_with(state->solver, spaces->null.count, spaces->null.value);
  /* PETSc also hands the operator's null space to matrices that are regular, such as a block. */
  if (status == RAPNET_ERROR_INPUT && spaces->null.count > 0) {
    PetscCall(PetscStrallocpy(rapnet_last_error(), &state->null_refusal));
    status = set_up_with(state->solver, 0, NULL);
  }
  CHECK(pc, status);
  state->built = PETSC_TRUE;
  state->builds++;
  state->block_size = spaces->block_size;
  state->null_vectors = state->null_refusal ? 0 : spaces->null.count;
  state->near_null_vectors = spaces->near_null.count;
  PetscFunctionReturn(0);
}

static PetscErrorCode update(PC pc, Rows *rows, const Spaces *spaces) {
  State *state = pc->data;
  uint64_t digest = digest_add(rows->digest, spaces->digest);
  PetscFunctionBegin;
  state->rows = rows->count;
  state->not_finite = rows->not_finite;
  PetscCallMPI(MPI_Allreduce(MPI_IN_PLACE, &state->not_finite, 1, MPI_INT, MPI_LOR,
                             PetscObjectComm((PetscObject)pc)));
  /* A time stepper can then retry with a shorter step. Otherwise librapnet names the entry. */
  if (state->not_finite && !pc->erroriffailure) {
    pc->failedreason = PC_SETUP_ERROR;
    PetscFunctionReturn(0);
  }
  int same = state->built && state->options.refresh && digest == state->digest;
  PetscCallMPI(
      MPI_Allreduce(MPI_IN_PLACE, &same, 1, MPI_INT, MPI_LAND, PetscObjectComm((PetscObject)pc)));
  state->digest = digest;
  int done = RAPNET_REBUILD;
  int status = same ? rapnet_update(state->solver, rows->value, RAPNET_REFRESH, &done) : 0;
  /* New values may have lost their null space. Any other fault of theirs comes up again. */
  if (!same || status == RAPNET_ERROR_INPUT) {
    PetscCall(build(pc, rows, spaces));
  } else {
    CHECK(pc, status);
    ++*(done == RAPNET_REFRESH ? &state->refreshes : &state->builds);
  }
  PetscFunctionReturn(0);
}

static PetscErrorCode set_up(PC pc) {
  State *state = pc->data;
  Rows rows = {0};
  Spaces spaces = {0};
  PetscInt size;
  PetscFunctionBegin;
  PetscCall(MatGetSize(pc->pmat, &size, NULL));
  state->empty = size == 0 ? PETSC_TRUE : PETSC_FALSE;
  pc->failedreason = PC_NOERROR;
  if (state->empty) PetscFunctionReturn(reset(pc));
  if (!state->solver || state->options_changed) PetscCall(create_solver(pc));
  PetscErrorCode error = rows_read(pc->pmat, &rows);
  if (!error) error = spaces_read(pc, state->options.block_size, &state->coordinates, &spaces);
  if (!error) error = update(pc, &rows, &spaces);
  PetscCall(rows_free(&rows));
  PetscCall(spaces_free(&spaces));
  PetscCall(error);
  PetscFunctionReturn(0);
}

static PetscErrorCode before_solve(PC pc, KSP ksp, Vec b, Vec x) {
  (void)b, (void)x;
  return outer_begin_solve(ksp, &((State *)pc->data)->outer);
}

static PetscErrorCode after_solve(PC pc, KSP ksp, Vec b, Vec x) {
  (void)ksp, (void)b, (void)x;
  ((State *)pc->data)->outer.tolerant = PETSC_FALSE;
  return 0;
}

typedef int (*Cycle)(rapnet_solver *, int count, const double *residual, double *correction);

/* After a failed set-up, infinities stop the KSP. */
static int run(PC pc, Cycle cycle, int count, const double *residual, double *correction) {
  State *state = pc->data;
  if (state->not_finite) {
    for (size_t i = 0; i < (size_t)count * (size_t)state->rows; i++) correction[i] = INFINITY;
    return 0;
  }
  int changes = outer_settle(&state->outer) && !options_has(&state->options, "precision");
  int status = changes ? rapnet_set_single(state->solver, state->outer.single) : 0;
  return status ? status : cycle(state->solver, count, residual, correction);
}

static PetscErrorCode apply_cycle(PC pc, Cycle cycle, Vec x, Vec y) {
  const PetscScalar *residual;
  PetscScalar *correction;
  PetscFunctionBegin;
  if (((State *)pc->data)->empty) PetscFunctionReturn(0);
  PetscCall(VecGetArrayRead(x, &residual));
  PetscCall(VecGetArrayWrite(y, &correction));
  int status = run(pc, cycle, 1, residual, correction);
  PetscCall(VecRestoreArrayWrite(y, &correction));
  PetscCall(VecRestoreArrayRead(x, &residual));
  CHECK(pc, status);
  PetscFunctionReturn(0);
}

static PetscErrorCode apply(PC pc, Vec x, Vec y) {
  return apply_cycle(pc, rapnet_precondition, x, y);
}

static PetscErrorCode apply_transpose(PC pc, Vec x, Vec y) {
  return apply_cycle(pc, rapnet_precondition_transposed, x, y);
}

/* Through a copy, because a dense matrix may have gaps between its columns. */
static PetscErrorCode apply_to_columns(PC pc, Mat x, Mat y) {
  State *state = pc->data;
  PetscInt rows, columns, stride;
  const PetscScalar *residuals;
  PetscScalar *packed, *corrections;
  PetscFunctionBegin;
  if (state->empty) PetscFunctionReturn(0);
  PetscCall(MatGetLocalSize(x, &rows, NULL));
  PetscCall(MatGetSize(x, NULL, &columns));
  PetscCall(PetscMalloc1((size_t)rows * (size_t)columns + 1, &packed));
  PetscCall(MatDenseGetLDA(x, &stride));
  PetscCall(MatDenseGetArrayRead(x, &residuals));
  for (size_t k = 0; k < (size_t)columns; k++) {
    PetscCall(PetscArraycpy(packed + k * rows, residuals + k * stride, rows));
  }
  PetscCall(MatDenseRestoreArrayRead(x, &residuals));
  int status = run(pc, rapnet_precondition, (int)columns, packed, packed);
  PetscCall(MatDenseGetLDA(y, &stride));
  PetscCall(MatDenseGetArrayWrite(y, &corrections));
  for (size_t k = 0; k < (size_t)columns; k++) {
    PetscCall(PetscArraycpy(corrections + k * stride, packed + k * rows, rows));
  }
  PetscCall(MatDenseRestoreArrayWrite(y, &corrections));
  PetscCall(PetscFree(packed));
  CHECK(pc, status);
  PetscFunctionReturn(0);
}

static PetscErrorCode set_from_options(PC pc, OptionItems items) {
  State *state = pc->data;
  char listed[RAPNET_VIEW_SIZE];
  MPI_Comm comm = PetscObjectComm((PetscObject)pc);
  PetscFunctionBegin;
  /* This starts the JVM, which may fail on some ranks only. */
  int own = rapnet_describe_options(RAPNET_FOR_PRECONDITION, listed, sizeof listed), worst;
  PetscCall(register_finalizer());
  PetscCallMPI(MPI_Allreduce(&own, &worst, 1, MPI_INT, MPI_MAX, comm));
  CHECK(pc, own);
  PetscCheck(!worst, PETSC_COMM_SELF, PETSC_ERR_LIB, "rapnet: another rank has no JVM");
  PetscCall(options_read(&state->options, listed, items, &state->options_changed));
  PetscFunctionReturn(0);
}

static PetscErrorCode set_coordinates(PC pc, PetscInt dimensions, PetscInt nodes,
                                      PetscReal *value) {
  Coordinates *kept = &((State *)pc->data)->coordinates;
  size_t length = (size_t)dimensions * (size_t)nodes;
  PetscFunctionBegin;
  PetscCall(PetscFree(kept->value));
  PetscCall(PetscMalloc1(length + 1, &kept->value));
  PetscCall(PetscArraycpy(kept->value, value, length));
  kept->dimensions = dimensions;
  kept->nodes = nodes;
  PetscFunctionReturn(0);
}

static PetscErrorCode view(PC pc, PetscViewer viewer) {
  State *state = pc->data;
  PetscBool ascii;
  char text[RAPNET_VIEW_SIZE];
  PetscFunctionBegin;
  PetscCall(PetscObjectTypeCompare((PetscObject)viewer, PETSCVIEWERASCII, &ascii));
  if (!ascii || !state->built) PetscFunctionReturn(0);
  CHECK(pc, rapnet_view(state->solver, text, sizeof text));
  for (char *line = text, *end; (end = strchr(line, '\n')); line = end + 1) {
    *end = '\0';
    PetscCall(PetscViewerASCIIPrintf(viewer, "  %s\n", line));
  }
  PetscCall(PetscViewerASCIIPrintf(
      viewer, "  from PETSc: block size %d, near-null vectors %d, null vectors %d\n",
      state->block_size, state->near_null_vectors, state->null_vectors));
  if (state->null_refusal) {
    PetscCall(PetscViewerASCIIPrintf(viewer, "  null space not used: %s\n", state->null_refusal));
  }
  PetscCall(PetscViewerASCIIPrintf(viewer, "  set-ups: %d built, %d refreshed\n", state->builds,
                                   state->refreshes));
  PetscFunctionReturn(0);
}

static PetscErrorCode destroy(PC pc) {
  State *state = pc->data;
  PetscFunctionBegin;
  PetscCall(reset(pc));
  PetscCall(PetscObjectComposeFunction((PetscObject)pc, "PCSetCoordinates_C", NULL));
  PetscCall(options_free(&state->options));
  PetscCall(PetscFree(state->coordinates.value));
  PetscCall(PetscFree(state->null_refusal));
  PetscCall(PetscFree(pc->data));
  PetscFunctionReturn(0);
}

static PetscErrorCode create(PC pc) {
  State *state;
  PetscFunctionBegin;
  PetscCall(PetscNew(&state));
  state->options.refresh = PETSC_TRUE;
  pc->data = state;
  pc->ops->setup = set_up;
  pc->ops->presolve = before_solve;
  pc->ops->postsolve = after_solve;
  pc->ops->apply = apply;
  pc->ops->applytranspose = apply_transpose;
  pc->ops->matapply = apply_to_columns;
  pc->ops->setfromoptions = set_from_options;
  pc->ops->view = view;
  pc->ops->reset = reset;
  pc->ops->destroy = destroy;
  PetscCall(PetscObjectComposeFunction((PetscObject)pc, "PCSetCoordinates_C", set_coordinates));
  PetscFunctionReturn(0);
}

/* For door.c. */
__attribute__((visibility("default"))) PetscErrorCode rapnet_register_pc(void) {
  PetscFunctionBegin;
  PetscCall(PCRegister("rapnet", create));
  PetscFunctionReturn(0);
}
