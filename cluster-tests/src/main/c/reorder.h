/* Reverse Cuthill-McKee order across ranks. */
#pragma once

#include <petscmat.h>

typedef struct {
  Mat matrix;
  VecScatter scatter; /* Forward leads from the given order to the new one. */
  Vec b, x;
  /* The matrix borrows these: the rank's own columns, and the others. */
  PetscInt *start[2], *column[2];
  PetscScalar *value[2];
} Reordered;

/* Collective. The matrix is square, and like_b is laid out as its rows are. */
PetscErrorCode reorder(Mat given, Vec like_b, Reordered *result);

/* Collective. */
PetscErrorCode reordered_destroy(Reordered *reordered);
