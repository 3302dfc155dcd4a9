#include "rows.h"

#include <petscksp.h>

#include "digest.h"

/* Gives a reference to the matrix, or to a copy, whose MatGetRow returns whole rows. */
static PetscErrorCode with_whole_rows(Mat matrix, Mat *whole) {
  PetscObject object = (PetscObject)matrix;
  PetscBool readable, only_applied;
  PetscFunctionBegin;
  PetscCall(PetscObjectBaseTypeCompareAny(object, &readable, MATSEQAIJ, MATMPIAIJ, MATSEQBAIJ,
                                          MATMPIBAIJ, ""));
  if (readable) {
    PetscCall(PetscObjectReference(object));
    *whole = matrix;
    PetscFunctionReturn(0);
  }
  /* PETSc would convert these, at one product a column. */
  PetscCall(PetscObjectTypeCompareAny(object, &only_applied, MATSHELL, MATMFFD, MATSCHURCOMPLEMENT,
                                      ""));
  MatType type;
  PetscCall(MatGetType(matrix, &type));
  PetscCheck(!only_applied, PetscObjectComm(object), PETSC_ERR_SUP,
             "rapnet needs an assembled matrix to precondition with, not one of type %s", type);
  PetscCall(MatConvert(matrix, MATAIJ, MAT_INITIAL_MATRIX, whole));
  PetscFunctionReturn(0);
}

static PetscErrorCode copy_rows(Mat matrix, Rows *rows) {
  PetscInt first, end, length;
  MatInfo info;
  PetscFunctionBegin;
  PetscCall(MatGetOwnershipRange(matrix, &first, &end));
  PetscCall(MatGetInfo(matrix, MAT_LOCAL, &info));
  int64_t entries = (int64_t)info.nz_used;
  PetscCheck(entries < INT_MAX && end - first < INT_MAX, PETSC_COMM_SELF, PETSC_ERR_SUP,
             "rapnet takes fewer than 2^31 entries a rank: use more ranks");
  rows->count = (int)(end - first);
  PetscCall(PetscMalloc3(rows->count + 1, &rows->start, entries + 1, &rows->column, entries + 1,
                         &rows->value));
  int next = rows->start[0] = 0;
  uint64_t digest = digest_add(0, (uint64_t)first);
  for (PetscInt row = first; row < end; row++) {
    const PetscInt *column;
    const PetscScalar *value;
    PetscCall(MatGetRow(matrix, row, &length, &column, &value));
    PetscCheck(length <= entries - next, PETSC_COMM_SELF, PETSC_ERR_PLIB,
               "the matrix has more entries than it counts");
    digest = digest_add(digest, (uint64_t)length);
    for (PetscInt k = 0; k < length; k++, next++) {
      rows->column[next] = column[k];
      rows->value[next] = value[k];
      rows->not_finite |= PetscIsInfOrNanScalar(value[k]);
      digest = digest_add(digest, (uint64_t)column[k]);
    }
    rows->start[row - first + 1] = next;
    PetscCall(MatRestoreRow(matrix, row, &length, &column, &value));
  }
  rows->digest = digest;
  PetscFunctionReturn(0);
}

PetscErrorCode rows_read(Mat matrix, Rows *rows) {
  PetscBool square;
  Mat whole;
  PetscFunctionBegin;
  PetscCall(MatHasCongruentLayouts(matrix, &square));
  PetscCheck(square, PetscObjectComm((PetscObject)matrix), PETSC_ERR_ARG_SIZ,
             "rapnet needs a square matrix whose rows and columns are dealt to the ranks alike");
  PetscCall(with_whole_rows(matrix, &whole));
  PetscCall(copy_rows(whole, rows));
  PetscCall(MatDestroy(&whole));
  PetscFunctionReturn(0);
}

PetscErrorCode rows_free(Rows *rows) {
  PetscFunctionBegin;
  PetscCall(PetscFree3(rows->start, rows->column, rows->value));
  PetscFunctionReturn(0);
}
