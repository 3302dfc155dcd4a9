#include "outer.h"

/* These update the residual by products with the matrix. The others, GMRES above all, rely on a
 * preconditioner that is linear to the last digit, and would report a residual that is not true. */
static const char *const TOLERANT[] = {KSPCG, KSPFCG, KSPFGMRES, KSPGCR};

/* A program that names its method in the code is likely to use the last one again. */
static PetscBool last_tolerant;

static PetscBool is_tolerant(KSPType type) {
  for (size_t i = 0; i < sizeof TOLERANT / sizeof *TOLERANT; i++) {
    if (type && !strcmp(type, TOLERANT[i])) return PETSC_TRUE;
  }
  return PETSC_FALSE;
}

PetscErrorCode outer_guess(PC pc, Outer *outer) {
  const char *prefix;
  char type[64];
  PetscOptions options;
  PetscBool named;
  PetscFunctionBegin;
  PetscCall(PCGetOptionsPrefix(pc, &prefix));
  PetscCall(PetscObjectGetOptions((PetscObject)pc, &options));
  PetscCall(PetscOptionsGetString(options, prefix, "-ksp_type", type, sizeof type, &named));
  int single = !outer->strict && (named ? is_tolerant(type) : last_tolerant);
  PetscCallMPI(
      MPI_Allreduce(MPI_IN_PLACE, &single, 1, MPI_INT, MPI_LAND, PetscObjectComm((PetscObject)pc)));
  outer->single = single ? PETSC_TRUE : PETSC_FALSE;
  PetscFunctionReturn(0);
}

PetscErrorCode outer_begin_solve(KSP ksp, Outer *outer) {
  KSPType type;
  PetscFunctionBegin;
  PetscCall(KSPGetType(ksp, &type));
  outer->tolerant = last_tolerant = is_tolerant(type);
  PetscFunctionReturn(0);
}

PetscBool outer_settle(Outer *outer) {
  if (!outer->tolerant) outer->strict = PETSC_TRUE;
  if (outer->single != outer->strict) return PETSC_FALSE;
  outer->single = outer->strict ? PETSC_FALSE : PETSC_TRUE;
  return PETSC_TRUE;
}
