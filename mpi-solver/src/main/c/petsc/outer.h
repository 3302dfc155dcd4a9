/* Follows the method around the preconditioner, to know if single precision will do. */
#ifndef RAPNET_PETSC_OUTER_H
#define RAPNET_PETSC_OUTER_H

#include <petscksp.h>

typedef struct {
  /* Whether the cycle should be in single precision. */
  PetscBool single;
  /* Whether a solve is under way whose method tolerates that. */
  PetscBool tolerant;
  /* Set by any other use. It stays, so that two uses cannot take turns at packing the cycle. */
  PetscBool strict;
} Outer;

/* Collective. PETSc sets a preconditioner up before it shows the KSP, so this is a guess. */
PetscErrorCode outer_guess(PC pc, Outer *outer);

PetscErrorCode outer_begin_solve(KSP ksp, Outer *outer);

/* Before each application. Returns whether `single` has changed. */
PetscBool outer_settle(Outer *outer);

#endif
