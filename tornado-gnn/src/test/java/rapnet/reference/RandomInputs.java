package rapnet.reference;

import java.util.Arrays;
import java.util.Random;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import rapnet.gnn.Architecture;
import rapnet.gnn.RapnetWeights;
import rapnet.sparse.CsrMatrix;

/** Seeded matrices and weights. */
public final class RandomInputs {
  private RandomInputs() {}

  /** Rows of the given lengths, as far as the columns allow, with values between -1 and 1. */
  public static CsrMatrix matrix(Random random, int rows, int columns, IntUnaryOperator length) {
    int[] start = new int[rows + 1];
    IntStream.Builder column = IntStream.builder();
    for (int row = 0; row < rows; row++) {
      int count = Math.min(columns, length.applyAsInt(row));
      random.ints(0, columns).distinct().limit(count).forEach(column::add);
      start[row + 1] = start[row] + count;
    }
    double[] value = random.doubles(start[rows], -1, 1).toArray();
    return new CsrMatrix(columns, start, column.build().toArray(), value);
  }

  /** {@code [column][row]}, between -1 and 1. */
  public static double[][] vectors(Random random, int columns, int rows) {
    double[][] values = new double[columns][];
    Arrays.setAll(values, _ -> random.doubles(rows, -1, 1).toArray());
    return values;
  }

  /** Every tensor is random, and larger than at the start of training, so that signals carry. */
  public static RapnetWeights weights(Architecture architecture) {
    RapnetWeights weights = architecture.zeros();
    weights.parameters().randomise(new Random(1));
    float[] flat = weights.parameters().flatten();
    for (int i = 0; i < flat.length; i++) {
      flat[i] *= 1.7f;
    }
    weights.parameters().assign(flat);
    return weights;
  }
}
