/* What rapnet.h promises, on three ranks. */
#include "host.h"

static struct chain chain;

static void refuses_bad_options(void) {
  rapnet_solver *solver;
  MPI_Comm world = MPI_COMM_WORLD;
  REFUSES(rapnet_create(world, "--tolerance 1", &solver), "unknown option '--tolerance'");
  EXPECT(solver == NULL);
  REFUSES(rapnet_create(world, "--method best", &solver), "--method must be one of");
  REFUSES(rapnet_create(world, "--tol 2", &solver), "the tolerance");
  REFUSES(rapnet_create(world, "--model 'no such'", &solver), "no such");
  REFUSES(rapnet_create(world, "--model 'open", &solver), "not closed");
  REFUSES(rapnet_create(world, "--backend abacus", &solver), "one of auto, cpu, tornado");
  REFUSES(rapnet_create(world, chain.rank == 2 ? "--levels x" : "", &solver), "on rank 2");
  REFUSES(rapnet_create(world, chain.rank == 2 ? "--levels 2" : "", &solver), "the same on every");
  REFUSES(rapnet_create(MPI_COMM_NULL, "", &solver), "MPI_COMM_NULL");
  REFUSES(rapnet_set_up(NULL, RAPNET_FOR_SOLVE), "has not been created");
}

static void survives_bad_input(void) {
  rapnet_solver *solver;
  double x[ROWS] = {0};
  SUCCEEDS(rapnet_create(MPI_COMM_WORLD, NULL, &solver));
  REFUSES(rapnet_solve(solver, 1, x, x, NULL), "no matrix");
  SUCCEEDS(rapnet_set_rows(solver, chain.rows, chain.start, chain.column, chain.value));
  static struct chain bad;
  bad = chain;
  if (chain.rank == 2) bad.column[4] = ROWS;
  REFUSES(rapnet_set_rows(solver, bad.rows, bad.start, bad.column, bad.value),
          "on rank 2, entry 4 has column 1200, outside 0 to 1199");
  if (chain.rank == 2) bad.start[bad.rows] = -1;
  REFUSES(rapnet_set_rows(solver, bad.rows, bad.start, bad.column, bad.value), "decreases");
  REFUSES(rapnet_set_rows(solver, -1, NULL, NULL, NULL), "the number of rows");
  if (chain.rank == 0) bad.value[0] = NAN;
  REFUSES(rapnet_update(solver, bad.value, RAPNET_KEEP, NULL), "NaN");
  REFUSES(rapnet_update(solver, chain.value, 3, NULL), "the degree of reuse");
  REFUSES(rapnet_solve(solver, 1, chain.rank == 2 ? NULL : x, x, NULL), "on rank 2, b is NULL");
  REFUSES(rapnet_precondition(solver, chain.rank == 1 ? 2 : 1, x, x), "the same on every rank");
  REFUSES(rapnet_set_tolerances(solver, -1, 0, 10), "the tolerance");
  expect_waves(solver, &chain, 1);
  rapnet_solver *gone = solver;
  SUCCEEDS(rapnet_destroy(&solver));
  SUCCEEDS(rapnet_destroy(&solver));
  REFUSES(rapnet_set_up(gone, RAPNET_FOR_SOLVE), "destroyed");
}

static void solves_from_a_guess_and_tells_why_it_stopped(rapnet_solver *solver) {
  double b[ROWS], x[ROWS] = {0};
  rapnet_result result;
  multiply_waves(&chain, 1, b);
  SUCCEEDS(rapnet_set_tolerances(solver, 1e-9, 0, 1));
  FAILS(rapnet_solve(solver, 1, b, x, &result), RAPNET_NOT_CONVERGED, "max-iterations");
  EXPECT(result.reason == RAPNET_MAX_ITERATIONS && result.iterations == 1);
  EXPECT(result.residual > 1e-9 && !strcmp(rapnet_reason_name(result.reason), "max-iterations"));
  for (int row = 0; row < chain.rows; row++) x[row] = wave(0, chain.first + row);
  SUCCEEDS(rapnet_solve(solver, 1, b, x, &result));
  EXPECT(result.iterations == 0);
  SUCCEEDS(rapnet_set_tolerances(solver, 1e-9, 0, 1000));
  expect_waves(solver, &chain, 2);
}

static void reuses_its_preconditioner(rapnet_solver *solver) {
  static struct chain stiff;
  make_chain(&stiff, MPI_COMM_WORLD, 1e-3);
  for (int row = 0; row < stiff.rows; row++) {
    for (int entry = stiff.start[row]; entry < stiff.start[row + 1]; entry++) {
      if (stiff.column[entry] == stiff.first + row) stiff.value[entry] += 5;
    }
  }
  for (int reuse = RAPNET_KEEP, done = -1; reuse <= RAPNET_REBUILD; reuse++) {
    SUCCEEDS(rapnet_update(solver, stiff.value, reuse, &done));
    EXPECT(done == reuse);
    EXPECT(expect_waves(solver, &stiff, 1).stale == (reuse == RAPNET_KEEP));
  }
}

static void applies_a_symmetric_cycle_alone(void) {
  rapnet_solver *solver = solver_for(&chain, "--method agg");
  SUCCEEDS(rapnet_set_up(solver, RAPNET_FOR_PRECONDITION));
  EXPECT(shows(solver, "the cycle alone") && shows(solver, "double precision"));
  double r[2 * ROWS], z[2 * ROWS], products[3] = {0};
  int n = chain.rows;
  for (int i = 0; i < 2 * n; i++) z[i] = r[i] = sin(i * i + chain.first);
  SUCCEEDS(rapnet_precondition(solver, 2, z, z));
  for (int i = 0; i < n; i++) {
    products[0] += r[i] * z[n + i];
    products[1] += r[n + i] * z[i];
    products[2] += r[i] * (z[i] - r[i] / 2);
  }
  MPI_Allreduce(MPI_IN_PLACE, products, 3, MPI_DOUBLE, MPI_SUM, MPI_COMM_WORLD);
  EXPECT(fabs(products[0] - products[1]) < 1e-11 * products[2] && products[2] > ROWS);
  expect_waves(solver, &chain, 1);
  EXPECT(!shows(solver, "the cycle alone"));
  SUCCEEDS(rapnet_destroy(&solver));
}

static void takes_null_and_near_null_vectors(void) {
  static struct chain floating;
  make_chain(&floating, MPI_COMM_WORLD, 0);
  rapnet_solver *solver = solver_for(&floating, "--method sa --tol 1e-10");
  double ones[ROWS], x[ROWS] = {0};
  for (int row = 0; row < ROWS; row++) ones[row] = 1;
  multiply_waves(&floating, 1, x);
  SUCCEEDS(rapnet_set_null_space(solver, 1, x));
  REFUSES(rapnet_set_up(solver, RAPNET_FOR_SOLVE), "null");
  SUCCEEDS(rapnet_set_null_space(solver, 1, ones));
  SUCCEEDS(rapnet_set_near_null_space(solver, 7, 0, NULL));
  REFUSES(rapnet_set_up(solver, RAPNET_FOR_SOLVE), "block");
  SUCCEEDS(rapnet_set_near_null_space(solver, 1, 1, ones));
  expect_waves(solver, &floating, 1);
  FAILS(rapnet_solve(solver, 1, ones, x, NULL), RAPNET_NOT_CONVERGED, "inconsistent");
  SUCCEEDS(rapnet_destroy(&solver));
}

/* The rank without rows gives all entries, counted from one. */
static void takes_triplets_in_other_ranks_rows(void) {
  static struct chain whole;
  static int64_t row[3 * ROWS];
  make_chain(&whole, MPI_COMM_SELF, 1e-3);
  for (int i = 0; i < ROWS; i++) {
    for (int entry = whole.start[i]; entry < whole.start[i + 1]; entry++) {
      row[entry] = i + 1;
      whole.column[entry]++;
    }
  }
  rapnet_solver *solver;
  SUCCEEDS(rapnet_create_f(MPI_Comm_c2f(MPI_COMM_WORLD), "--tol=1e-9", &solver));
  SUCCEEDS(rapnet_set_index_base(solver, 1));
  SUCCEEDS(rapnet_set_triplets(solver, chain.rows, chain.rank == 1 ? whole.start[ROWS] : 0, row,
                               whole.column, whole.value));
  expect_waves(solver, &chain, 1);
  SUCCEEDS(rapnet_destroy(&solver));
}

int main(int argc, char **argv) {
  rapnet_solver *shared, *own;
  REFUSES(rapnet_create(MPI_COMM_WORLD, "", &shared), "MPI_Init");
  MPI_Init(&argc, &argv);
  make_chain(&chain, MPI_COMM_WORLD, 1e-3);
  /* It would swallow any message that the library sent on the host's communicator. */
  int word, arrived;
  MPI_Request waiting;
  MPI_Irecv(&word, 1, MPI_INT, MPI_ANY_SOURCE, MPI_ANY_TAG, MPI_COMM_WORLD, &waiting);

  static struct chain alone;
  make_chain(&alone, MPI_COMM_SELF, 1 + chain.rank);
  shared = solver_for(&chain, "--method sa");
  own = solver_for(&alone, "--method jacobi --threads 2");
  EXPECT(shows(shared, "not set up"));
  refuses_bad_options();
  survives_bad_input();
  solves_from_a_guess_and_tells_why_it_stopped(shared);
  expect_waves(own, &alone, 1);
  EXPECT(shows(shared, "ranks 3") && shows(shared, "level 0: 1200 rows, 3598 nonzeros"));
  EXPECT(shows(own, "ranks 1, threads 2") && shows(own, "jacobi"));
  char cut[8] = "-------";
  SUCCEEDS(rapnet_view(own, cut, 4));
  EXPECT(!memcmp(cut, "run\0---", sizeof cut));
  reuses_its_preconditioner(shared);
  applies_a_symmetric_cycle_alone();
  takes_null_and_near_null_vectors();
  takes_triplets_in_other_ranks_rows();
  SUCCEEDS(rapnet_destroy(&own));

  MPI_Test(&waiting, &arrived, MPI_STATUS_IGNORE);
  EXPECT(!arrived);
  MPI_Cancel(&waiting);
  MPI_Wait(&waiting, MPI_STATUS_IGNORE);
  MPI_Finalize();
  REFUSES(rapnet_set_up(shared, RAPNET_FOR_SOLVE), "MPI_Finalize");
  SUCCEEDS(rapnet_destroy(&shared));
  if (chain.rank == 0) puts("kept");
  return 0;
}
