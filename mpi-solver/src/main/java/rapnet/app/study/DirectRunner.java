package rapnet.app.study;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import rapnet.fault.EnvironmentException;

/** Does each run here and now, under mpirun or srun, and ends it at its time limit. */
record DirectRunner(Workload workload, Placement placement) implements Runner {
  /** The launcher gets this long to end its ranks on other hosts. */
  private static final Duration GRACE = Duration.ofSeconds(10);

  private static final Pattern NODE_GROUP = Pattern.compile("([0-9]{1,6})(?:\\(x([0-9]{1,6})\\))?");

  @Override
  public String describe(Run run) {
    return Shell.line(command(run));
  }

  @Override
  public void start(Run run) {
    ProcessBuilder builder = Shell.builder(command(run), placement.environment());
    // Open MPI and MPICH both heed this, and it holds even if this process is killed.
    builder
        .environment()
        .put("MPIEXEC_TIMEOUT", String.valueOf(placement.outerLimit().toSeconds()));
    Process process;
    try {
      process = builder.redirectErrorStream(true).redirectOutput(run.log().toFile()).start();
    } catch (IOException failure) {
      throw TextFiles.fault("start", run.directory(), failure);
    }
    Thread stopper = new Thread(() -> end(process));
    Runtime.getRuntime().addShutdownHook(stopper);
    boolean inTime = Shell.endsWithin(process, placement.limit());
    if (!inTime) {
      end(process);
    }
    try {
      Runtime.getRuntime().removeShutdownHook(stopper);
    } catch (IllegalStateException ending) {
      // Without a status, the run is not held to have failed.
      throw new EnvironmentException("stopped; the same command resumes the study", ending);
    }
    TextFiles.write(run.status(), (inTime ? process.exitValue() : Run.TIMED_OUT) + "\n");
  }

  private static void end(Process process) {
    List<ProcessHandle> processes = new ArrayList<>(process.descendants().toList());
    process.destroy();
    if (!Shell.endsWithin(process, GRACE)) {
      processes.addAll(process.descendants().toList());
      process.destroyForcibly();
    }
    processes.forEach(ProcessHandle::destroyForcibly);
  }

  private List<String> command(Run run) {
    return Shell.join(
        placement.via() == Placement.Via.SRUN
            ? srun(run)
            : List.of("mpirun", "-n", String.valueOf(run.ranks())),
        placement.options(),
        variables(),
        List.of(placement.launcher().toString()),
        workload.arguments(run));
  }

  /** Open MPI's ranks on other hosts inherit no variables, and env suits every launcher. */
  private List<String> variables() {
    Map<String, String> variables = new TreeMap<>(placement.environment());
    variables
        .keySet()
        .removeIf(name -> !name.matches("RAPNET_(?!LAUNCHER).*|(JAVA|MPJ|TORNADOVM)_HOME"));
    variables.put("RAPNET_CORES", String.valueOf(placement.threads()));
    variables.put("RAPNET_REBUILD", "never");
    List<String> words = new ArrayList<>(List.of("env"));
    variables.forEach((name, value) -> words.add(name + "=" + value));
    return words;
  }

  private List<String> srun(Run run) {
    Map<String, String> job = placement.environment();
    List<String> words = Shell.join(List.of("srun"), placement.slurmOptions(run));
    words.add("--kill-on-bad-exit=1");
    int nodes = nodesFor(run.ranks());
    if (nodes > 0) {
      words.add("--nodes=" + nodes);
    }
    if (!job.containsKey("SLURM_MPI_TYPE")) {
      words.add("--mpi=pmix");
    }
    // The shell of "srun --pty" is a step itself, and holds the cores.
    if (job.containsKey("SLURM_STEP_ID")) {
      words.add("--overlap");
    }
    return words;
  }

  /**
   * The number of nodes that these ranks fill. Left to itself, srun would spread them over the
   * whole allocation. The result is zero if the number is unknown, or if the ranks do not fit.
   */
  private int nodesFor(int ranks) {
    int mostRanks = count("SLURM_NTASKS_PER_NODE", ranks);
    if (placement.gpu()) {
      mostRanks = Math.min(mostRanks, count("SLURM_GPUS_ON_NODE", ranks));
    }
    int nodes = 0;
    int placed = 0;
    // Slurm lists the CPUs of the nodes as in "32(x2),16".
    Matcher group =
        NODE_GROUP.matcher(placement.environment().getOrDefault("SLURM_JOB_CPUS_PER_NODE", ""));
    while (group.find()) {
      int each = Math.min(mostRanks, Integer.parseInt(group.group(1)) / placement.threads());
      int alike = group.group(2) == null ? 1 : Integer.parseInt(group.group(2));
      for (int node = 0; node < alike && placed < ranks && each > 0; node++) {
        placed += each;
        nodes++;
      }
    }
    return placed >= ranks ? nodes : 0;
  }

  private int count(String variable, int otherwise) {
    String value = placement.environment().getOrDefault(variable, "");
    return value.matches("[1-9][0-9]{0,5}") ? Integer.parseInt(value) : otherwise;
  }
}
