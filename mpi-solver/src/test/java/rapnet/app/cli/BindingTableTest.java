package rapnet.app.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class BindingTableTest {
  @Test
  void hundredsOfRanksTakeAFewLinesAndTheOddHostStandsOut() {
    BindingTable bindings =
        new BindingTable(
            IntStream.range(0, 512)
                .mapToObj(
                    rank -> {
                      String cpus = rank / 32 == 5 ? "0" : String.valueOf(rank % 32);
                      return binding(rank, "node" + rank / 32, cpus, cpus, 1);
                    })
                .toList());
    assertThat(bindings.table(false))
        .containsExactly(
            "Rank           Host                        Threads  Heap MB  Cores",
            "0-159,192-511  node0 .. node15 (15 hosts)  1        900      0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19 20 21",
            " ".repeat(61) + "22 23 24 25 26 27 28 29 30 31",
            "160-191        node5                       1        900      0(x32)");
    assertThat(bindings.table(true)).hasSize(513);
    assertThat(bindings.warnings())
        .hasSize(2)
        .allMatch(line -> line.contains("ranks 160-191 on node5"));
  }

  @Test
  void sharingIsJudgedByPhysicalCoresAndCrowdingByThreads() {
    assertThat(warnings(binding(0, "a", "0-1", "0-1", 2), binding(1, "a", "2,5", "2,5", 2)))
        .isEmpty();
    assertThat(warnings(binding(0, "a", "0", "0", 1), binding(1, "b", "0", "0", 1))).isEmpty();
    assertThat(warnings(binding(0, "a", "", "", 4), binding(1, "a", "", "", 4))).isEmpty();
    assertThat(warnings(binding(0, "a", "0", "0", 1), binding(1, "a", "8", "0", 1)))
        .singleElement()
        .asString()
        .startsWith("ranks 0-1 on a share cores");
    assertThat(warnings(binding(0, "a", "0-1", "0-1", 2), binding(1, "a", "2", "2", 2)))
        .singleElement()
        .asString()
        .startsWith("more threads than cores for rank 1 on a");
  }

  private static List<String> warnings(RankBinding... bindings) {
    return new BindingTable(List.of(bindings)).warnings();
  }

  private static RankBinding binding(
      int rank, String host, String cpus, String cores, int threads) {
    return new RankBinding(
        rank, host, RankBinding.numbers(cpus), RankBinding.numbers(cores), threads, 900);
  }
}
