package rapnet.app.gallery;

import java.util.Arrays;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import rapnet.analysis.ConstantModes;
import rapnet.analysis.MatrixAnalysis;
import rapnet.dist.DistributedMatrix;
import rapnet.fault.BadInputException;
import rapnet.random.NormalNumbers;
import rapnet.threads.Workers;

/** Generated right-hand sides. They depend on the seed and the matrix, not on the ranks. */
public record RightSides(Kind kind, int columns) {
  /** How each column is made. */
  public enum Kind {
    ONES,
    /** Normal numbers, made consistent where the matrix is singular. */
    RANDOM,
    /** The matrix times normal numbers. */
    MANUFACTURED
  }

  /** Reads {@code ones}, {@code random[:K]} or {@code manufactured[:K]}; empty for other text. */
  public static Optional<RightSides> parse(String text) {
    int colon = text.indexOf(':');
    String name = colon < 0 ? text : text.substring(0, colon);
    String count = colon < 0 ? "1" : text.substring(colon + 1);
    for (Kind kind : Kind.values()) {
      if (kind.name().equalsIgnoreCase(name)) {
        if (!count.matches("[1-9][0-9]{0,5}")) {
          throw new BadInputException("'" + text + "' needs a number of columns from 1 to 999999");
        }
        return Optional.of(new RightSides(kind, Integer.parseInt(count)));
      }
    }
    return Optional.empty();
  }

  /** Collective. By column and owned row. */
  public double[][] generate(Workers workers, DistributedMatrix matrix, long seed) {
    double[][] vectors = new double[columns][];
    if (kind == Kind.ONES) {
      Arrays.setAll(
          vectors, _ -> DoubleStream.generate(() -> 1).limit(matrix.rows().owned()).toArray());
      return vectors;
    }
    long firstSeed = new SplittableRandom(seed).nextLong();
    workers.forEachBlock(
        columns,
        1,
        (column, _, _) ->
            vectors[column] = NormalNumbers.fill(matrix.columns(), firstSeed + column));
    if (kind == Kind.RANDOM) {
      MatrixAnalysis analysis = MatrixAnalysis.of(workers, matrix);
      Optional<ConstantModes> nullSpace = analysis.constantModes();
      if (nullSpace.isEmpty()) {
        return vectors;
      }
      if (analysis.level().symmetric()) {
        Arrays.stream(vectors).forEach(vector -> removeMeans(nullSpace.get(), vector));
        return vectors;
      }
    }
    Arrays.setAll(vectors, column -> matrix.multiply(vectors[column]));
    return vectors;
  }

  /** The leading and trailing digits are short enough to sum exactly, and so in any order. */
  private static void removeMeans(ConstantModes nullSpace, double[] vector) {
    double[] trailing = new double[vector.length];
    for (int row = 0; row < vector.length; row++) {
      double leading = Math.rint(vector[row] * 0x1p27) * 0x1p-27;
      trailing[row] = Math.rint((vector[row] - leading) * 0x1p54) * 0x1p-54;
      vector[row] = leading;
    }
    nullSpace.removeFrom(Workers.SERIAL, new double[][] {vector, trailing});
    Arrays.setAll(vector, row -> vector[row] + trailing[row]);
  }
}
