package rapnet.backend.cpu;

/**
 * A matrix in sliced ELLPACK storage (Kreutzer and others, 2014). A slice holds {@link #HEIGHT}
 * rows. Each <em>step</em> of a slice holds one entry of every row, so that a vector lane serves a
 * row.
 *
 * <p>A <em>run</em> is a step whose column numbers are consecutive, as on the diagonal or along an
 * arm of a stencil. It needs one index and no gather. A slice stores its runs first, and then its
 * gathered steps. Nearby steps with equal values share one copy, so a product with an unweighted
 * graph or a constant stencil reads hardly any values.
 *
 * @param runStart where each slice begins in {@code runColumn}
 * @param runColumn each run's column in the slice's first row
 * @param start where each slice begins in {@code column}
 * @param column the column numbers of the gathered steps
 * @param valueStart where each step begins in {@code value}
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
