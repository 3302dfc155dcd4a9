package rapnet;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import rapnet.comm.Gather;

/**
 * A caller's staggered system, held whole and dense so that residuals can be checked outside the
 * solver. Its unknowns are u, v and p, each in a shuffled order; rank 1 owns none of them.
 */
final class Cavity {
  static final int N = 16;
  static final int FACES = N * (N - 1);
  static final int[] START = {0, FACES, 2 * FACES, 2 * FACES + N * N};

  /** What is special about the sides. */
  enum Walls {
    CLOSED,
    /** No flow passes between the left half and the right. */
    DIVIDED,
    /** One side lets flow through, so no pressure floats. */
    OPEN
  }

  final double mu;
  private final double[][] whole = new double[START[3]][START[3]];
  private final List<Integer> number = new ArrayList<>();

  Cavity(Walls walls, double mu, IntToDoubleFunction compliance) {
    this.mu = mu;
    for (int unknown = 0; unknown < 3; unknown++) {
      number.addAll(IntStream.range(START[unknown], START[unknown + 1]).boxed().toList());
      Collections.shuffle(number.subList(START[unknown], START[unknown + 1]), new Random(unknown));
    }
    for (int direction = 0; direction < 2; direction++) {
      for (int face = 0; face < FACES; face++) {
        addFace(walls, direction, face % (N - 1), face / (N - 1));
      }
    }
    for (int cell = 0; cell < N * N; cell++) {
      set(START[2] + cell, START[2] + cell, -compliance.applyAsDouble(cell));
    }
  }

  SaddlePointSolver setUp(Ranks ranks, Options options) {
    return SaddlePointSolver.setUp(a(ranks), b(ranks), c(ranks), mu, options);
  }

  List<SparseMatrix> a(Ranks ranks) {
    return List.of(block(ranks, whole, 0, 0, 1), block(ranks, whole, 1, 1, 1));
  }

  List<SparseMatrix> b(Ranks ranks) {
    return List.of(block(ranks, whole, 2, 0, 1), block(ranks, whole, 2, 1, 1));
  }

  SparseMatrix c(Ranks ranks) {
    return block(ranks, whole, 2, 2, -1);
  }

  SparseMatrix ap(Ranks ranks) {
    double[][] product = new double[START[3]][START[3]];
    for (int i = START[2]; i < START[3]; i++) {
      for (int j = START[2]; j < START[3]; j++) {
        for (int face = 0; face < START[2]; face++) {
          product[i][j] += whole[i][face] * whole[j][face];
        }
      }
    }
    return block(ranks, product, 2, 2, mu);
  }

  /** Normal numbers, with the pressures in units of mu. */
  double[] exact(long seed) {
    Random random = new Random(seed);
    return IntStream.range(0, START[3])
        .mapToDouble(row -> random.nextGaussian() * (row < START[2] ? 1 : mu))
        .toArray();
  }

  double[] multiply(double[] x) {
    return Arrays.stream(whole)
        .mapToDouble(row -> IntStream.range(0, x.length).mapToDouble(j -> row[j] * x[j]).sum())
        .toArray();
  }

  /** Adds to the diagonal of a row, by its shuffled number. */
  void penalise(int row, double penalty) {
    whole[row][row] += penalty;
  }

  static double[] share(Ranks ranks, double[] vector) {
    return ownedRows(ranks).mapToDouble(row -> vector[row]).toArray();
  }

  /** Collective. */
  static double[] join(Ranks ranks, double[] share) {
    long[] rows = Gather.everywhere(ranks.comm(), ownedRows(ranks).asLongStream().toArray());
    double[] values = Gather.everywhere(ranks.comm(), share);
    double[] vector = new double[values.length];
    for (int i = 0; i < values.length; i++) {
      vector[(int) rows[i]] = values[i];
    }
    return vector;
  }

  private void addFace(Walls walls, int direction, int i, int j) {
    int face = START[direction] + i + (N - 1) * j;
    set(face, face, mu * (j == 0 || j == N - 1 ? 5 : 4));
    if (i > 0) {
      set(face, face - 1, -mu);
    }
    if (j > 0) {
      set(face, face - (N - 1), -mu);
    }
    if (walls == Walls.DIVIDED && direction == 0 && i == N / 2) {
      return;
    }
    int before = START[2] + (direction == 0 ? i + N * j : j + N * i);
    set(before + (direction == 0 ? 1 : N), face, 1);
    if (walls != Walls.OPEN || direction != 0 || i > 0) {
      set(before, face, -1);
    }
  }

  private void set(int row, int column, double value) {
    whole[number.get(row)][number.get(column)] = value;
    whole[number.get(column)][number.get(row)] = value;
  }

  /** Every entry is given as two halves. */
  private static SparseMatrix block(
      Ranks ranks, double[][] dense, int rows, int columns, double factor) {
    int[] owned = ownedRows(ranks, rows).toArray();
    int[] start = new int[owned.length + 1];
    long[] column = new long[10 * owned.length];
    double[] value = new double[column.length];
    int width = START[columns + 1] - START[columns];
    for (int row = 0; row < owned.length; row++) {
      int next = start[row];
      for (int j = 0; j < 2 * width; j++) {
        double entry = dense[owned[row]][START[columns] + j % width];
        if (entry != 0) {
          column[next] = j % width;
          value[next++] = factor * entry / 2;
        }
      }
      start[row + 1] = next;
    }
    SparseMatrix matrix = SparseMatrix.fromRows(ranks, width, start, column, value);
    // The matrix must have made its own copy.
    Arrays.fill(start, -1);
    Arrays.fill(column, -1);
    Arrays.fill(value, Double.NaN);
    return matrix;
  }

  private static IntStream ownedRows(Ranks ranks) {
    return IntStream.range(0, 3).flatMap(unknown -> ownedRows(ranks, unknown));
  }

  private static IntStream ownedRows(Ranks ranks, int unknown) {
    int cut = START[unknown] + 50 * (unknown + 1);
    int[] bounds =
        ranks.size() == 1
            ? new int[] {START[unknown], START[unknown + 1]}
            : new int[] {START[unknown], cut, cut, START[unknown + 1]};
    return IntStream.range(bounds[ranks.rank()], bounds[ranks.rank() + 1]);
  }
}
