package rapnet.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.management.ManagementFactory;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import rapnet.comm.Channel;
import rapnet.comm.Communicator;
import rapnet.comm.CommunicatorContract;
import rapnet.comm.Reduction;
import rapnet.comm.Route;

class TransportContractTest {
  @ParameterizedTest
  @CsvSource({
    "MPI, 1",
    "MPI, 2",
    "MPI, 3",
    "MPI, 4",
    "MPICH, 1",
    "MPICH, 3",
    "MPICH, 4",
    "MPJ, 1",
    "MPJ, 2",
    "MPJ, 3",
    "MPJ, 4",
    "MULTICORE, 1",
    "MULTICORE, 2",
    "MULTICORE, 3",
    "MULTICORE, 4"
  })
  void keepsTheContract(Mode mode, int ranks) {
    assertThat(Cluster.of(mode, ranks).main(Contract.class).cleanOutput())
        .isEqualTo(ranks + " on " + mode.comm() + "\n");
  }

  @ParameterizedTest
  @EnumSource(names = {"MPI", "MPICH"})
  void nativeMpiAllocatesNothingInAnIteration(Mode mode) {
    assertThat(Cluster.of(mode, 2).main(Allocation.class).cleanOutput()).isEqualTo("0\n");
  }

  /** Checks the contract, and says on what. */
  public static final class Contract {
    private Contract() {}

    public static void main(String[] args) {
      RankMain.run(
          args,
          comm -> {
            CommunicatorContract.check(comm);
            return comm.size() + " on " + comm.transport();
          });
    }
  }

  /** Prints the bytes allocated in the thriftiest batch of iterations; the first ones link code. */
  public static final class Allocation {
    private Allocation() {}

    public static void main(String[] args) {
      RankMain.run(args, Allocation::measure);
    }

    private static long measure(Communicator comm) {
      com.sun.management.ThreadMXBean meter =
          (com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean();
      double[] doubles = new double[2];
      long[] longs = new long[2];
      long least = Long.MAX_VALUE;
      try (Channel channel = Route.sending(comm, new int[] {4, 4}).open(Double.BYTES)) {
        for (int batch = 0; batch < 200 && comm.any(least > 0); batch++) {
          long before = meter.getCurrentThreadAllocatedBytes();
          for (int iteration = 0; iteration < 200; iteration++) {
            channel.start();
            channel.finish();
            comm.allReduce(doubles, 2, Reduction.SUM);
            comm.allReduce(doubles, 2, Reduction.MAX);
            comm.allReduce(longs, 2, Reduction.MIN);
          }
          least = Math.min(least, meter.getCurrentThreadAllocatedBytes() - before);
        }
      }
      return comm.reduce(least, Reduction.MAX);
    }
  }
}
