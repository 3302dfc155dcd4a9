package rapnet.saddle;

import java.util.Arrays;
import rapnet.dist.RowLayout;

/**
 * Where one unknown's rows lie in a vector. They stay on their ranks.
 *
 * @param layout the layout of that vector
 * @param position for each owned row of the unknown, the owned row of the vector
 */
record Placement(RowLayout layout, int[] position) {
  static Placement run(RowLayout layout, int first, int count) {
    int[] position = new int[count];
    Arrays.setAll(position, row -> first + row);
    return new Placement(layout, position);
  }

  static Placement all(RowLayout layout) {
    return run(layout, 0, layout.owned());
  }

  long[] globalPositions() {
    return Arrays.stream(position).mapToLong(row -> layout.first() + row).toArray();
  }

  /** For each owned row of the vector, the unknown's row that lies there, or -1. */
  int[] inverse() {
    int[] rowAt = new int[layout.owned()];
    Arrays.fill(rowAt, -1);
    for (int row = 0; row < position.length; row++) {
      rowAt[position[row]] = row;
    }
    return rowAt;
  }
}
