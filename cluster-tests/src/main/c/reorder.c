/*
 * MatGetOrdering orders each rank's diagonal block alone, which leaves a scattered matrix with half
 * of its entries off-process, and its sort is quadratic in a hub's degree. Here every rank gets the
 * whole matrix, orders it, and cuts its new rows straight into PETSc's storage.
 */
#include "reorder.h"

typedef struct {
  PetscInt rows, *start, *column;
  PetscScalar *value;
} Whole;

/* Collective. */
static PetscErrorCode gather(Mat given, Whole *whole) {
  MPI_Comm comm = PetscObjectComm((PetscObject)given);
  PetscMPIInt ranks, *counts, *offsets;
  const PetscInt *ranges, *start, *column;
  const PetscScalar *value;
  PetscInt owned, *lengths;
  PetscBool done;
  Mat local;
  PetscCallMPI(MPI_Comm_size(comm, &ranks));
  PetscCall(MatGetOwnershipRanges(given, &ranges));
  PetscCall(MatMPIAIJGetLocalMat(given, MAT_INITIAL_MATRIX, &local));
  PetscCall(MatGetRowIJ(local, 0, PETSC_FALSE, PETSC_FALSE, &owned, &start, &column, &done));
  PetscCall(MatSeqAIJGetArrayRead(local, &value));
  whole->rows = ranges[ranks];
  PetscCall(PetscMalloc3(ranks, &counts, ranks, &offsets, owned, &lengths));
  PetscCall(PetscCalloc1(whole->rows + 1, &whole->start));
  for (PetscInt row = 0; row < owned; row++) lengths[row] = start[row + 1] - start[row];
  for (int rank = 0; rank < ranks; rank++) {
    offsets[rank] = ranges[rank];
    counts[rank] = ranges[rank + 1] - ranges[rank];
  }
  PetscCallMPI(
      MPI_Allgatherv(lengths, owned, MPIU_INT, whole->start + 1, counts, offsets, MPIU_INT, comm));
  for (PetscInt row = 0; row < whole->rows; row++) whole->start[row + 1] += whole->start[row];
  for (int rank = 0; rank < ranks; rank++) {
    offsets[rank] = whole->start[ranges[rank]];
    counts[rank] = whole->start[ranges[rank + 1]] - offsets[rank];
  }
  PetscCall(PetscMalloc2(whole->start[whole->rows], &whole->column, whole->start[whole->rows],
                         &whole->value));
  PetscCallMPI(MPI_Allgatherv(column, start[owned], MPIU_INT, whole->column, counts, offsets,
                              MPIU_INT, comm));
  PetscCallMPI(MPI_Allgatherv(value, start[owned], MPIU_SCALAR, whole->value, counts, offsets,
                              MPIU_SCALAR, comm));
  PetscCall(PetscFree3(counts, offsets, lengths));
  PetscCall(MatSeqAIJRestoreArrayRead(local, &value));
  PetscCall(MatRestoreRowIJ(local, 0, PETSC_FALSE, PETSC_FALSE, &owned, &start, &column, &done));
  return MatDestroy(&local);
}

/* Queues the unseen rows that root reaches, breadth first; by rising degree if given room for them.
 */
static PetscErrorCode search(const Whole *whole, PetscInt root, char *seen, PetscInt *queue,
                             PetscInt *degrees, PetscInt *count) {
  PetscInt end = 1;
  queue[0] = root;
  seen[root] = 1;
  for (PetscInt head = 0; head < end; head++) {
    /* The queue says which rows come next, and a scattered matrix would miss the cache on each. */
    if (head + 16 < end) __builtin_prefetch(&whole->start[queue[head + 16]]);
    if (head + 8 < end) __builtin_prefetch(&whole->column[whole->start[queue[head + 8]]]);
    PetscInt row = queue[head], first = end;
    for (PetscInt entry = whole->start[row]; entry < whole->start[row + 1]; entry++) {
      PetscInt next = whole->column[entry];
      if (!seen[next]) {
        seen[next] = 1;
        queue[end++] = next;
      }
    }
    if (degrees && end - first > 1) {
      for (PetscInt i = first; i < end; i++)
        degrees[i - first] = whole->start[queue[i] + 1] - whole->start[queue[i]];
      PetscCall(PetscSortIntWithArray(end - first, degrees, queue + first));
    }
  }
  *count = end;
  return 0;
}

/* Sets order[new] = old. Each component starts from the row that a first search finds last. */
static PetscErrorCode find_order(const Whole *whole, PetscInt *order) {
  PetscInt placed = 0, count, *degrees;
  char *seen;
  PetscCall(PetscCalloc1(whole->rows, &seen));
  PetscCall(PetscMalloc1(whole->rows, &degrees));
  for (PetscInt seed = 0; seed < whole->rows; seed++) {
    /* Where the pattern is not symmetric, the far row may not lead back to the seed. */
    for (int attempt = 0; !seen[seed]; attempt++) {
      PetscInt *queue = order + placed, root = seed;
      if (attempt == 0) {
        PetscCall(search(whole, seed, seen, queue, NULL, &count));
        for (PetscInt i = 0; i < count; i++) seen[queue[i]] = 0;
        root = queue[count - 1];
      }
      PetscCall(search(whole, root, seen, queue, degrees, &count));
      placed += count;
    }
  }
  for (PetscInt i = 0, j = whole->rows - 1; i < j; i++, j--) {
    PetscInt swapped = order[i];
    order[i] = order[j];
    order[j] = swapped;
  }
  PetscCall(PetscFree(seen));
  return PetscFree(degrees);
}

/* Fills the result's arrays with the new rows from first up to end. */
static PetscErrorCode cut_rows(const Whole *whole, const PetscInt *order, PetscInt first,
                               PetscInt end, Reordered *result) {
  PetscInt *place, entries = 0, filled[2] = {0, 0};
  PetscCall(PetscMalloc1(whole->rows, &place));
  for (PetscInt row = 0; row < whole->rows; row++) place[order[row]] = row;
  for (PetscInt row = first; row < end; row++)
    entries += whole->start[order[row] + 1] - whole->start[order[row]];
  for (int part = 0; part < 2; part++) {
    PetscCall(PetscMalloc3(end - first + 1, &result->start[part], entries + 1,
                           &result->column[part], entries + 1, &result->value[part]));
    result->start[part][0] = 0;
  }
  for (PetscInt row = first; row < end; row++) {
    if (row + 8 < end) {
      __builtin_prefetch(&whole->column[whole->start[order[row + 8]]]);
      __builtin_prefetch(&whole->value[whole->start[order[row + 8]]]);
    }
    for (PetscInt entry = whole->start[order[row]]; entry < whole->start[order[row] + 1]; entry++) {
      PetscInt column = place[whole->column[entry]];
      int part = column < first || column >= end;
      result->column[part][filled[part]] = part ? column : column - first;
      result->value[part][filled[part]++] = whole->value[entry];
    }
    for (int part = 0; part < 2; part++) {
      PetscInt begin = result->start[part][row - first];
      result->start[part][row - first + 1] = filled[part];
      if (filled[part] - begin > 1)
        PetscCall(PetscSortIntWithScalarArray(filled[part] - begin, result->column[part] + begin,
                                              result->value[part] + begin));
    }
  }
  return PetscFree(place);
}

PetscErrorCode reorder(Mat given, Vec like_b, Reordered *result) {
  MPI_Comm comm = PetscObjectComm((PetscObject)given);
  Whole whole = {0};
  PetscInt first, end, *order;
  IS sources;
  PetscCall(gather(given, &whole));
  PetscCall(PetscMalloc1(whole.rows, &order));
  PetscCall(find_order(&whole, order));
  PetscCall(MatGetOwnershipRange(given, &first, &end));
  PetscCall(cut_rows(&whole, order, first, end, result));
  PetscCall(MatCreateMPIAIJWithSplitArrays(
      comm, end - first, end - first, whole.rows, whole.rows, result->start[0], result->column[0],
      result->value[0], result->start[1], result->column[1], result->value[1], &result->matrix));
  PetscCall(MatCreateVecs(result->matrix, &result->x, &result->b));
  PetscCall(ISCreateGeneral(comm, end - first, order + first, PETSC_USE_POINTER, &sources));
  PetscCall(VecScatterCreate(like_b, sources, result->b, NULL, &result->scatter));
  PetscCall(ISDestroy(&sources));
  PetscCall(PetscFree(order));
  PetscCall(PetscFree(whole.start));
  return PetscFree2(whole.column, whole.value);
}

PetscErrorCode reordered_destroy(Reordered *reordered) {
  PetscCall(MatDestroy(&reordered->matrix));
  PetscCall(VecScatterDestroy(&reordered->scatter));
  PetscCall(VecDestroy(&reordered->b));
  PetscCall(VecDestroy(&reordered->x));
  for (int part = 0; part < 2; part++) {
    PetscCall(PetscFree3(reordered->start[part], reordered->column[part], reordered->value[part]));
  }
  return 0;
}
