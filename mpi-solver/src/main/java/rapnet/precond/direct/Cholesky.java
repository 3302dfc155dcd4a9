package rapnet.precond.direct;

import java.util.Optional;
import rapnet.sparse.CsrMatrix;

/** The factor {@code L} of {@code A = L L'}, within an envelope. It never changes once made. */
final class Cholesky {
  private static final int HEIGHT = Panels.HEIGHT;
  private static final int GROUP = Panels.GROUP;
  // A pivot between these fractions of its diagonal entry is zero to rounding: a null vector.
  private static final double LEAST_PIVOT = 1e-14;
  private static final double LOWEST_NOISE = -1e-7;

  private final Envelope envelope;
  private final int[] origin;
  private final double[] value;
  // Zero for an unknown that a null vector leaves free, which is then set to zero.
  private final double[] inversePivot;

  private Cholesky(Envelope envelope) {
    this.envelope = envelope;
    origin = new int[envelope.first().length];
    int entries = 0;
    for (int panel = 0; panel < origin.length; panel++) {
      origin[panel] = entries - envelope.first()[panel] * HEIGHT;
      entries += envelope.width(panel) * HEIGHT;
    }
    value = new double[entries];
    inversePivot = new double[envelope.paddedRows()];
  }

  /**
   * Factors {@code scale} times the matrix. Empty unless that is positive semidefinite.
   *
   * @param certain whether it is known to be semidefinite, so that any negative pivot is rounding
   */
  static Optional<Cholesky> of(CsrMatrix matrix, double scale, Envelope envelope, boolean certain) {
    Cholesky factor = new Cholesky(envelope);
    factor.load(matrix, scale);
    double[] diagonal = new double[HEIGHT];
    for (int panel = 0; panel < factor.origin.length; panel++) {
      if (!factor.eliminate(panel, diagonal, certain)) {
        return Optional.empty();
      }
    }
    return Optional.of(factor);
  }

  Envelope envelope() {
    return envelope;
  }

  /** Replaces the right-hand sides by their solutions. Each is a row of this one wide panel. */
  void solve(double[] panel) {
    for (int group = 0; group < inversePivot.length; group += GROUP) {
      substitute(panel, 0, 0, group);
    }
    for (int group = inversePivot.length - GROUP; group >= 0; group -= GROUP) {
      for (int row = group + GROUP - 1; row >= group; row--) {
        Panels.scale(panel, 0, inversePivot[row], row);
        for (int earlier = group; earlier < row; earlier++) {
          Panels.subtract(panel, 0, value[place(row, earlier)], row, earlier);
        }
      }
      Panels.push(panel, value, place(group, 0), envelope.first()[group / HEIGHT], group);
    }
  }

  private void load(CsrMatrix matrix, double scale) {
    int[] position = envelope.position();
    for (int row = 0; row < position.length; row++) {
      int moved = position[row];
      int rowOrigin = place(moved, 0);
      int end = matrix.rowStart()[row + 1];
      for (int entry = matrix.rowStart()[row]; entry < end; entry++) {
        int column = position[matrix.column()[entry]];
        if (column <= moved) {
          value[rowOrigin + column * HEIGHT] = scale * matrix.value()[entry];
        }
      }
    }
  }

  /** Factors one panel, and returns false if a pivot shows that the matrix is indefinite. */
  private boolean eliminate(int panel, double[] diagonal, boolean certain) {
    int top = panel * HEIGHT;
    int first = envelope.first()[panel];
    for (int row = top; row < top + HEIGHT; row++) {
      diagonal[row - top] = value[place(row, row)];
    }
    for (int group = first; group < top; group += GROUP) {
      substitute(value, origin[panel], first, group);
    }
    for (int row = top; row < top + HEIGHT; row++) {
      if (row % GROUP == 0) {
        Panels.pull(value, origin[panel], value, place(row, 0), first, row);
      }
      subtractWithinGroup(value, origin[panel], row);
      double pivot = value[place(row, row)];
      if (!certain && !(pivot >= LOWEST_NOISE * diagonal[row - top])) {
        return false;
      }
      inversePivot[row] = pivot > LEAST_PIVOT * diagonal[row - top] ? 1 / Math.sqrt(pivot) : 0;
      Panels.scale(value, origin[panel], inversePivot[row], row);
    }
    return true;
  }

  /** Forward substitution in a group of columns. The panel is zero before column {@code first}. */
  private void substitute(double[] panel, int panelOrigin, int first, int group) {
    int from = Math.max(first, envelope.first()[group / HEIGHT]);
    Panels.pull(panel, panelOrigin, value, place(group, 0), from, group);
    for (int column = group; column < group + GROUP; column++) {
      subtractWithinGroup(panel, panelOrigin, column);
      Panels.scale(panel, panelOrigin, inversePivot[column], column);
    }
  }

  private void subtractWithinGroup(double[] panel, int panelOrigin, int column) {
    for (int earlier = column - column % GROUP; earlier < column; earlier++) {
      Panels.subtract(panel, panelOrigin, value[place(column, earlier)], earlier, column);
    }
  }

  private int place(int row, int column) {
    return origin[row / HEIGHT] + column * HEIGHT + row % HEIGHT;
  }
}
