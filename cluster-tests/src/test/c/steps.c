/* An implicit heat loop whose step triples. A refreshed solver must keep up with a fresh one. */
#include "host.h"

enum { SIDE = 150, MOST = SIDE * SIDE };

static int rows, start[MOST + 1];
static int64_t column[5 * MOST];
static double value[5 * MOST], b[MOST], x[MOST];

static void assemble(int first, double step) {
  const int across[] = {-1, 0, 0, 0, 1}, along[] = {0, -1, 0, 1, 0};
  for (int row = 0, next = 0; row < rows; start[++row] = next) {
    b[row] = 1 + sin((double)(first + row) * (first + row));
    for (int k = 0; k < 5; k++) {
      int i = (first + row) / SIDE + across[k], j = (first + row) % SIDE + along[k];
      if (i < 0 || j < 0 || i >= SIDE || j >= SIDE) continue;
      column[next] = i * SIDE + j;
      value[next++] = k == 2 ? 1 + 4 * step * MOST : -step * MOST;
    }
  }
}

static rapnet_solver *create(void) {
  rapnet_solver *solver;
  SUCCEEDS(rapnet_create(MPI_COMM_WORLD, NULL, &solver));
  SUCCEEDS(rapnet_set_rows(solver, rows, start, column, value));
  return solver;
}

static int iterations(rapnet_solver *solver) {
  rapnet_result result;
  memset(x, 0, sizeof x);
  SUCCEEDS(rapnet_solve(solver, 1, b, x, &result));
  EXPECT(result.fallbacks == 0);
  return result.iterations;
}

int main(int argc, char **argv) {
  MPI_Init(&argc, &argv);
  int rank, size;
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  MPI_Comm_size(MPI_COMM_WORLD, &size);
  int first = MOST * rank / size;
  rows = MOST * (rank + 1) / size - first;
  assemble(first, 1e-7);
  rapnet_solver *kept = create();
  for (double step = 1e-7; step < 10; step *= 3) {
    assemble(first, step);
    SUCCEEDS(rapnet_update(kept, value, RAPNET_REFRESH, NULL));
    rapnet_solver *fresh = create();
    EXPECT(2 * iterations(kept) <= 3 * iterations(fresh));
    SUCCEEDS(rapnet_destroy(&fresh));
  }
  SUCCEEDS(rapnet_destroy(&kept));
  if (rank == 0) puts("kept up");
  return MPI_Finalize();
}
