package rapnet.partition;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.math.BigInteger;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import rapnet.comm.Communicator;
import rapnet.comm.ThreadRanks;
import rapnet.dist.Assembly;
import rapnet.dist.DistributedMatrix;
import rapnet.dist.Redistribution;
import rapnet.dist.RowLayout;
import rapnet.dist.Triplets;
import rapnet.threads.Workers;

class CoarsePartitionTest {
  private static final int ROWS = 12_000;
  private static final int RANKS = 4;

  @ParameterizedTest
  @CsvSource({
    "diagonal, 0",
    "star, 2",
    "pairs, 0",
    "one-way ring, 0.01",
    "half ring, 0.01",
    "tree, 0.05",
    "shuffled grid, 0.14",
    "grid and hub, 2"
  })
  void awkwardGraphsAreBalanced(String shape, double mostCutARow) {
    check(shape, mostCutARow, Bisection::partition);
    assumeTrue(Metis.isInstalled(), "METIS is not installed");
    check(shape, mostCutARow, Metis::partition);
  }

  private static void check(
      String shape, double mostCutARow, CoarsePartition.Partitioner partitioner) {
    PartitionQuality quality =
        ThreadRanks.call(
                RANKS,
                comm -> {
                  DistributedMatrix matrix = build(comm, shape);
                  int[] owner = CoarsePartition.owners(Workers.SERIAL, matrix, partitioner);
                  return PartitionQuality.of(Redistribution.of(matrix.rows(), owner).apply(matrix));
                })
            .getFirst();
    assertThat((double) quality.cutEntries()).isLessThanOrEqualTo(mostCutARow * ROWS);
    assertThat(quality.imbalance()).isLessThan(shape.equals("star") ? 1.5 : 1.1);
  }

  private static DistributedMatrix build(Communicator comm, String shape) {
    RowLayout rows = RowLayout.even(comm, ROWS);
    Triplets entries = new Triplets();
    for (long row : rows.ownedIndices()) {
      entries.add(row, row, 2);
      switch (shape) {
        case "star" -> {
          entries.add(row, 0, -1);
          entries.add(0, row, -1);
        }
        case "pairs" -> entries.add(row, ROWS - 1 - row, -1);
        case "one-way ring" -> entries.add(row, (row + 4999) % ROWS, -1);
        case "half ring" -> entries.add(row, row % 2 == 0 ? (row + 4998) % ROWS : row, -1);
        case "tree" -> entries.add(row, shuffled(unshuffled(row) / 2), -1);
        case "shuffled grid", "grid and hub" -> {
          for (int step : new int[] {1, ROWS - 1, 100, ROWS - 100}) {
            entries.add(row, shuffled(unshuffled(row) + step), -1);
          }
          if (shape.endsWith("hub")) {
            entries.add(row, 0, -1);
            entries.add(0, row, -1);
          }
        }
        default -> {}
      }
    }
    return Assembly.fromTriplets(Workers.SERIAL, rows, rows, entries);
  }

  private static long shuffled(long vertex) {
    return vertex * 4999 % ROWS;
  }

  private static long unshuffled(long row) {
    return row * BigInteger.valueOf(4999).modInverse(BigInteger.valueOf(ROWS)).longValue() % ROWS;
  }
}
