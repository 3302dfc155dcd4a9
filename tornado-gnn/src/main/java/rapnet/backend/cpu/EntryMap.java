package rapnet.backend.cpu;

import java.util.Arrays;
import rapnet.backend.Precision;
import rapnet.backend.RowOrder;
import rapnet.dist.DistributedMatrix;
import rapnet.threads.Workers;

/**
 * Maps each stored value of a packed matrix to its entry in the compressed rows, so that new values
 * can be packed without analysing the pattern again. The map is found by packing a matrix whose
 * values are the entries' own numbers, counted from one; a zero then marks padding.
 */
final class EntryMap {
  private static final int HEIGHT = Slices.HEIGHT;
  private static final int BUFFER_STEPS = 64;

  private final Slices pattern;
  // This holds the entry for each step and lane, or -1 for padding.
  private final int[] source;
  private final RowList overflow;
  private final RowList remote;

  EntryMap(Workers workers, DistributedMatrix matrix, RowOrder order) {
    double[] numbers = new double[matrix.local().entries()];
    Arrays.setAll(numbers, entry -> entry + 1);
    CpuMatrix numbered =
        new MatrixPacker(matrix.withValues(numbers), 1, order, order, true)
            .pack(workers, Precision.DOUBLE);
    Slices slices = numbered.slices();
    source = new int[slices.valueStart().length * HEIGHT];
    Arrays.setAll(
        source, at -> (int) slices.value().get(slices.valueStart()[at / HEIGHT] + at % HEIGHT) - 1);
    pattern = slices.withValues(Numbers.allocate(Precision.DOUBLE, 0));
    overflow = numbered.overflow();
    remote = numbered.remote();
  }

  CpuMatrix apply(
      Workers workers, CpuMatrix before, double[] value, double scale, Precision precision) {
    Slices slices =
        new Slices(
            pattern.runStart(),
            pattern.runColumn(),
            pattern.start(),
            pattern.column(),
            new int[pattern.valueStart().length],
            Numbers.allocate(precision, source.length));
    int count = slices.start().length - 1;
    workers.forEachBlock(
        count,
        MatrixPacker.slicesOfBlock(count),
        (from, to, _) -> fill(slices, from, to, value, scale));
    return new CpuMatrix(
        slices,
        filled(overflow, value, scale),
        filled(remote, value, scale),
        before.toGhosts(),
        before.shared(),
        this);
  }

  private void fill(Slices slices, int fromSlice, int toSlice, double[] value, double scale) {
    ValueDeduplicator values = new ValueDeduplicator(slices, fromSlice);
    double[] buffer = new double[BUFFER_STEPS * HEIGHT];
    int end = slices.firstStep(toSlice) * HEIGHT;
    for (int first = slices.firstStep(fromSlice) * HEIGHT; first < end; first += buffer.length) {
      int length = Math.min(buffer.length, end - first);
      for (int i = 0; i < length; i++) {
        int entry = source[first + i];
        buffer[i] = entry < 0 ? 0 : scale * value[entry];
      }
      values.add(buffer, length);
    }
  }

  private static RowList filled(RowList numbered, double[] value, double scale) {
    double[] filled = new double[numbered.value().length];
    Arrays.setAll(filled, at -> scale * value[(int) numbered.value()[at] - 1]);
    return new RowList(
        numbered.firstOfGroup(), numbered.row(), numbered.start(), numbered.column(), filled);
  }
}
