package rapnet.solve;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import rapnet.analysis.InputChecks;
import rapnet.analysis.NullSpace;
import rapnet.backend.Precision;
import rapnet.backend.Vector;
import rapnet.backend.Workspace;
import rapnet.precond.PackedOperator;
import rapnet.precond.Preconditioner;

/** A preconditioner applied alone, as one fixed linear operator, with the vectors that it keeps. */
final class LinearCycle implements AutoCloseable {
  private final PreparedMatrix matrix;
  private final Setup setup;
  private final Map<Integer, Buffers> byWidth = new HashMap<>();

  private record Buffers(
      Workspace work, Preconditioner.Action action, Vector residual, Vector correction) {}

  LinearCycle(PreparedMatrix matrix, Setup setup) {
    this.matrix = matrix;
    this.setup = setup;
  }

  Setup setup() {
    return setup;
  }

  /**
   * Collective. Fills and returns the corrections, each of which may be its residual's own array.
   */
  double[][] apply(double[][] residuals, double[][] corrections) {
    Optional<NullSpace> given = matrix.nullSpace().filter(NullSpace::isGiven);
    boolean inPlace = matrix.ordering().isIdentity();
    double[][] in = matrix.toInternal(residuals);
    if (given.isPresent() && matrix.level().symmetric()) {
      in = inPlace ? Arrays.stream(in).map(double[]::clone).toArray(double[][]::new) : in;
      given.get().removeFrom(matrix.workers(), in);
    }
    // Reordering has made copies, which the corrections can overwrite.
    double[][] out = inPlace ? corrections : in;
    for (int first = 0; first < in.length; ) {
      int width = ColumnBlocks.widthFor(in.length - first);
      int end = Math.min(in.length, first + width);
      apply(
          byWidth.computeIfAbsent(width, this::open),
          Arrays.copyOfRange(in, first, end),
          Arrays.copyOfRange(out, first, end));
      first = end;
    }
    given.ifPresent(nullSpace -> nullSpace.removeFrom(matrix.workers(), out));
    if (!inPlace) {
      double[][] home = matrix.toUser(out);
      for (int column = 0; column < home.length; column++) {
        System.arraycopy(home[column], 0, corrections[column], 0, home[column].length);
      }
    }
    return corrections;
  }

  @Override
  public void close() {
    byWidth.values().forEach(buffers -> buffers.work().close());
    byWidth.clear();
  }

  private void apply(Buffers buffers, double[][] in, double[][] out) {
    double[] factor = new double[buffers.work().columns()];
    Arrays.fill(factor, 1);
    if (setup.preconditioner().precision() == Precision.SINGLE) {
      // A power of two brings each column within a float's range, and changes no digit.
      double[] largest = InputChecks.largest(matrix.workers(), matrix.level().comm(), in);
      for (int column = 0; column < in.length; column++) {
        factor[column] =
            largest[column] > 0 && largest[column] < Double.POSITIVE_INFINITY
                ? Math.scalb(1.0, -Math.getExponent(largest[column]))
                : 1;
      }
    }
    buffers.work().upload(in, factor, buffers.residual());
    buffers.action().apply(buffers.residual(), buffers.correction());
    Arrays.setAll(factor, column -> matrix.operator().scale() / factor[column]);
    buffers.work().download(buffers.correction(), factor, out);
  }

  private Buffers open(int width) {
    PackedOperator operator = matrix.operator();
    Workspace work = operator.backend().workspace(width);
    return new Buffers(
        work,
        setup.preconditioner().in(work),
        work.vector(operator.space(), Precision.DOUBLE),
        work.vector(operator.space(), Precision.DOUBLE));
  }
}
