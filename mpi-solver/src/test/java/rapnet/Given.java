package rapnet;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.DoubleStream;
import java.util.stream.LongStream;
import rapnet.comm.Gather;
import rapnet.comm.ThreadRanks;
import rapnet.dist.RowLayout;
import rapnet.precond.amg.Sample;

/** Hands samples to the public API, as a caller on each rank would. */
final class Given {
  private Given() {}

  static void onRanks(int ranks, Consumer<Ranks> program) {
    ThreadRanks.run(ranks, comm -> program.accept(new Ranks(comm)));
  }

  /** Each rank gives half of every entry in its own rows, and half in those of the next rank. */
  static SparseMatrix matrix(Ranks ranks, Sample sample) {
    RowLayout layout = RowLayout.even(ranks.comm(), sample.size());
    Triplets entries = triplets(ranks, sample);
    return SparseMatrix.fromTriplets(
        ranks, layout.owned(), sample.size(), entries.row(), entries.column(), entries.value());
  }

  /** For {@link SparseMatrix#withValues} on a {@link #matrix} with the same pattern. */
  static double[] values(Ranks ranks, Sample sample) {
    return triplets(ranks, sample).value();
  }

  static double[] part(SparseMatrix matrix, double[] whole) {
    return Sample.share(matrix.layout(), whole);
  }

  static double[] whole(Ranks ranks, double[] part) {
    return Gather.everywhere(ranks.comm(), part);
  }

  /** Must converge, by a residual that is computed here. */
  static Result solve(LinearSolver solver, SparseMatrix matrix, Sample sample) {
    double[] b = sample.multiply(sample.normal(1));
    Result result = solver.solve(part(matrix, b));
    assertThat(result.reason()).isEqualTo(StopReason.CONVERGED);
    assertThat(sample.relativeResidual(b, whole(matrix.ranks(), result.solution())))
        .isLessThan(1e-8);
    return result;
  }

  static double[] precondition(LinearSolver solver, SparseMatrix matrix, double[] whole) {
    double[] correction = new double[matrix.ownedRows()];
    solver.precondition(part(matrix, whole), correction);
    return whole(matrix.ranks(), correction);
  }

  private record Triplets(long[] row, long[] column, double[] value) {}

  private static Triplets triplets(Ranks ranks, Sample sample) {
    RowLayout layout = RowLayout.even(ranks.comm(), sample.size());
    LongStream.Builder row = LongStream.builder();
    LongStream.Builder column = LongStream.builder();
    DoubleStream.Builder value = DoubleStream.builder();
    for (int owner : new int[] {(ranks.rank() + 1) % ranks.size(), ranks.rank()}) {
      for (int at = (int) layout.firstOf(owner); at < layout.firstOf(owner + 1); at++) {
        for (Map.Entry<Integer, Double> entry : new TreeMap<>(sample.rows().get(at)).entrySet()) {
          row.add(at);
          column.add(entry.getKey());
          value.add(entry.getValue() / 2);
        }
      }
    }
    return new Triplets(row.build().toArray(), column.build().toArray(), value.build().toArray());
  }
}
