package rapnet.app.gallery;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigInteger;
import java.util.Arrays;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class Predicates3dTest {
  /** Points at or beside corners are nearly on one sphere, and make the largest terms. */
  @Test
  void agreesWithArbitraryPrecision() {
    SplittableRandom random = new SplittableRandom(1);
    int[] bySign = new int[3];
    for (int trial = 0; trial < 6000; trial++) {
      int spread = new int[] {1, 2, Predicates3d.SIDE}[trial % 3];
      int[] xyz = random.ints(15, 0, spread).toArray();
      Arrays.setAll(xyz, i -> random.nextBoolean() ? xyz[i] : Predicates3d.SIDE - xyz[i]);
      Predicates3d space = new Predicates3d(xyz);
      long volume = space.volume(0, 1, 2, 3);
      assertThat(determinant(offsets(xyz, 0, 1, 3), 0, 0b111).longValueExact()).isEqualTo(volume);
      if (volume > 0) {
        int sign = determinant(offsets(xyz, 4, 0, 4), 0, 0b1111).signum();
        assertThat(space.inSphere(0, 1, 2, 3, 4)).isEqualTo(sign < 0);
        bySign[sign + 1]++;
      }
    }
    assertThat(bySign).doesNotContain(0);
  }

  /** For consecutive points: x, y, z and squared distance, measured from the origin given. */
  private static long[][] offsets(int[] xyz, int origin, int first, int count) {
    long[][] rows = new long[count][4];
    for (int row = 0; row < count; row++) {
      for (int axis = 0; axis < 3; axis++) {
        rows[row][axis] = (long) xyz[3 * (first + row) + axis] - xyz[3 * origin + axis];
        rows[row][3] += rows[row][axis] * rows[row][axis];
      }
    }
    return rows;
  }

  /** Of the rows from this one on, and the columns whose bits are set. */
  private static BigInteger determinant(long[][] rows, int row, int columns) {
    BigInteger sum = columns == 0 ? BigInteger.ONE : BigInteger.ZERO;
    long sign = 1;
    for (int left = columns; left != 0; left &= left - 1) {
      int column = Integer.numberOfTrailingZeros(left);
      BigInteger minor = determinant(rows, row + 1, columns - (1 << column));
      sum = sum.add(minor.multiply(BigInteger.valueOf(sign * rows[row][column])));
      sign = -sign;
    }
    return sum;
  }
}
