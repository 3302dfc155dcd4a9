package rapnet.gnn.autodiff;

import java.util.Arrays;
import java.util.List;
import rapnet.gnn.GeneralWeights;
import rapnet.gnn.Linear;
import rapnet.gnn.kernel.Dense;
import rapnet.gnn.kernel.Elementwise;

/** Differentiable operations on tables of states. */
public record DenseOps(Tape tape) {
  private static final int CHUNK_ROWS = 64;

  public Variable linear(Linear layer, Variable x) {
    Variable y = Variable.result(layer.outputs(), new float[x.rows() * layer.outputs()]);
    Dense.apply(layer, x.value(), 0, y.value(), 0, x.rows());
    tape.onBackward(
        () -> {
          addWeightGradient(layer, x, y.gradient());
          if (x.tracked()) {
            Dense.add(transposed(layer), y.gradient(), 0, x.gradient(), 0, x.rows());
          }
        });
    return y;
  }

  /** The layers in turn, with a relu between each two. */
  public Variable perceptron(List<Linear> layers, Variable x) {
    Variable y = x;
    for (Linear layer : layers.subList(0, layers.size() - 1)) {
      y = linear(layer, y);
      reluInPlace(y);
    }
    return linear(layers.getLast(), y);
  }

  /** {@code x + factor y}. */
  public Variable add(Variable x, float factor, Variable y) {
    int length = x.value().length;
    Variable sum = Variable.result(x.width(), x.value().clone());
    Elementwise.addScaled(factor, y.value(), 0, sum.value(), 0, length);
    tape.onBackward(
        () -> {
          Elementwise.addScaled(1, sum.gradient(), 0, x.gradient(), 0, length);
          Elementwise.addScaled(factor, sum.gradient(), 0, y.gradient(), 0, length);
        });
    return sum;
  }

  /** Each value through {@link GeneralWeights#bounded}. */
  public Variable bounded(Variable x) {
    float[] value = new float[x.value().length];
    for (int i = 0; i < value.length; i++) {
      value[i] = GeneralWeights.bounded(x.value()[i]);
    }
    Variable y = Variable.result(x.width(), value);
    tape.onBackward(
        () -> {
          for (int i = 0; i < value.length; i++) {
            x.gradient()[i] += y.gradient()[i] * GeneralWeights.boundedSlope(x.value()[i]);
          }
        });
    return y;
  }

  /** {@code base + relu(x)}. */
  public Variable addRelu(Variable base, Variable x) {
    Variable y = Variable.result(base.width(), base.value().clone());
    Elementwise.addRelu(x.value(), y.value(), 0, y.value().length);
    tape.onBackward(
        () -> {
          Elementwise.addScaled(1, y.gradient(), 0, base.gradient(), 0, y.value().length);
          Elementwise.addWherePositive(x.value(), y.gradient(), x.gradient());
        });
    return y;
  }

  /** Each row of {@code left} followed by the same row of {@code right}. */
  public Variable joinColumns(Variable left, Variable right) {
    int width = left.width() + right.width();
    Variable y = Variable.result(width, new float[left.rows() * width]);
    for (int row = 0; row < left.rows(); row++) {
      move(left, row * left.width(), y, row * width, left.width());
      move(right, row * right.width(), y, row * width + left.width(), right.width());
    }
    return y;
  }

  /** The rows of {@code top}, then those of {@code bottom}. */
  public Variable joinRows(Variable top, Variable bottom) {
    int length = top.value().length;
    Variable y = Variable.result(top.width(), new float[length + bottom.value().length]);
    move(top, 0, y, 0, length);
    move(bottom, 0, y, length, bottom.value().length);
    return y;
  }

  public Variable rows(Variable x, int from, int to) {
    Variable y = Variable.result(x.width(), new float[(to - from) * x.width()]);
    move(x, from * x.width(), y, 0, y.value().length);
    return y;
  }

  /** The given rows of {@code x}, which may repeat. */
  public Variable select(Variable x, int[] rows) {
    int width = x.width();
    Variable y = Variable.result(width, new float[rows.length * width]);
    for (int row = 0; row < rows.length; row++) {
      System.arraycopy(x.value(), rows[row] * width, y.value(), row * width, width);
    }
    tape.onBackward(
        () -> {
          for (int row = 0; row < rows.length; row++) {
            Elementwise.addScaled(
                1, y.gradient(), row * width, x.gradient(), rows[row] * width, width);
          }
        });
    return y;
  }

  private void move(Variable x, int atX, Variable y, int atY, int length) {
    System.arraycopy(x.value(), atX, y.value(), atY, length);
    tape.onBackward(() -> Elementwise.addScaled(1, y.gradient(), atY, x.gradient(), atX, length));
  }

  /**
   * This is safe after {@link #linear} and {@link #add}, whose adjoints do not read their results.
   */
  void reluInPlace(Variable x) {
    Elementwise.relu(x.value(), x.value().length);
    tape.onBackward(() -> Elementwise.keepWherePositive(x.value(), x.gradient()));
  }

  /** Adds {@code x^T dy} a chunk of rows at a time; a row of ones gives the bias its share. */
  private void addWeightGradient(Linear layer, Variable x, float[] outputGradient) {
    int inputs = layer.inputs();
    int outputs = layer.outputs();
    float[] sum = new float[(inputs + 1) * outputs];
    float[] transposed = new float[(inputs + 1) * CHUNK_ROWS];
    float[] chunk = new float[CHUNK_ROWS * outputs];
    float[] input = x.value();
    for (int first = 0; first < x.rows(); first += CHUNK_ROWS) {
      int rows = Math.min(CHUNK_ROWS, x.rows() - first);
      transpose(input, first * inputs, rows, inputs, transposed);
      Arrays.fill(transposed, inputs * rows, (inputs + 1) * rows, 1);
      System.arraycopy(outputGradient, first * outputs, chunk, 0, rows * outputs);
      Dense.add(new Linear(rows, outputs, chunk, layer.bias()), transposed, 0, sum, 0, inputs + 1);
    }
    float[] weightGradient = tape.gradientOf(layer.weight());
    for (int i = 0; i < weightGradient.length; i++) {
      weightGradient[i] += sum[i];
    }
    float[] biasGradient = tape.gradientOf(layer.bias());
    for (int i = 0; i < outputs; i++) {
      biasGradient[i] += sum[weightGradient.length + i];
    }
  }

  private static Linear transposed(Linear layer) {
    float[] weight = new float[layer.weight().length];
    transpose(layer.weight(), 0, layer.inputs(), layer.outputs(), weight);
    return new Linear(layer.outputs(), layer.inputs(), weight, new float[layer.inputs()]);
  }

  private static void transpose(float[] table, int offset, int rows, int columns, float[] out) {
    int row = 0;
    // Four rows at a time, which quarters the loop's index arithmetic.
    for (; row + 4 <= rows; row += 4) {
      for (int column = 0; column < columns; column++) {
        int from = offset + row * columns + column;
        int to = column * rows + row;
        out[to] = table[from];
        out[to + 1] = table[from + columns];
        out[to + 2] = table[from + 2 * columns];
        out[to + 3] = table[from + 3 * columns];
      }
    }
    for (; row < rows; row++) {
      for (int column = 0; column < columns; column++) {
        out[column * rows + row] = table[offset + row * columns + column];
      }
    }
  }
}
