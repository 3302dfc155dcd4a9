package rapnet.platform;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DevicesTest {
  @ParameterizedTest
  @CsvSource({
    // One rank with a large matrix gains, but not from a single solve.
    "28000000, 30, 1, true",
    "280000000, 1, 1, false",
    // No number of solves makes up for a small matrix.
    "100000, 1000000, 1, false",
    // The same large matrix on four ranks, and on sixteen, that share a GPU.
    "7000000, 100, 4, true",
    "1750000, 1000, 16, false",
    "1750000, 1000, 1, true"
  })
  void autoTakesAGpuOnlyWhereItSavesTime(long entries, int solves, int sharers, boolean taken) {
    assertThat(Devices.repay(entries, solves, sharers)).isEqualTo(taken);
  }
}
