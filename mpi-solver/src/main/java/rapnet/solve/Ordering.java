package rapnet.solve;

import java.util.Optional;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import rapnet.comm.Communicator;
import rapnet.config.Partition;
import rapnet.dist.DistributedMatrix;
import rapnet.dist.Redistribution;
import rapnet.dist.Renumbering;
import rapnet.partition.Bisection;
import rapnet.partition.Blocks;
import rapnet.partition.CoarsePartition;
import rapnet.partition.Metis;
import rapnet.partition.PartitionQuality;
import rapnet.profile.Phase;
import rapnet.profile.Profile;
import rapnet.sparse.LocalityOrder;
import rapnet.sparse.Permutations;
import rapnet.threads.Workers;

/**
 * Where the solver keeps the user's rows: on which ranks, and in which order within each. All of it
 * is collective.
 *
 * @param partitioner the one that ran
 * @param move present if rows changed ranks
 * @param order each internal row's place on its rank after that move, or null if none is reordered
 */
public record Ordering(
    Partition.Kind partitioner, Optional<Redistribution> move, int @Nullable [] order) {
  static final Ordering UNCHANGED = new Ordering(Partition.Kind.ROWS, Optional.empty(), null);

  private static final double TOLERATED_IMBALANCE = 1.1;
  // A numbering without locality cuts more than this even on two ranks. Slabs of a seven-point grid
  // never do, and run faster as the stencil that they are.
  private static final double TOLERATED_CUT = 1.0 / 3;
  // A good part of a 3D mesh cuts about half of this over the cube root of its rows.
  private static final double TOLERATED_CUT_BY_SIDE = 6;
  // Below this, the solve is over sooner than the partitioning.
  private static final long FEWEST_ROWS_TO_BISECT = 50_000;

  /** A matrix in the internal order, with the user's number of each owned row. */
  record Ordered(Ordering ordering, DistributedMatrix matrix, long[] labels) {}

  /** Partitions the rows, and orders them for locality unless the solve will be {@code brief}. */
  static Ordered apply(Workers workers, DistributedMatrix given, Partition wanted, boolean brief) {
    Ordered placed =
        Profile.of(given.comm())
            .during(Phase.PARTITION, () -> partition(workers, given, wanted, brief));
    DistributedMatrix matrix = placed.matrix;
    if (brief || !matrix.comm().any(LocalityOrder.isScattered(matrix.local()))) {
      return placed;
    }
    int[] order = LocalityOrder.breadthFirst(matrix.local());
    return new Ordered(
        new Ordering(placed.ordering.partitioner, placed.ordering.move, order),
        Renumbering.apply(workers, matrix, order),
        Permutations.select(placed.labels, order));
  }

  boolean isIdentity() {
    return move.isEmpty() && order == null;
  }

  /** The values of a matrix in the internal order, in which its rows begin at {@code rowStart}. */
  double[] values(Workers workers, DistributedMatrix given, int[] rowStart) {
    double[] moved = move.isEmpty() ? given.local().value() : move.get().values(given.local());
    return order == null ? moved : Renumbering.values(workers, moved, order, rowStart);
  }

  /** The vectors in the internal order. They may be the same arrays. */
  double[][] toInternal(Workers workers, double[][] vectors) {
    double[][] moved =
        move.isEmpty() ? vectors : each(Workers.SERIAL, vectors, move.get()::forward);
    int[] places = order;
    return places == null
        ? moved
        : each(workers, moved, vector -> Permutations.select(workers, vector, places));
  }

  /** The vectors in the user's order. They may be the same arrays. */
  double[][] toUser(Workers workers, double[][] vectors) {
    int[] places = order;
    double[][] restored =
        places == null
            ? vectors
            : each(workers, vectors, vector -> Permutations.restore(workers, vector, places));
    return move.isEmpty() ? restored : each(Workers.SERIAL, restored, move.get()::backward);
  }

  private static Ordered partition(
      Workers workers, DistributedMatrix matrix, Partition wanted, boolean brief) {
    Communicator comm = matrix.comm();
    long[] labels = matrix.rows().ownedIndices();
    Partition.Kind kind =
        wanted.kind() == Partition.Kind.AUTO ? choose(matrix, brief) : wanted.kind();
    Optional<int[]> given = wanted.read(matrix.rows()).owners();
    if (kind == Partition.Kind.ROWS || comm.size() == 1) {
      return new Ordered(new Ordering(kind, Optional.empty(), null), matrix, labels);
    }
    int[] owner =
        switch (kind) {
          case NONZEROS -> Blocks.owners(comm, Blocks.weights(matrix.local()));
          case BISECTION -> CoarsePartition.owners(workers, matrix, Bisection::partition);
          case METIS -> CoarsePartition.owners(workers, matrix, Metis::partition);
          default -> given.orElseThrow();
        };
    Redistribution move = Redistribution.of(matrix.rows(), owner);
    return new Ordered(
        new Ordering(kind, Optional.of(move), null), move.apply(matrix), move.forward(labels));
  }

  private static Partition.Kind choose(DistributedMatrix matrix, boolean brief) {
    Communicator comm = matrix.comm();
    if (comm.size() == 1) {
      return Partition.Kind.ROWS;
    }
    PartitionQuality given = PartitionQuality.of(matrix);
    if (!brief
        && matrix.rows().total() >= FEWEST_ROWS_TO_BISECT
        && given.cutEntries() > toleratedCut(matrix) * matrix.countEntries()) {
      return Partition.Kind.BISECTION;
    }
    return given.imbalance() > TOLERATED_IMBALANCE ? Partition.Kind.NONZEROS : Partition.Kind.ROWS;
  }

  /** Collective. Rows that must be reordered in any case are held to a mesh's usual cut. */
  private static double toleratedCut(DistributedMatrix matrix) {
    Communicator comm = matrix.comm();
    double side = Math.cbrt((double) matrix.rows().total() / comm.size());
    return comm.any(LocalityOrder.isScattered(matrix.local()))
        ? Math.min(TOLERATED_CUT, TOLERATED_CUT_BY_SIDE / side)
        : TOLERATED_CUT;
  }

  private static double[][] each(
      Workers workers, double[][] vectors, UnaryOperator<double[]> reorder) {
    double[][] reordered = new double[vectors.length][];
    workers.forEachBlock(vectors.length, 1, (i, _, _) -> reordered[i] = reorder.apply(vectors[i]));
    return reordered;
  }
}
