package rapnet.cluster;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The hosts alpha, beta and gamma, which the script {@code three-hosts} makes anew for each job.
 */
final class ThreeHosts {
  private static final Path SCRIPT = Cluster.ROOT.resolve("cluster-tests/src/test/sh/three-hosts");

  /** Each host believes that it has all cores, so none may bind its ranks to the first. */
  private static final String OPTIONS =
      "--host alpha,beta,gamma --map-by node --bind-to none --mca plm_rsh_no_tree_spawn 1"
          + " --mca oob_tcp_if_include mgmt --mca btl self,vader,tcp --mca btl_tcp_if_include data";

  private static @Nullable Finished trial;

  private ThreeHosts() {}

  /** Skips the calling test on a machine that cannot make namespaces. */
  static synchronized void assumePossible() {
    if (trial == null) {
      String simplest =
          "PATH=$PATH:/usr/sbin:/sbin unshare --map-root-user --net --mount --uts --pid --mount-proc"
              + " --kill-child sh -c 'ip link add name a type bridge && ip link add name b type veth'";
      trial = Cluster.alone().program("sh", "-c", simplest);
    }
    assumeTrue(trial.status() == 0, "network namespaces cannot be made: " + trial.stderr());
  }

  /** The command line that runs this mpirun on alpha, with ranks on all three. */
  static List<String> around(List<String> mpirun) {
    List<String> line = new ArrayList<>(List.of(SCRIPT.toString()));
    line.addAll(mpirun);
    line.addAll(List.of(OPTIONS.split(" ")));
    // By its bare name, because mpirun splits this at spaces.
    line.addAll(List.of("--mca", "plm_rsh_agent", "three-hosts --on"));
    return line;
  }

  /** Open MPI warns whenever its remote shell is quicker than itself at setting a process group. */
  static String withoutRaceWarning(String stderr) {
    return stderr.replaceAll("(?m)^\\[\\S+] plm:rsh: Warning: setpgid.*\n", "");
  }
}
