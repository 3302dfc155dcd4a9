package rapnet.dist;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import rapnet.comm.Route;
import rapnet.comm.ThreadRanks;

class SubgroupSumTest {
  @ParameterizedTest
  @CsvSource({"2, 2", "4, 2", "5, 2", "11, 2", "13, 2", "16, 2", "9, 4", "7, 1"})
  void holdersGetOneSumAndOthersKeepTheirValues(int ranks, int group) {
    List<double[]> results =
        ThreadRanks.call(
            ranks,
            comm -> {
              SubgroupSum subgroup =
                  new SubgroupSum(RowLayout.even(comm, 100).merged(group), 3, Route::open);
              double[] values = {1, Math.sqrt(comm.rank()), -7};
              subgroup.sum(values, 2);
              return values;
            });
    double roots =
        IntStream.range(0, ranks).filter(r -> r % group == 0).mapToDouble(Math::sqrt).sum();
    assertThat(results.getFirst())
        .containsExactly(new double[] {Math.ceilDiv(ranks, group), roots, -7}, within(1e-13));
    for (int rank = 0; rank < ranks; rank++) {
      assertThat(results.get(rank))
          .containsExactly(
              rank % group == 0 ? results.getFirst() : new double[] {1, Math.sqrt(rank), -7});
    }
  }
}
