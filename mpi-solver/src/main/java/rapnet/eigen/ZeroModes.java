package rapnet.eigen;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import rapnet.analysis.ConstantModes;
import rapnet.analysis.Level;
import rapnet.analysis.MatrixAnalysis;
import rapnet.comm.Gather;
import rapnet.comm.Reduction;
import rapnet.dist.RowLayout;
import rapnet.dist.Selection;

/**
 * The null vectors that are known without iterating: one for each connected part whose rows sum to
 * zero. They share no rows, so one array holds them all, however many there are.
 *
 * @param parts a layout of the parts' numbers
 * @param part each owned row's part, or -1 if that has no null vector
 * @param entry each owned row's entry in its part's unit vector
 */
record ZeroModes(long count, RowLayout parts, long[] part, double[] entry) {
  /** Collective. The vectors' squared entries are in proportion to the masses. */
  static ZeroModes of(MatrixAnalysis analysis, double[] mass) {
    Level level = analysis.level();
    Optional<ConstantModes> found = analysis.constantModes();
    long[] part = new long[mass.length];
    Arrays.setAll(part, row -> found.isPresent() ? found.get().partOf(row) : -1);
    long last = level.comm().reduce(Arrays.stream(part).max().orElse(0), Reduction.MAX);
    RowLayout parts = RowLayout.even(level.comm(), Math.max(0, last) + 1);
    ZeroModes modes =
        new ZeroModes(
            found.map(ConstantModes::dimension).orElse(0L), parts, part, new double[mass.length]);
    Selection ofRow = modes.selection();
    double[] entry = modes.entry;
    Arrays.setAll(entry, row -> part[row] < 0 ? 0 : mass[row]);
    double[] total = ofRow.from(Operator.scatterAdd(ofRow, entry));
    Arrays.setAll(entry, row -> part[row] < 0 ? 0 : Math.sqrt(entry[row] / total[row]));
    return modes;
  }

  /** Collective. The same modes on the selected rows. */
  ZeroModes at(Selection rows) {
    return new ZeroModes(count, parts, rows.from(part), rows.from(entry));
  }

  /** Collective. Maps rows to parts. A row in no part maps to the first, and adds zero there. */
  Selection selection() {
    return Selection.of(parts, Arrays.stream(part).map(number -> Math.max(0, number)).toArray());
  }

  /** Collective. Up to that many vectors, in the order of their parts' first rows. */
  List<double[]> first(int most) {
    List<double[]> vectors = new ArrayList<>();
    for (long chosen : lowest(Gather.everywhere(parts.comm(), lowest(part, most)), most)) {
      double[] vector = new double[part.length];
      Arrays.setAll(vector, row -> part[row] == chosen ? entry[row] : 0);
      vectors.add(vector);
    }
    return vectors;
  }

  private static long[] lowest(long[] numbers, int most) {
    return Arrays.stream(numbers)
        .filter(part -> part >= 0)
        .sorted()
        .distinct()
        .limit(most)
        .toArray();
  }
}
