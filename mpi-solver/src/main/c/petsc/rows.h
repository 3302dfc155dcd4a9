/* A PETSc matrix's local rows, as librapnet takes them. */
#ifndef RAPNET_PETSC_ROWS_H
#define RAPNET_PETSC_ROWS_H

#include <petscmat.h>
#include <stdint.h>

typedef struct {
  int count;
  int *start;
  int64_t *column;
  double *value;
  /* Of the pattern. */
  uint64_t digest;
  int not_finite;
} Rows;

/* Collective. */
PetscErrorCode rows_read(Mat matrix, Rows *rows);

PetscErrorCode rows_free(Rows *rows);

#endif
