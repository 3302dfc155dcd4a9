/* Solves the system of PETSc's tutorial ex2, whose solution is all ones, and shows what ran.
 * The arguments are the side of the grid and librapnet's options. */
#include "host.h"

int main(int argc, char **argv) {
  MPI_Init(&argc, &argv);
  EXPECT(argc == 3);
  int rank, size, side = atoi(argv[1]), next = 0;
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  MPI_Comm_size(MPI_COMM_WORLD, &size);
  int first = side * side * rank / size, rows = side * side * (rank + 1) / size - first;
  int *start = calloc(rows + 1, sizeof *start);
  int64_t *column = calloc(5 * rows, sizeof *column);
  double *value = calloc(5 * rows, sizeof *value);
  double *b = calloc(rows, sizeof *b), *x = calloc(rows, sizeof *x);
  const int across[] = {-1, 0, 0, 0, 1}, along[] = {0, -1, 0, 1, 0};
  for (int row = 0; row < rows; row++) {
    for (int k = 0; k < 5; k++) {
      int i = (first + row) / side + across[k], j = (first + row) % side + along[k];
      if (i < 0 || j < 0 || i >= side || j >= side) continue;
      column[next] = i * side + j;
      b[row] += value[next++] = k == 2 ? 4 : -1;
    }
    start[row + 1] = next;
  }
  rapnet_solver *solver;
  rapnet_result result;
  char view[RAPNET_VIEW_SIZE];
  SUCCEEDS(rapnet_create(MPI_COMM_WORLD, argv[2], &solver));
  SUCCEEDS(rapnet_set_rows(solver, rows, start, column, value));
  SUCCEEDS(rapnet_solve(solver, 1, b, x, &result));
  for (int row = 0; row < rows; row++) EXPECT(fabs(x[row] - 1) < 1e-5);
  SUCCEEDS(rapnet_view(solver, view, sizeof view));
  if (rank == 0) printf("%siterations %d\n", view, result.iterations);
  SUCCEEDS(rapnet_destroy(&solver));
  return MPI_Finalize();
}
