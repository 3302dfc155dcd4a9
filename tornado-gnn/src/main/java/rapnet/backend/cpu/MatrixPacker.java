package rapnet.backend.cpu;

import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import rapnet.backend.Precision;
import rapnet.backend.RowOrder;
import rapnet.dist.DistributedMatrix;
import rapnet.sparse.LocalSize;
import rapnet.sparse.Permutations;
import rapnet.sparse.Prefetch;
import rapnet.threads.Workers;

/** Splits a rank's compressed rows into the three parts of a {@link CpuMatrix}. */
final class MatrixPacker {
  private static final int HEIGHT = Slices.HEIGHT;

  private final DistributedMatrix matrix;
  private final int[] rowStart;
  private final int[] column;
  private final double[] value;
  private final double scale;
  private final RowOrder rows;
  private final RowOrder columns;
  private final int ownedColumns;
  private final boolean square;

  private final SliceAnalysis analysis;
  private final int[] remoteLength;
  private final int[] gatheredLength;
  private final SliceShape[] shapes;
  // This says for each slice whether some row has more entries than the steps hold.
  private final boolean[] overflows;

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
    analysis = new SliceAnalysis(matrix.local(), rows, columns, square);
    remoteLength = analysis.remoteLength;
    gatheredLength = analysis.gatheredLength;
    shapes = analysis.shapes;
    overflows = new boolean[shapes.length];
  }

  CpuMatrix pack(Workers workers, Precision precision) {
    workers.forEachBlock(rows.rows(), rows.window(), (from, to, _) -> analysis.measure(from, to));
    Slices slices = allocate(precision);
    int blockRows = slicesOfBlock(shapes.length) * HEIGHT;
    workers.forEachBlock(rows.rows(), blockRows, (from, to, _) -> fill(slices, from, to));
    return new CpuMatrix(
        slices,
        list(slice -> overflows[slice], this::overflowLength, false),
        list(slice -> analysis.nearGhosts[slice], stored -> remoteLength[stored], true),
        matrix.halo().toGhosts(),
        Permutations.select(columns.position(), matrix.halo().shared()),
        null);
  }

  /** The number of slices that a thread packs at once. Only steps of one block share values. */
  static int slicesOfBlock(int slices) {
    return Math.clamp(slices / 8, 16, 512);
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
    SliceBuffer buffer = new SliceBuffer();
    ValueDeduplicator values = new ValueDeduplicator(slices, from / HEIGHT);
    for (int first = from; first < to; first += HEIGHT) {
      if (!rows.unmoved() && first % rows.window() == 0) {
        Prefetch.stretch(matrix.local(), first, Math.min(rows.rows(), first + rows.window()));
      }
      int slice = first / HEIGHT;
      SliceShape shape = shapes[slice];
      int[] runs = shape.runs();
      for (int run = 0; run < runs.length; run++) {
        slices.runColumn()[slices.runStart()[slice] + run] = first + runs[run];
      }
      buffer.clear(shape);
      for (int stored = first; stored < Math.min(to, first + HEIGHT); stored++) {
        switch (shape.kind()) {
          case SHIFTED -> fillShifted(buffer, stored);
          case STENCIL -> fillRuns(buffer, stored, runs);
          case GATHERED -> fillGathered(buffer, stored);
        }
      }
      buffer.copyTo(slices, slice, values);
    }
  }

  private void fillShifted(SliceBuffer buffer, int row) {
    double[] sliceValue = buffer.value();
    int entry = rowStart[row];
    for (int slot = row & (HEIGHT - 1); slot < buffer.length(); slot += HEIGHT) {
      sliceValue[slot] = scale * value[entry++];
    }
  }

  private void fillRuns(SliceBuffer buffer, int stored, int[] runs) {
    int row = rows.row()[stored];
    int run = -1;
    for (int entry = rowStart[row]; entry < rowStart[row + 1]; entry++) {
      if (column[entry] < ownedColumns) {
        run =
            SliceShape.find(runs, runs.length, columns.position()[column[entry]] - stored, run + 1);
        buffer.value()[run * HEIGHT + stored % HEIGHT] = scale * value[entry];
      }
    }
  }

  private void fillGathered(SliceBuffer buffer, int stored) {
    int row = rows.row()[stored];
    int diagonal = square ? row : -1;
    int lane = stored & (HEIGHT - 1);
    int[] position = columns.position();
    int[] sliceColumn = buffer.column();
    double[] sliceValue = buffer.value();
    int slot = buffer.firstGathered();
    int discard = buffer.length();
    int end = rowStart[row + 1];
    for (int entry = rowStart[row]; entry < end; entry++) {
      int at = column[entry];
      if (at < ownedColumns) {
        // This mask is zero on the diagonal and all ones elsewhere. A branch would be mispredicted
        // in every row.
        int off = -(at ^ diagonal) >> 31 | diagonal >> 31;
        int place = lane + (Math.min(slot, discard) & off);
        sliceColumn[place] = position[at];
        sliceValue[place] = scale * value[entry];
        slot += HEIGHT & off;
      }
    }
    gatheredLength[stored] = (slot - buffer.firstGathered()) / HEIGHT;
    overflows[stored / HEIGHT] |= slot > discard;
  }

  private int overflowLength(int stored) {
    return Math.max(0, gatheredLength[stored] - shapes[stored / HEIGHT].width());
  }

  private RowList list(IntPredicate inSlice, IntUnaryOperator length, boolean ghosts) {
    int[] firstOfGroup = new int[Math.ceilDiv(rows.rows(), RowList.GROUP_ROWS) + 1];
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
      firstOfGroup[first / RowList.GROUP_ROWS + 1] = count;
    }
    int[] listed = found.build().toArray();
    int[] start = new int[count + 1];
    for (int i = 0; i < count; i++) {
      start[i + 1] = start[i] + length.applyAsInt(listed[i]);
    }
    int entries = start[count];
    RowList list = new RowList(firstOfGroup, listed, start, new int[entries], new double[entries]);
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
