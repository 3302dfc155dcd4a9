package rapnet.backend.cpu;

/**
 * Sliced ELLPACK (Kreutzer and others, 2014). A slice holds {@link #HEIGHT} rows in steps of one
 * entry a row, so that a lane serves a row. A <em>run</em> is a step whose columns are consecutive,
 * like the diagonal or an arm of a stencil: it needs one index and no gather. A slice's steps are
 * its runs and then the others. Nearby steps with equal values share them, so a graph without
 * weights, or a stencil with constant coefficients, reads hardly any.
 *
 * @param runStart where each slice begins in {@code runColumn}
 * @param runColumn each run's column in the slice's first row
 * @param start where each slice begins in {@code column}
 * @param valueStart where each step's values begin
 */
record Slices(
    int[] runStart, int[] runColumn, int[] start, int[] column, int[] valueStart, Numbers value) {
  static final int HEIGHT = 16;

  int firstStep(int slice) {
    return runStart[slice] + start[slice] / HEIGHT;
  }

  Slices withValues(Numbers values) {
    return new Slices(runStart, runColumn, start, column, valueStart, values);
  }
}
