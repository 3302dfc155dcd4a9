package rapnet.dist;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.stream.LongStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import rapnet.comm.ThreadRanks;
import rapnet.threads.Workers;

class RedistributionTest {
  private static final int ROWS = 200;

  @ParameterizedTest
  @CsvSource({"1, 1", "3, 3", "7, 7", "5, 1", "6, 2"})
  void movedMatrixActsAsBefore(int ranks, int receivers) {
    ThreadRanks.run(
        ranks,
        comm -> {
          RowLayout rows = RowLayout.even(comm, ROWS);
          Triplets entries = new Triplets();
          for (long row : rows.ownedIndices()) {
            entries.add(row, row, 3);
            entries.add(row, (row * 37 + 11) % ROWS, (double) row);
          }
          DistributedMatrix matrix = Assembly.fromTriplets(Workers.SERIAL, rows, rows, entries);
          int[] owner =
              Arrays.stream(rows.ownedIndices()).mapToInt(row -> ownerOf(row, receivers)).toArray();
          Redistribution move = Redistribution.of(rows, owner);

          assertThat(move.forward(rows.ownedIndices()))
              .containsExactly(
                  LongStream.range(0, ROWS)
                      .filter(row -> ownerOf(row, receivers) == comm.rank())
                      .toArray());
          double[] x = Arrays.stream(rows.ownedIndices()).mapToDouble(Math::sqrt).toArray();
          double[] product = move.apply(matrix).multiply(move.forward(x));
          assertThat(move.values(matrix.local()))
              .containsExactly(move.apply(matrix).local().value());
          assertThat(move.backward(product)).containsExactly(matrix.multiply(x));
        });
  }

  private static int ownerOf(long row, int receivers) {
    return (int) (row * row % 31 % receivers);
  }
}
