package rapnet.precond.direct;

import rapnet.sparse.CsrMatrix;
import rapnet.sparse.CuthillMcKee;
import rapnet.sparse.Permutations;

/**
 * An ordering of a symmetric matrix, and the envelope (profile) of its factor. In each of the
 * {@link Panels}, the envelope runs from the matrix's first column there up to the diagonal.
 *
 * @param position the new number of each row
 * @param first each panel's first column, a multiple of {@link Panels#GROUP}
 */
record Envelope(int[] position, int[] first) {
  /** The cheaper of the labels' own order and reverse Cuthill-McKee. */
  static Envelope narrowest(CsrMatrix matrix, int[] label) {
    Envelope given = of(matrix, label);
    Envelope found = of(matrix, Permutations.inverse(CuthillMcKee.reversed(matrix, label)));
    return found.multiplications() < given.multiplications() ? found : given;
  }

  private static Envelope of(CsrMatrix matrix, int[] position) {
    int[] first = new int[Math.ceilDiv(position.length, Panels.HEIGHT)];
    for (int panel = 0; panel < first.length; panel++) {
      first[panel] = panel * Panels.HEIGHT;
    }
    int[] column = matrix.column();
    for (int row = 0; row < position.length; row++) {
      int panel = position[row] / Panels.HEIGHT;
      int lowest = first[panel];
      int end = matrix.rowStart()[row + 1];
      for (int entry = matrix.rowStart()[row]; entry < end; entry++) {
        lowest = Math.min(lowest, position[column[entry]]);
      }
      first[panel] = lowest - lowest % Panels.GROUP;
    }
    return new Envelope(position, first);
  }

  /** The number of rows, rounded up to whole panels. */
  int paddedRows() {
    return first.length * Panels.HEIGHT;
  }

  int width(int panel) {
    return (panel + 1) * Panels.HEIGHT - first[panel];
  }

  long entries() {
    long entries = 0;
    for (int panel = 0; panel < first.length; panel++) {
      entries += (long) Panels.HEIGHT * width(panel);
    }
    return entries;
  }

  long multiplications() {
    long count = 0;
    for (int panel = 0; panel < first.length; panel++) {
      count += (long) Panels.HEIGHT * width(panel) * width(panel) / 2;
    }
    return count;
  }
}
