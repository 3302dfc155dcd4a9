/* A PETSc program that holds -pc_type rapnet to its contract. It ends with "all checks passed". */
#include <petscksp.h>
#include <signal.h>

#define SIDE 48
#define REQUIRE(holds) PetscCheck(holds, PETSC_COMM_SELF, PETSC_ERR_PLIB, "failed: %s", #holds)

/* A grid's Laplacian, plus shift on the diagonal. The last of several ranks owns no rows. */
static PetscErrorCode laplacian(PetscScalar shift, Mat *a) {
  PetscMPIInt rank, size;
  PetscCallMPI(MPI_Comm_rank(PETSC_COMM_WORLD, &rank));
  PetscCallMPI(MPI_Comm_size(PETSC_COMM_WORLD, &size));
  PetscInt owners = PetscMax(size - 1, 1), owned = rank < owners ? SIDE * SIDE / owners : 0;
  PetscCall(MatCreateAIJ(PETSC_COMM_WORLD, owned, owned, PETSC_DETERMINE, PETSC_DETERMINE, 5, NULL,
                         5, NULL, a));
  for (PetscInt row = rank * owned; row < (rank + 1) * owned; row++) {
    const PetscScalar edge[] = {1, -1, -1, 1};
    const PetscInt right[] = {row, row + 1}, up[] = {row, row + SIDE};
    if (right[1] % SIDE) PetscCall(MatSetValues(*a, 2, right, 2, right, edge, ADD_VALUES));
    if (up[1] < SIDE * SIDE) PetscCall(MatSetValues(*a, 2, up, 2, up, edge, ADD_VALUES));
  }
  PetscCall(MatAssemblyBegin(*a, MAT_FINAL_ASSEMBLY));
  PetscCall(MatAssemblyEnd(*a, MAT_FINAL_ASSEMBLY));
  return MatShift(*a, shift);
}

static PetscErrorCode create(Mat a, KSP *ksp) {
  PetscCall(KSPCreate(PETSC_COMM_WORLD, ksp));
  PetscCall(KSPSetOperators(*ksp, a, a));
  PetscCall(KSPSetType(*ksp, KSPCG));
  PetscCall(KSPSetTolerances(*ksp, 1e-10, 0, PETSC_DEFAULT, 40));
  return KSPSetFromOptions(*ksp);
}

/* Solves, checks the true residual, and prints the view under a title. */
static PetscErrorCode solve(KSP ksp, const char *title) {
  Mat a;
  Vec x, b, residual;
  PetscReal given, left;
  PC pc;
  PetscCall(KSPGetOperators(ksp, &a, NULL));
  PetscCall(MatCreateVecs(a, &x, &b));
  PetscCall(VecDuplicate(b, &residual));
  PetscCall(VecSetRandom(x, NULL));
  PetscCall(MatMult(a, x, b));
  PetscCall(KSPSolve(ksp, b, x));
  PetscCall(MatResidual(a, b, x, residual));
  PetscCall(VecNorm(b, NORM_2, &given));
  PetscCall(VecNorm(residual, NORM_2, &left));
  PetscCall(PetscPrintf(PETSC_COMM_WORLD, "== %s\n", title));
  PetscCall(KSPGetPC(ksp, &pc));
  PetscCall(PCView(pc, NULL));
  REQUIRE(left < 1e-7 * given);
  PetscCall(VecDestroy(&x));
  PetscCall(VecDestroy(&b));
  return VecDestroy(&residual);
}

/* For columns x, y and x + 2y, whose images must be symmetric, linear, and those of PCApply. */
static PetscErrorCode check_operator(KSP ksp, Mat a) {
  PC pc;
  Mat block, images;
  Vec in[3], out[3], column;
  PetscInt owned;
  PetscReal size, gap;
  PetscScalar there, back;
  PetscCall(KSPGetPC(ksp, &pc));
  PetscCall(MatGetLocalSize(a, &owned, NULL));
  PetscCall(MatCreateDense(PETSC_COMM_WORLD, owned, PETSC_DECIDE, SIDE * SIDE, 3, NULL, &block));
  PetscCall(MatDuplicate(block, MAT_DO_NOT_COPY_VALUES, &images));
  for (int k = 0; k < 3; k++) {
    PetscCall(MatCreateVecs(a, &in[k], &out[k]));
    PetscCall(k == 0 ? VecSetRandom(in[0], NULL) : VecCopy(in[0], in[k]));
    if (k == 1) PetscCall(VecLog(in[1]));
    if (k == 2) PetscCall(VecAXPY(in[2], 2, in[1]));
    PetscCall(k == 1 ? PCApplyTranspose(pc, in[k], out[k]) : PCApply(pc, in[k], out[k]));
    PetscCall(MatDenseGetColumnVecWrite(block, k, &column));
    PetscCall(VecCopy(in[k], column));
    PetscCall(MatDenseRestoreColumnVecWrite(block, k, &column));
  }
  PetscCall(VecDot(in[0], out[1], &there));
  PetscCall(VecDot(in[1], out[0], &back));
  REQUIRE(PetscAbsScalar(there - back) < 1e-12 * PetscAbsScalar(there));
  PetscCall(VecNorm(out[2], NORM_2, &size));
  PetscCall(PCMatApply(pc, block, images));
  for (int k = 0; k < 3; k++) {
    PetscCall(MatGetColumnVector(images, in[k], k));
    PetscCall(VecAXPY(in[k], -1, out[k]));
    PetscCall(VecNorm(in[k], NORM_2, &gap));
    REQUIRE(gap < 1e-12 * size);
  }
  PetscCall(VecAXPBYPCZ(out[2], -1, -2, 1, out[0], out[1]));
  PetscCall(VecNorm(out[2], NORM_2, &gap));
  REQUIRE(gap < 1e-12 * size);
  for (int k = 0; k < 3; k++) {
    PetscCall(VecDestroy(&in[k]));
    PetscCall(VecDestroy(&out[k]));
  }
  PetscCall(MatDestroy(&block));
  return MatDestroy(&images);
}

static PetscErrorCode check_reuse(void) {
  Mat a;
  KSP ksp;
  PetscCall(laplacian(0.01, &a));
  PetscCall(create(a, &ksp));
  PetscCall(solve(ksp, "first"));
  PetscCall(check_operator(ksp, a));
  PetscCall(MatShift(a, 0.5));
  PetscCall(solve(ksp, "new values"));
  PetscCall(MatSetOption(a, MAT_NEW_NONZERO_ALLOCATION_ERR, PETSC_FALSE));
  PetscCall(MatSetValue(a, 0, 7, -0.1, INSERT_VALUES));
  PetscCall(MatSetValue(a, 7, 0, -0.1, INSERT_VALUES));
  PetscCall(MatAssemblyBegin(a, MAT_FINAL_ASSEMBLY));
  PetscCall(MatAssemblyEnd(a, MAT_FINAL_ASSEMBLY));
  PetscCall(solve(ksp, "new pattern on one rank"));
  PetscCall(PetscOptionsSetValue(NULL, "-pc_rapnet_refresh", "false"));
  PetscCall(KSPSetFromOptions(ksp));
  PetscCall(PetscOptionsClearValue(NULL, "-pc_rapnet_refresh"));
  PetscCall(MatShift(a, 0.5));
  PetscCall(solve(ksp, "told to rebuild"));
  PetscCall(KSPDestroy(&ksp));
  return MatDestroy(&a);
}

/* An implicit heat loop whose step triples. The kept solver must keep up with a fresh one. */
static PetscErrorCode check_growing_step(void) {
  Mat a;
  Vec x, b;
  KSP ksp[2];
  PetscInt iterations[2];
  PetscCall(laplacian(0, &a));
  PetscCall(create(a, &ksp[0]));
  PetscCall(MatCreateVecs(a, &x, &b));
  PetscCall(VecSetRandom(b, NULL));
  for (PetscReal step = 1e-7, shift = 0; step < 10; step *= 3) {
    PetscCall(MatShift(a, 1 / (step * SIDE * SIDE) - shift));
    shift = 1 / (step * SIDE * SIDE);
    PetscCall(create(a, &ksp[1]));
    for (int k = 0; k < 2; k++) {
      PetscCall(KSPSetErrorIfNotConverged(ksp[k], PETSC_TRUE));
      PetscCall(KSPSolve(ksp[k], b, x));
      PetscCall(KSPGetIterationNumber(ksp[k], &iterations[k]));
    }
    REQUIRE(2 * iterations[0] <= 3 * iterations[1]);
    PetscCall(KSPDestroy(&ksp[1]));
  }
  PetscCall(KSPDestroy(&ksp[0]));
  PetscCall(VecDestroy(&x));
  PetscCall(VecDestroy(&b));
  return MatDestroy(&a);
}

static PetscErrorCode check_precision(void) {
  Mat a;
  KSP ksp;
  PetscCall(laplacian(0.01, &a));
  PetscCall(create(a, &ksp));
  PetscCall(solve(ksp, "under cg"));
  PetscCall(KSPSetType(ksp, KSPGMRES));
  PetscCall(solve(ksp, "under gmres"));
  PetscCall(KSPDestroy(&ksp));
  PetscCall(PetscOptionsSetValue(NULL, "-pc_rapnet_precision", "double"));
  PetscCall(create(a, &ksp));
  PetscCall(PetscOptionsClearValue(NULL, "-pc_rapnet_precision"));
  PetscCall(solve(ksp, "as told"));
  PetscCall(KSPDestroy(&ksp));
  return MatDestroy(&a);
}

static PetscErrorCode check_storage(MatType type) {
  Mat a;
  KSP ksp;
  PetscCall(laplacian(0.01, &a));
  PetscCall(MatSetOption(a, MAT_SYMMETRIC, PETSC_TRUE));
  PetscCall(MatConvert(a, type, MAT_INPLACE_MATRIX, &a));
  PetscCall(create(a, &ksp));
  PetscCall(KSPSetUp(ksp));
  PetscCall(MatScale(a, 3));
  PetscCall(solve(ksp, type));
  PetscCall(KSPDestroy(&ksp));
  return MatDestroy(&a);
}

static PetscErrorCode check_null_space(void) {
  Mat singular, regular;
  MatNullSpace constants;
  KSP ksp;
  PetscCall(laplacian(0, &singular));
  PetscCall(laplacian(0.001, &regular));
  PetscCall(MatNullSpaceCreate(PETSC_COMM_WORLD, PETSC_TRUE, 0, NULL, &constants));
  PetscCall(MatSetNullSpace(singular, constants));
  PetscCall(create(singular, &ksp));
  PetscCall(solve(ksp, "singular"));
  PetscCall(KSPSetOperators(ksp, singular, regular));
  PetscCall(solve(ksp, "shifted"));
  PetscCall(KSPDestroy(&ksp));
  PetscCall(MatNullSpaceDestroy(&constants));
  PetscCall(MatDestroy(&regular));
  return MatDestroy(&singular);
}

static PetscErrorCode check_blocks(void) {
  Mat a;
  KSP ksp;
  PetscCall(laplacian(1, &a));
  PetscCall(create(a, &ksp));
  PetscCall(PetscOptionsInsertString(NULL, "-in_pc_type bjacobi -in_sub_pc_type rapnet"));
  PetscCall(KSPSetOptionsPrefix(ksp, "in_"));
  PetscCall(KSPSetFromOptions(ksp));
  PetscCall(solve(ksp, "blocks"));
  PetscCall(KSPDestroy(&ksp));
  return MatDestroy(&a);
}

static PetscErrorCode require_refusal(KSP ksp, const char *words) {
  char *message;
  PetscCall(PetscPushErrorHandler(PetscReturnErrorHandler, NULL));
  PetscErrorCode error = KSPSetUp(ksp);
  PetscCall(PetscPopErrorHandler());
  REQUIRE(error != 0);
  PetscCall(PetscErrorMessage(error, NULL, (void *)&message));
  PetscCheck(strstr(message, words), PETSC_COMM_SELF, PETSC_ERR_PLIB, "no '%s'", words);
  return 0;
}

/* A solve whose right-hand side holds that value ends so, and without an error. */
static PetscErrorCode require_reason(KSP ksp, PetscScalar value, KSPConvergedReason expected) {
  Mat a;
  Vec x, b;
  KSPConvergedReason reason;
  PetscCall(KSPGetOperators(ksp, &a, NULL));
  PetscCall(MatCreateVecs(a, &x, &b));
  PetscCall(VecSet(b, value));
  PetscCall(KSPSolve(ksp, b, x));
  PetscCall(KSPGetConvergedReason(ksp, &reason));
  REQUIRE(reason == expected);
  PetscCall(VecDestroy(&x));
  return VecDestroy(&b);
}

/* With a wind along the rows of the grid, which may be as faint as rounding. */
static PetscErrorCode check_transpose(PetscScalar wind) {
  Mat a;
  Vec x, b, image;
  KSP ksp;
  PetscInt first, end;
  PetscReal left;
  PetscCall(laplacian(0.01, &a));
  PetscCall(MatGetOwnershipRange(a, &first, &end));
  for (PetscInt row = first; row < end; row++) {
    const PetscScalar upwind[] = {-wind, wind};
    const PetscInt columns[] = {row - 1, row};
    if (row % SIDE) PetscCall(MatSetValues(a, 1, &row, 2, columns, upwind, ADD_VALUES));
  }
  PetscCall(MatAssemblyBegin(a, MAT_FINAL_ASSEMBLY));
  PetscCall(MatAssemblyEnd(a, MAT_FINAL_ASSEMBLY));
  PetscCall(create(a, &ksp));
  PetscCall(KSPSetType(ksp, KSPGMRES));
  PetscCall(KSPSetErrorIfNotConverged(ksp, PETSC_TRUE));
  PetscCall(MatCreateVecs(a, &x, &b));
  PetscCall(VecDuplicate(b, &image));
  PetscCall(VecSet(b, 1));
  PetscCall(KSPSolveTranspose(ksp, b, x));
  PetscCall(MatMultTranspose(a, x, image));
  PetscCall(VecAXPY(image, -1, b));
  PetscCall(VecNorm(image, NORM_INFINITY, &left));
  REQUIRE(left < 1e-5);
  PetscCall(VecDestroy(&x));
  PetscCall(VecDestroy(&b));
  PetscCall(VecDestroy(&image));
  PetscCall(KSPDestroy(&ksp));
  return MatDestroy(&a);
}

static PetscErrorCode check_errors(void) {
  Mat a, shell;
  KSP ksp;
  PetscInt owned;
  PetscCall(laplacian(0.01, &a));
  PetscCall(MatGetLocalSize(a, &owned, NULL));
  PetscCall(MatCreateShell(PETSC_COMM_WORLD, owned, owned, SIDE * SIDE, SIDE * SIDE, NULL, &shell));
  PetscCall(create(shell, &ksp));
  PetscCall(require_refusal(ksp, "assembled matrix"));
  PetscCall(KSPSetOperators(ksp, a, a));
  PetscCall(solve(ksp, "before an error"));
  const PetscScalar corner[] = {NAN, 2.01, NAN, 2.01};
  for (int k = 0; k < 4; k++) {
    PetscCall(MatSetValue(a, 0, 0, corner[k], INSERT_VALUES));
    PetscCall(MatAssemblyBegin(a, MAT_FINAL_ASSEMBLY));
    PetscCall(MatAssemblyEnd(a, MAT_FINAL_ASSEMBLY));
    PetscCall(KSPSetOperators(ksp, a, a));
    PetscCall(KSPSetErrorIfNotConverged(ksp, k == 2 ? PETSC_TRUE : PETSC_FALSE));
    if (k == 0) PetscCall(require_reason(ksp, 1, KSP_DIVERGED_PC_FAILED));
    if (k == 2) PetscCall(require_refusal(ksp, "rapnet: "));
    if (k % 2) PetscCall(solve(ksp, "after an error"));
  }
  PetscCall(require_reason(ksp, NAN, KSP_DIVERGED_NANORINF));
  PetscCall(KSPDestroy(&ksp));
  PetscCall(MatDestroy(&shell));
  return MatDestroy(&a);
}

int main(int argc, char **argv) {
  PetscCall(PetscInitialize(&argc, &argv, NULL, NULL));
  PetscCall(check_reuse());
  PetscCall(check_growing_step());
  PetscCall(check_precision());
  PetscCall(check_storage(MATBAIJ));
  PetscCall(check_storage(MATSBAIJ));
  PetscCall(check_null_space());
  PetscCall(check_blocks());
  PetscCall(check_transpose(3e-16));
  PetscCall(check_transpose(5));
  PetscCall(check_errors());
  PetscCall(PetscFinalize());
  /* The JVM's threads live on, and need their handler. */
  struct sigaction handler;
  sigaction(SIGSEGV, NULL, &handler);
  if (handler.sa_handler == SIG_DFL) return 1;
  puts("all checks passed");
  return 0;
}
