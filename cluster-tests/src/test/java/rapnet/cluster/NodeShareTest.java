package rapnet.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The launcher's division of a node's cores and memory. */
class NodeShareTest {
  private static final String PRELUDE =
      "set -euo pipefail; root=$PWD; source launch-scripts/lib/all.sh; ";
  private static final String SHARE = "share_node; [[ $rank != 0 ]] || echo $cores $heap_mb";

  @TempDir Path scratch;

  @Test
  void ranksOfANodeDivideWhatOneProcessWouldGet() {
    long[] whole = numbers(Cluster.alone(), SHARE);
    assertThat(whole[0]).isEqualTo(Runtime.getRuntime().availableProcessors());
    assertThat(numbers(Cluster.of(Mode.AUTO, 2), SHARE))
        .containsExactly(Math.max(1, whole[0] / 2), whole[1] / 2);
  }

  @Test
  void mpirunsDefaultBindingIsWidenedButARequestedOneStays() {
    int cores = Runtime.getRuntime().availableProcessors();
    assumeTrue(
        cores > 2 || numbers(Cluster.of(Mode.AUTO, 1), "nproc")[0] < cores,
        "a rank's default binding is the whole machine");
    String usable = "share_node; ${rebind[@]+\"${rebind[@]}\"} nproc";
    assertThat(numbers(Cluster.of(Mode.AUTO, 1), usable)[0]).isGreaterThanOrEqualTo(cores);
    Cluster bound = Cluster.of(Mode.AUTO, 1).with("OMPI_MCA_hwloc_base_binding_policy", "hwthread");
    assertThat(numbers(bound, usable)).containsExactly(1);
  }

  @ParameterizedTest
  @CsvSource({"0, 4", "1, 4", "2, 3", "3, 12"})
  void slurmsTasksAreCountedByNode(int node, int tasks) {
    Cluster step =
        Cluster.alone()
            .with("SLURM_STEP_NUM_TASKS", 23)
            .with("SLURM_STEP_TASKS_PER_NODE", "4(x2),3,12")
            .with("SLURM_NODEID", node);
    assertThat(numbers(step, "echo $local_ranks")).containsExactly(tasks);
  }

  @ParameterizedTest
  @ValueSource(strings = {"PMI_LOCAL_SIZE", "PALS_LOCAL_SIZE"})
  void craysLaunchersCountTheRanksOfANode(String variable) {
    Cluster job = Cluster.alone().with("PMI_SIZE", 64).with("PMI_RANK", 0).with(variable, 8);
    assertThat(numbers(job, SHARE)[1]).isEqualTo(numbers(Cluster.alone(), SHARE)[1] / 8);
  }

  @Test
  void aJobsRequestBoundsCoresAndHeap() {
    Cluster job = Cluster.alone().with("RAPNET_CORES", 1).with("SLURM_MEM_PER_NODE", 400);
    assertThat(numbers(job, SHARE)).containsExactly(1, 300);
    Cluster byCpu = Cluster.alone().with("SLURM_MEM_PER_CPU", 100).with("SLURM_CPUS_ON_NODE", 2);
    assertThat(numbers(byCpu, SHARE)[1]).isEqualTo(150);
    job.with("RAPNET_CORES", "all")
        .program("bash", "-c", PRELUDE + SHARE)
        .assertFailure(2, "'all'");
  }

  @Test
  void theTightestLimitsOfVersionTwoGroupsApply() throws IOException {
    write("membership", "0::/job/step");
    write("job/memory.max", "2147483648");
    write("job/cpu.max", "250000 100000");
    write("job/step/memory.max", "max");
    write("job/step/cpu.max", "max 100000");
    assertThat(limits()).containsExactly(2048, 3);
  }

  @Test
  void theLimitsOfVersionOneGroupsApply() throws IOException {
    write("membership", "4:memory:/job\n2:cpu,cpuacct:/\n0::/");
    write("memory/memory.limit_in_bytes", "9223372036854771712");
    write("memory/job/memory.limit_in_bytes", "1073741824");
    write("cpu,cpuacct/cpu.cfs_quota_us", "200000");
    write("cpu,cpuacct/cpu.cfs_period_us", "100000");
    assertThat(limits()).containsExactly(1024, 2);
  }

  private long[] limits() {
    return numbers(
        Cluster.alone().with("MOUNT", scratch),
        "memory_mb=99999 quota=0; read_cgroup_limits \"$MOUNT/membership\" \"$MOUNT\"; echo $memory_mb $quota");
  }

  private void write(String name, String line) throws IOException {
    Files.createDirectories(scratch.resolve(name).getParent());
    Files.writeString(scratch.resolve(name), line + "\n");
  }

  private static long[] numbers(Cluster cluster, String script) {
    String output = cluster.program("bash", "-c", PRELUDE + script).cleanOutput();
    return Stream.of(output.strip().split(" ")).mapToLong(Long::parseLong).toArray();
  }
}
