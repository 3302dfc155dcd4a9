package rapnet.gnn.autodiff;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.function.UnaryOperator;
import rapnet.gnn.kernel.Elementwise;
import rapnet.gnn.kernel.SparseBlocks;
import rapnet.sparse.CsrMatrix;
import rapnet.sparse.Permutations;

/**
 * Differentiable steps of a multigrid cycle. Vectors have {@link #COLUMNS} columns; matrix values
 * and diagonals have one.
 */
public record SparseOps(Tape tape) {
  public static final int COLUMNS = 16;

  /** {@code A x}, for the matrix with that pattern and those values. */
  public Variable multiply(CsrMatrix pattern, Variable values, Variable x) {
    Variable y = Variable.result(COLUMNS, new float[pattern.rows() * COLUMNS]);
    SparseBlocks.multiply(pattern, values.value(), x.value(), y.value());
    tape.onBackward(
        () -> {
          SparseBlocks.addTransposed(pattern, values.value(), y.gradient(), x.gradient());
          if (values.tracked()) {
            SparseBlocks.addOuter(pattern, y.gradient(), x.value(), values.gradient());
          }
        });
    return y;
  }

  /**
   * The solution of {@code A x = b}, for an A with those values, that inverse and its transpose.
   */
  public Variable solve(
      CsrMatrix pattern,
      Variable values,
      CsrMatrix inversePattern,
      float[] inverse,
      float[] transposed,
      Variable b) {
    Variable x = Variable.result(COLUMNS, new float[b.value().length]);
    SparseBlocks.multiply(inversePattern, inverse, b.value(), x.value());
    tape.onBackward(
        () -> {
          float[] ofB = new float[b.value().length];
          SparseBlocks.multiply(inversePattern, transposed, x.gradient(), ofB);
          addTo(b.gradient(), ofB);
          float[] negated = new float[ofB.length];
          Elementwise.addScaled(-1, ofB, 0, negated, 0, ofB.length);
          SparseBlocks.addOuter(pattern, negated, x.value(), values.gradient());
        });
    return x;
  }

  /** {@code x + factor y}. */
  public Variable add(Variable x, float factor, Variable y) {
    return new DenseOps(tape).add(x, factor, y);
  }

  /** {@code base + map(x)}, for a linear map and its adjoint. */
  public Variable shift(
      float[] base, Variable x, UnaryOperator<float[]> map, UnaryOperator<float[]> adjoint) {
    float[] shifted = base.clone();
    addTo(shifted, map.apply(x.value()));
    Variable sum = Variable.result(1, shifted);
    tape.onBackward(() -> addTo(x.gradient(), adjoint.apply(sum.gradient())));
    return sum;
  }

  /** {@code numerator / values[at[i]]} for each i, or zero where {@code at[i]} is negative. */
  public Variable reciprocals(float numerator, Variable values, int[] at) {
    float[] quotient = new float[at.length];
    for (int i = 0; i < at.length; i++) {
      quotient[i] = at[i] < 0 ? 0 : numerator / values.value()[at[i]];
    }
    if (!values.tracked()) {
      return Variable.constant(1, quotient);
    }
    Variable y = Variable.result(1, quotient);
    tape.onBackward(
        () -> {
          for (int i = 0; i < at.length; i++) {
            if (at[i] >= 0) {
              values.gradient()[at[i]] -= y.gradient()[i] * quotient[i] / values.value()[at[i]];
            }
          }
        });
    return y;
  }

  /** Each row of {@code x} times its weight. */
  public Variable scaleRows(Variable weights, Variable x) {
    return multiply(diagonalPattern(x.rows()), weights, x);
  }

  /** Takes each part's mean out of every column. Rows of part -1 stay as they are. */
  public Variable removeMeans(Variable x, int[] part) {
    Variable y = Variable.result(COLUMNS, new float[x.value().length]);
    addCentred(x.value(), part, y.value());
    // A projection is its own adjoint.
    tape.onBackward(() -> addCentred(y.gradient(), part, x.gradient()));
    return y;
  }

  /** Each column's squared norm, as one row. */
  public Variable squaredNorms(Variable x) {
    Variable norms = Variable.result(COLUMNS, SparseBlocks.columnDots(x.value(), x.value()));
    tape.onBackward(
        () -> {
          float[] doubled = norms.gradient().clone();
          addTo(doubled, norms.gradient());
          SparseBlocks.addScaledColumns(doubled, x.value(), x.gradient());
        });
    return norms;
  }

  /** Each column's dot product, as one row. */
  public Variable dots(Variable x, Variable y) {
    Variable dots = Variable.result(COLUMNS, SparseBlocks.columnDots(x.value(), y.value()));
    tape.onBackward(
        () -> {
          SparseBlocks.addScaledColumns(dots.gradient(), y.value(), x.gradient());
          SparseBlocks.addScaledColumns(dots.gradient(), x.value(), y.gradient());
        });
    return dots;
  }

  /** Each column of {@code x} times its factor. */
  public Variable scaleColumns(float[] factors, Variable x) {
    Variable y = Variable.result(COLUMNS, new float[x.value().length]);
    SparseBlocks.addScaledColumns(factors, x.value(), y.value());
    tape.onBackward(() -> SparseBlocks.addScaledColumns(factors, y.gradient(), x.gradient()));
    return y;
  }

  /** {@code x - (numerator / denominator) v}, with a quotient for each column. */
  public Variable subtractQuotient(
      Variable x, Variable numerator, Variable denominator, Variable v) {
    float[] factor = new float[COLUMNS];
    for (int column = 0; column < COLUMNS; column++) {
      factor[column] = -numerator.value()[column] / denominator.value()[column];
    }
    Variable y = Variable.result(COLUMNS, x.value().clone());
    SparseBlocks.addScaledColumns(factor, v.value(), y.value());
    tape.onBackward(
        () -> {
          Elementwise.addScaled(1, y.gradient(), 0, x.gradient(), 0, y.value().length);
          SparseBlocks.addScaledColumns(factor, y.gradient(), v.gradient());
          float[] ofFactor = SparseBlocks.columnDots(y.gradient(), v.value());
          for (int column = 0; column < COLUMNS; column++) {
            float ofNumerator = -ofFactor[column] / denominator.value()[column];
            numerator.gradient()[column] += ofNumerator;
            denominator.gradient()[column] += ofNumerator * factor[column];
          }
        });
    return y;
  }

  /** The mean of {@code function} over the entries of {@code x}. */
  public Variable mean(Variable x, DoubleUnaryOperator function, DoubleUnaryOperator derivative) {
    float[] value = x.value();
    double total = 0;
    for (float entry : value) {
      total += function.applyAsDouble(entry);
    }
    Variable mean = Variable.result(1, new float[] {(float) (total / value.length)});
    tape.onBackward(
        () -> {
          for (int i = 0; i < value.length; i++) {
            x.gradient()[i] +=
                (float) (mean.gradient()[0] * derivative.applyAsDouble(value[i]) / value.length);
          }
        });
    return mean;
  }

  private static CsrMatrix diagonalPattern(int rows) {
    int[] counting = Permutations.identity(rows + 1);
    return new CsrMatrix(rows, counting, counting, new double[0]);
  }

  private static void addCentred(float[] x, int[] part, float[] y) {
    int parts = Arrays.stream(part).max().orElse(-1) + 1;
    int[] size = new int[parts];
    float[] sum = new float[parts * COLUMNS];
    for (int row = 0; row < part.length; row++) {
      if (part[row] >= 0) {
        size[part[row]]++;
        Elementwise.addScaled(1, x, row * COLUMNS, sum, part[row] * COLUMNS, COLUMNS);
      }
    }
    Elementwise.addScaled(1, x, 0, y, 0, x.length);
    for (int row = 0; row < part.length; row++) {
      if (part[row] >= 0) {
        Elementwise.addScaled(
            -1f / size[part[row]], sum, part[row] * COLUMNS, y, row * COLUMNS, COLUMNS);
      }
    }
  }

  private static void addTo(float[] sum, float[] addend) {
    for (int i = 0; i < sum.length; i++) {
      sum[i] += addend[i];
    }
  }
}
