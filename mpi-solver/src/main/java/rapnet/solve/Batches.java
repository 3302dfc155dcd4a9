package rapnet.solve;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import rapnet.backend.Backend;
import rapnet.profile.Profile;
import rapnet.threads.Workers;

/**
 * Cuts right-hand sides into blocks and solves them. Every block starts from the same set-up, so
 * its bits do not depend on the order in which they run.
 */
record Batches(
    Workers workers,
    PreparedMatrix matrix,
    Fallbacks fallbacks,
    RangeSearch search,
    boolean projects,
    StopRule rule) {
  // Fewer columns than this are solved faster one by one than in a padded block.
  static final int FEWEST_IN_BLOCK = 5;
  // Up to here, a thread for each block beats threads that meet after every product.
  private static final int MOST_ROWS_SIDE_BY_SIDE = 150_000;

  /** Collective. */
  SolveResult solve(double[][] rightSides, double @Nullable [][] guesses) {
    int rest = rightSides.length % Backend.BLOCK_COLUMNS;
    int blocked = rightSides.length - (rest < FEWEST_IN_BLOCK ? rest : 0);
    List<SolveResult> parts = new ArrayList<>();
    parts.addAll(solveRange(rightSides, guesses, 0, blocked, Backend.BLOCK_COLUMNS));
    parts.addAll(solveRange(rightSides, guesses, blocked, rightSides.length, 1));
    return SolveResult.joined(fallbacks.first(), parts);
  }

  private List<SolveResult> solveRange(
      double[][] rightSides, double @Nullable [][] guesses, int first, int end, int width) {
    SolveResult[] results = new SolveResult[Math.ceilDiv(end - first, width)];
    boolean sideBySide =
        matrix.level().comm().size() == 1
            && !Profile.of(matrix.level().comm()).isOn()
            && rule.monitor().isEmpty()
            && matrix.level().size() <= MOST_ROWS_SIDE_BY_SIDE
            && results.length >= workers.threads();
    int lanes = Math.min(results.length, sideBySide ? workers.threads() : 1);
    AtomicInteger next = new AtomicInteger();
    workers.forEachBlock(
        lanes,
        1,
        (_, _, _) -> {
          try (BlockSolve block =
              new BlockSolve(workers, matrix, fallbacks, Optional.of(search), width)) {
            for (int at = next.getAndIncrement();
                at < results.length;
                at = next.getAndIncrement()) {
              int from = first + at * width;
              int to = Math.min(end, from + width);
              results[at] =
                  solveBlock(
                      block,
                      new Columns(
                          eachOf(rightSides, from, to, matrix::toInternal),
                          guesses == null ? null : eachOf(guesses, from, to, matrix::toInternal),
                          null),
                      rule.fromColumn(from));
            }
          }
        });
    return List.of(results);
  }

  /** Penalty values leave the right-hand sides first, and then what lies outside the range. */
  private SolveResult solveBlock(BlockSolve block, Columns given, StopRule own) {
    if (projects || matrix.penalties().isPresent()) {
      given.requireFinite(workers, matrix.level());
    }
    Function<Columns, Columns.Solved> plain = columns -> block.solve(columns, own);
    Projection projection = new Projection(workers, matrix, search, fallbacks.first());
    Function<Columns, Columns.Solved> inner =
        projects ? columns -> projection.solve(columns, own, plain) : plain;
    Columns.Solved solved =
        matrix.penalties().isPresent()
            ? matrix.penalties().get().solve(given, own, inner)
            : inner.apply(given);
    return new SolveResult(
        eachOf(solved.solutions(), 0, solved.solutions().length, matrix::toUser),
        solved.outcomes(),
        block.setup(),
        block.changes());
  }

  private double[][] eachOf(double[][] vectors, int from, int to, UnaryOperator<double[]> order) {
    double[][] ordered = new double[to - from][];
    workers.forEachBlock(
        ordered.length, 1, (i, _, _) -> ordered[i] = order.apply(vectors[from + i]));
    return ordered;
  }
}
