package rapnet.backend.cpu;

import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import rapnet.backend.Precision;
import rapnet.dist.DistributedMatrix;
import rapnet.sparse.LocalSize;
import rapnet.sparse.Permutations;
import rapnet.threads.Workers;

/** Splits a rank's compressed rows into the three parts of a {@link CpuMatrix}. */
final class MatrixPacker {
  private static final int HEIGHT = Slices.HEIGHT;
  private static final int MOST_RUNS = 64;

  private final DistributedMatrix matrix;
  private final int[] rowStart;
  private final int[] column;
  private final double[] value;
  private final double scale;
  private final RowOrder rows;
  private final RowOrder columns;
  private final int ownedColumns;
  private final boolean square;

  // By stored row: its entries in ghost columns, and those in owned ones that no run takes.
  private final int[] remoteLength;
  private final int[] gatheredLength;
  private final SliceShape[] shapes;

  MatrixPacker(
      DistributedMatrix matrix, double scale, RowOrder rows, RowOrder columns, boolean square) {
    this.matrix = matrix;
    this.scale = scale;
    this.rows = rows;
    this.columns = columns;
    this.square = square;
    rowStart = matrix.local().rowStart();
    column = matrix.local().column();
    value = matrix.local().value();
    ownedColumns = columns.rows();
    remoteLength = new int[matrix.local().columns() > ownedColumns ? rows.rows() : 0];
    gatheredLength = new int[rows.paddedRows()];
    shapes = new SliceShape[rows.paddedRows() / HEIGHT];
  }

  CpuMatrix pack(Workers workers, Precision precision) {
    workers.forEachBlock(rows.rows(), RowOrder.WINDOW, (from, to, _) -> measure(from, to));
    Slices slices = allocate(precision);
    // The longer a block, the more of its steps share their values.
    int blockRows = Math.clamp(rows.rows() / 8 / HEIGHT, 16, 512) * HEIGHT;
    workers.forEachBlock(rows.rows(), blockRows, (from, to, _) -> fill(slices, from, to));
    return new CpuMatrix(
        slices,
        list(slice -> shapes[slice].overflows(), this::overflowLength, false),
        list(_ -> remoteLength.length > 0, stored -> remoteLength[stored], true),
        matrix.halo().toGhosts(),
        Permutations.select(columns.position(), matrix.halo().shared()));
  }

  private void measure(int from, int to) {
    int[] runs = new int[MOST_RUNS];
    for (int first = from; first < to; first += HEIGHT) {
      int end = Math.min(to, first + HEIGHT);
      int count = square ? findRuns(first, end, runs) : -1;
      for (int stored = first; stored < end && (count < 0 || remoteLength.length > 0); stored++) {
        measureRow(stored);
      }
      shapes[first / HEIGHT] =
          count < 0
              ? SliceShape.gathered(square, gatheredLength, first)
              : SliceShape.stencil(Arrays.copyOf(runs, count));
    }
  }

  private void measureRow(int stored) {
    int row = rows.row()[stored];
    int ghosts = 0;
    int onDiagonal = 0;
    int end = square || remoteLength.length > 0 ? rowStart[row + 1] : 0;
    for (int entry = rowStart[row]; entry < end; entry++) {
      ghosts += (ownedColumns - 1 - column[entry]) >>> 31;
      onDiagonal += ((column[entry] ^ row) - 1) >>> 31;
    }
    gatheredLength[stored] = rowStart[row + 1] - rowStart[row] - ghosts - (square ? onDiagonal : 0);
    if (ghosts > 0) {
      remoteLength[stored] = ghosts;
    }
  }

  /** The number of runs that hold all of a slice's entries, or -1 if it is not such a stencil. */
  private int findRuns(int first, int end, int[] runs) {
    int count = 0;
    int longest = 0;
    for (int stored = first; stored < end; stored++) {
      int row = rows.row()[stored];
      longest = Math.max(longest, rowStart[row + 1] - rowStart[row]);
      int most = Math.min(MOST_RUNS, longest + longest / 2);
      int run = -1;
      for (int entry = rowStart[row]; entry < rowStart[row + 1]; entry++) {
        if (column[entry] >= ownedColumns) {
          continue;
        }
        int distance = columns.position()[column[entry]] - stored;
        run = SliceShape.find(runs, count, distance, run + 1);
        if (run < 0) {
          if (count == most
              || first + distance < 0
              || first + distance + HEIGHT > columns.paddedRows()) {
            return -1;
          }
          run = count++;
          runs[run] = distance;
        }
      }
    }
    return count;
  }

  private Slices allocate(Precision precision) {
    int[] runStart = new int[shapes.length + 1];
    int[] start = new int[shapes.length + 1];
    long steps = 0;
    for (int slice = 0; slice < shapes.length; slice++) {
      steps += shapes[slice].runs().length + shapes[slice].width();
      runStart[slice + 1] = runStart[slice] + shapes[slice].runs().length;
      start[slice + 1] = start[slice] + shapes[slice].width() * HEIGHT;
    }
    Numbers values =
        Numbers.allocate(precision, LocalSize.of(steps * HEIGHT, "padded matrix entries"));
    return new Slices(
        runStart,
        new int[runStart[shapes.length]],
        start,
        new int[start[shapes.length]],
        new int[(int) steps],
        values);
  }

  private void fill(Slices slices, int from, int to) {
    SliceStage stage = new SliceStage();
    ValuePool pool = new ValuePool(slices, from / HEIGHT);
    for (int first = from; first < to; first += HEIGHT) {
      int slice = first / HEIGHT;
      SliceShape shape = shapes[slice];
      int[] runs = shape.runs();
      for (int run = 0; run < runs.length; run++) {
        slices.runColumn()[slices.runStart()[slice] + run] = first + runs[run];
      }
      stage.clear(shape);
      for (int stored = first; stored < Math.min(to, first + HEIGHT); stored++) {
        if (shape.isStencil()) {
          fillRuns(stage, stored, runs);
        } else {
          fillGathered(stage, stored);
        }
      }
      stage.copyTo(slices, slice, pool);
    }
  }

  private void fillRuns(SliceStage stage, int stored, int[] runs) {
    int row = rows.row()[stored];
    int run = -1;
    for (int entry = rowStart[row]; entry < rowStart[row + 1]; entry++) {
      if (column[entry] < ownedColumns) {
        run =
            SliceShape.find(runs, runs.length, columns.position()[column[entry]] - stored, run + 1);
        stage.value()[run * HEIGHT + stored % HEIGHT] = scale * value[entry];
      }
    }
  }

  private void fillGathered(SliceStage stage, int stored) {
    int row = rows.row()[stored];
    int diagonal = square ? row : -1;
    int lane = stored % HEIGHT;
    int[] position = columns.position();
    int[] stagedColumn = stage.column();
    double[] stagedValue = stage.value();
    int slot = stage.firstGathered() + lane;
    int discard = stage.length() + lane;
    int end = rowStart[row + 1];
    for (int entry = rowStart[row]; entry < end; entry++) {
      int at = column[entry];
      if (at < ownedColumns) {
        // All ones off the diagonal. A branch would be mispredicted in every row.
        int off = -(at ^ diagonal) >> 31 | diagonal >> 31;
        int place = lane + ((Math.min(slot, discard) - lane) & off);
        stagedColumn[place] = position[at];
        stagedValue[place] = scale * value[entry];
        slot += HEIGHT & off;
      }
    }
  }

  private int overflowLength(int stored) {
    return Math.max(0, gatheredLength[stored] - shapes[stored / HEIGHT].width());
  }

  private RowList list(IntPredicate inSlice, IntUnaryOperator length, boolean ghosts) {
    int[] firstOfGrain = new int[Math.ceilDiv(rows.rows(), RowList.GRAIN) + 1];
    IntStream.Builder found = IntStream.builder();
    int count = 0;
    for (int first = 0; first < rows.rows(); first += HEIGHT) {
      int end = inSlice.test(first / HEIGHT) ? Math.min(rows.rows(), first + HEIGHT) : 0;
      for (int stored = first; stored < end; stored++) {
        if (length.applyAsInt(stored) > 0) {
          found.add(stored);
          count++;
        }
      }
      firstOfGrain[first / RowList.GRAIN + 1] = count;
    }
    int[] listed = found.build().toArray();
    int[] start = new int[count + 1];
    for (int i = 0; i < count; i++) {
      start[i + 1] = start[i] + length.applyAsInt(listed[i]);
    }
    int entries = start[count];
    RowList list = new RowList(firstOfGrain, listed, start, new int[entries], new double[entries]);
    for (int i = 0; i < count; i++) {
      copyTail(list, i, ghosts);
    }
    return list;
  }

  /** Fills a listed row from the back, because the slices took the entries at the front. */
  private void copyTail(RowList list, int listed, boolean ghosts) {
    int row = rows.row()[list.row()[listed]];
    int entry = rowStart[row + 1];
    for (int slot = list.start()[listed + 1]; slot > list.start()[listed]; ) {
      int at = column[--entry];
      if ((at >= ownedColumns) == ghosts && !(square && at == row)) {
        list.column()[--slot] = ghosts ? at - ownedColumns : columns.position()[at];
        list.value()[slot] = scale * value[entry];
      }
    }
  }
}
