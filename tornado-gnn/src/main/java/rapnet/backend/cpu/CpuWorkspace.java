package rapnet.backend.cpu;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import org.jspecify.annotations.Nullable;
import rapnet.backend.Backend;
import rapnet.backend.Precision;
import rapnet.backend.RowOrder;
import rapnet.backend.Vector;
import rapnet.backend.Workspace;
import rapnet.comm.Channel;
import rapnet.comm.Route;
import rapnet.sparse.LocalSize;
import rapnet.threads.Workers;

/** Turns each operation into kernels of {@link Numbers}, as steps of a {@link Pipeline}. */
final class CpuWorkspace implements Workspace {
  private static final int PERIOD = Numbers.PERIOD;

  private final Workers workers;
  private final int columns;
  private final Pipeline pipeline;
  private final IdentityHashMap<CpuMatrix, HaloLink> links = new IdentityHashMap<>();
  private final IdentityHashMap<CpuMatrix, Frontier> frontiers = new IdentityHashMap<>();
  private final List<Channel> channels = new ArrayList<>();
  // Each queued step has two arrays of each precision, for its coefficients or partial sums.
  private final @Nullable Numbers[] scratch = new Numbers[2 * Pipeline.MOST_STEPS * 2];

  CpuWorkspace(Workers workers, int columns) {
    if (columns != 1 && columns != Backend.BLOCK_COLUMNS) {
      throw new IllegalArgumentException("no kernels for " + columns + " columns");
    }
    this.workers = workers;
    this.columns = columns;
    pipeline = new Pipeline(workers, columns);
  }

  @Override
  public int columns() {
    return columns;
  }

  @Override
  public Vector vector(Backend.Space space, Precision precision) {
    RowOrder order = (RowOrder) space;
    int length = LocalSize.of((long) order.paddedRows() * columns, "vector entries");
    return new CpuVector(order, Numbers.allocate(precision, length));
  }

  @Override
  public void upload(double[][] values, double[] factor, Vector target) {
    int[] row = order(target).row();
    double[] stored = ((Doubles) numbers(target)).array();
    reserveStep(target);
    pipeline.add(
        (from, to) -> {
          if (values.length < columns || to > row.length) {
            Arrays.fill(stored, from * columns, to * columns, 0);
          }
          for (int column = 0; column < values.length; column++) {
            gather(factor[column], values[column], row, from, to, stored, column);
          }
        });
    flush();
  }

  @Override
  public void download(Vector source, double[] factor, double[][] values) {
    int[] row = order(source).row();
    double[] stored = ((Doubles) numbers(source)).array();
    int _ = pipeline.reserveStep(order(source), null);
    pipeline.add(
        (from, to) -> {
          for (int column = 0; column < values.length; column++) {
            scatter(factor[column], stored, column, row, from, to, values[column]);
          }
        });
    flush();
  }

  @Override
  public void multiply(Backend.Matrix a, Vector x, Vector y) {
    apply((CpuMatrix) a, 1, null, x, y);
  }

  @Override
  public void multiplyAdd(Backend.Matrix a, Vector x, Vector y) {
    apply((CpuMatrix) a, 1, numbers(y), x, y);
  }

  @Override
  public void residual(Backend.Matrix a, Vector x, Vector b, Vector r) {
    apply((CpuMatrix) a, -1, numbers(b), x, r);
  }

  @Override
  public void smooth(Backend.Matrix a, Backend.Diagonal weights, Vector x, Vector b, Vector y) {
    Numbers diagonal = ((CpuDiagonal) weights).weights();
    residual(a, x, b, y);
    pipeline.add((from, to) -> numbers(y).relax(diagonal, numbers(x), from, to, columns));
  }

  @Override
  public void weigh(Backend.Diagonal weights, Vector x, Vector y) {
    Numbers diagonal = ((CpuDiagonal) weights).weights();
    reserveStep(y);
    pipeline.add((from, to) -> numbers(y).weigh(diagonal, numbers(x), from, to, columns));
  }

  @Override
  public void zero(Vector x) {
    reserveStep(x);
    pipeline.add((from, to) -> numbers(x).zero(from * columns, to * columns));
  }

  @Override
  public void copy(Vector x, Vector y) {
    reserveStep(y);
    pipeline.add((from, to) -> numbers(y).copy(numbers(x), from * columns, to * columns));
  }

  @Override
  public void copyColumns(boolean[] chosen, Vector x, Vector y) {
    int bits = 0;
    for (int column = 0; column < columns; column++) {
      bits |= chosen[column] ? 1 << column : 0;
    }
    int mask = bits;
    if (Integer.bitCount(mask) == columns) {
      copy(x, y);
      return;
    }
    double[] source = ((Doubles) numbers(x)).array();
    double[] target = ((Doubles) numbers(y)).array();
    reserveStep(y);
    pipeline.add(
        (from, to) -> {
          for (int left = mask; left != 0; left &= left - 1) {
            int first = from * columns + Integer.numberOfTrailingZeros(left);
            for (int i = first; i < to * columns; i += columns) {
              target[i] = source[i];
            }
          }
        });
  }

  @Override
  public void scale(double[] alpha, Vector x, Vector y) {
    Numbers factor = coefficients(y, 2 * reserveStep(y), alpha);
    pipeline.add((from, to) -> numbers(y).scale(factor, numbers(x), from * columns, to * columns));
  }

  @Override
  public void combine(double[] alpha, Vector x, double[] beta, Vector y) {
    int step = reserveStep(y);
    Numbers first = coefficients(y, 2 * step, alpha);
    Numbers second = coefficients(y, 2 * step + 1, beta);
    pipeline.add(
        (from, to) -> numbers(y).combine(first, numbers(x), second, from * columns, to * columns));
  }

  @Override
  public void localDot(Vector x, Vector y, double[] sums, int offset) {
    int blockRows = pipeline.blockRows(order(x));
    int count = Math.ceilDiv(order(x).paddedRows(), blockRows) * PERIOD;
    Numbers partial = scratch(x, 2 * pipeline.reserveStep(order(x), null), count);
    pipeline.add(
        (from, to) -> {
          int block = from / blockRows;
          if (from == block * blockRows) {
            partial.zero(block * PERIOD, (block + 1) * PERIOD);
          }
          partial.accumulate(block * PERIOD, numbers(x), numbers(y), from * columns, to * columns);
        });
    // Adding in block order gives the same bits whichever thread ran a block.
    pipeline.then(
        () -> {
          for (int column = 0; column < columns; column++) {
            sums[offset + column] = partial.total(column, count, columns);
          }
        });
  }

  @Override
  public Channel open(Route route, int bytesPerItem) {
    channels.add(route.open(bytesPerItem));
    return channels.getLast();
  }

  @Override
  public void flush() {
    pipeline.flush();
  }

  @Override
  public void close() {
    links.values().forEach(HaloLink::close);
    links.clear();
    channels.forEach(Channel::close);
    channels.clear();
  }

  private void gather(
      double factor, double[] values, int[] row, int from, int to, double[] stored, int column) {
    for (int at = from; at < Math.min(to, row.length); at++) {
      stored[at * columns + column] = factor * values[row[at]];
    }
  }

  private void scatter(
      double factor, double[] stored, int column, int[] row, int from, int to, double[] values) {
    for (int at = from; at < Math.min(to, row.length); at++) {
      values[row[at]] = factor * stored[at * columns + column];
    }
  }

  /** {@code y = base + sign A x}. */
  private void apply(CpuMatrix a, int sign, @Nullable Numbers base, Vector x, Vector y) {
    Product product = Product.of(base, sign, a.slices(), numbers(x));
    Frontier frontier =
        columns == 1
            ? null
            : frontiers.computeIfAbsent(a, matrix -> Frontier.of(workers, matrix.slices()));
    pipeline.begin(order(y), new ProductStep(a, product, frontier, numbers(y), columns, linkOf(a)));
  }

  private @Nullable HaloLink linkOf(CpuMatrix a) {
    if (a.shared().length == 0 && a.toGhosts().senders().size() == 0) {
      return null;
    }
    return links.computeIfAbsent(a, matrix -> new HaloLink(matrix, columns));
  }

  private int reserveStep(Vector written) {
    return pipeline.reserveStep(order(written), numbers(written));
  }

  private Numbers coefficients(Vector like, int slot, double[] byColumn) {
    Numbers period = scratch(like, slot, PERIOD);
    period.repeat(byColumn, columns);
    return period;
  }

  private Numbers scratch(Vector like, int slot, int length) {
    int at = 2 * slot + (like.precision() == Precision.SINGLE ? 0 : 1);
    Numbers numbers = scratch[at];
    if (numbers == null || numbers.length() < length) {
      numbers = Numbers.allocate(like.precision(), length);
      scratch[at] = numbers;
    }
    return numbers;
  }

  private static RowOrder order(Vector vector) {
    return ((CpuVector) vector).order();
  }

  private static Numbers numbers(Vector vector) {
    return ((CpuVector) vector).numbers();
  }
}
