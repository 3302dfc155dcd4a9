package rapnet.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;

/** Runs the launcher, or a class of the tests, on real processes of this machine. */
public final class Cluster {
  public static final Path ROOT = Path.of(System.getProperty("rapnet.root"));
  public static final Path LAUNCHER = ROOT.resolve("launch-scripts/rapnet");

  /** Any number of ranks on any machine, without banners. */
  private static final String MPIRUN =
      "mpirun --allow-run-as-root --oversubscribe --quiet --mca mpi_yield_when_idle 1 --mca pml ob1"
          + " --mca btl_vader_single_copy_mechanism none";

  private static final String ON_ONE_HOST = " --mca oob_tcp_if_include lo --mca btl self,vader";

  /** Keeps MPICH on shared memory, and lets a rank that waits give up its core. */
  private static final Map<String, String> MPICH_SETTINGS =
      Map.of(
          "UCX_TLS", "self,sm",
          "MPIR_CVAR_CH4_PROGRESS_THROTTLE", "1",
          "MPIR_CVAR_CH4_PROGRESS_THROTTLE_NO_PROGRESS_COUNT", "16");

  private static final Duration FIRST_BUILD = Duration.ofMinutes(10);
  private static boolean built;

  private final Mode mode;
  private final int ranks;
  private final Map<String, String> environment = new HashMap<>();
  private boolean acrossHosts;
  private Path directory = ROOT;
  private Duration timeout = Duration.ofMinutes(2);

  private Cluster(Mode mode, int ranks) {
    this.mode = mode;
    this.ranks = ranks;
    // Keeps mpirun from looking for X displays.
    environment.put("HWLOC_COMPONENTS", "-gl");
    environment.put("RAPNET_DEBUG", "");
    environment.put("RAPNET_PEER_TIMEOUT", "");
    if (mode.usesMpich()) {
      environment.putAll(MPICH_SETTINGS);
    }
  }

  /** Skips the calling test if the machine lacks what the mode needs. */
  public static Cluster of(Mode mode, int ranks) {
    mode.assumeInstalled();
    return new Cluster(mode, ranks);
  }

  public static Cluster alone() {
    return of(Mode.ALONE, 1);
  }

  public Cluster with(String variable, Object value) {
    environment.put(variable, value.toString());
    return this;
  }

  /** Deals mpirun's ranks to {@link ThreeHosts}, or skips the calling test. */
  public Cluster acrossHosts() {
    ThreeHosts.assumePossible();
    acrossHosts = true;
    return this;
  }

  public Cluster in(Path workingDirectory) {
    directory = workingDirectory;
    return this;
  }

  public Cluster within(Duration limit) {
    timeout = limit;
    return this;
  }

  /**
   * Runs {@code launch-scripts/rapnet ARGS}, adding the mode's {@code --comm} unless it is auto.
   */
  public Finished rapnet(Object... args) {
    buildOnce();
    return launch(LAUNCHER, Stream.of(args));
  }

  /**
   * Runs a main class of the test class path in the launcher's JVM. Its arguments end as those of
   * {@link #rapnet} do; {@link RankMain} connects accordingly.
   */
  public Finished main(Class<?> mainClass, Object... args) {
    with("TEST_CLASS_PATH", System.getProperty("java.class.path"));
    with("TEST_MAIN_CLASS", mainClass.getName());
    return launch(ROOT.resolve("cluster-tests/src/test/sh/run-class"), Stream.of(args));
  }

  /** Runs any program on each rank, with exactly these arguments. */
  public Finished program(Object... command) {
    List<String> line = launcher();
    Stream.of(command).map(Object::toString).forEach(line::add);
    ProcessBuilder builder = new ProcessBuilder(line).directory(directory.toFile());
    builder.environment().putAll(environment);
    try {
      return await(builder.start(), line);
    } catch (IOException | InterruptedException failure) {
      throw new AssertionError("could not run " + line, failure);
    }
  }

  private List<String> launcher() {
    List<String> line = new ArrayList<>();
    if (acrossHosts) {
      line.addAll(ThreeHosts.around(List.of(MPIRUN.split(" "))));
    } else if (mode.usesMpirun()) {
      line.addAll(List.of((MPIRUN + ON_ONE_HOST).split(" ")));
    } else if (mode.usesMpich()) {
      line.add(Mode.mpich().toString());
    }
    if (!line.isEmpty()) {
      line.addAll(List.of("-np", Integer.toString(ranks)));
    }
    return line;
  }

  private Finished launch(Path script, Stream<Object> args) {
    List<Object> command = new ArrayList<>();
    command.add(script);
    if (mode == Mode.MULTICORE) {
      command.addAll(List.of("--multicore", ranks));
    }
    args.forEach(command::add);
    if (!mode.comm().equals("auto")) {
      command.addAll(List.of("--comm", mode.comm()));
    }
    return program(command.toArray());
  }

  private Finished await(Process process, List<String> line)
      throws IOException, InterruptedException {
    process.getOutputStream().close();
    CompletableFuture<String> stdout = drain(process.getInputStream());
    CompletableFuture<String> stderr = drain(process.getErrorStream());
    if (!process.waitFor(timeout)) {
      process.descendants().forEach(ProcessHandle::destroyForcibly);
      process.toHandle().destroyForcibly();
      throw new AssertionError(
          "%s still ran after %s:%n%s%s".formatted(line, timeout, stdout.join(), stderr.join()));
    }
    String complaints = acrossHosts ? ThreeHosts.withoutRaceWarning(stderr.join()) : stderr.join();
    return new Finished(process.exitValue(), stdout.join(), complaints);
  }

  private static CompletableFuture<String> drain(InputStream stream) {
    return CompletableFuture.supplyAsync(
        () -> {
          try (stream) {
            return new String(stream.readAllBytes(), StandardCharsets.UTF_8);
          } catch (IOException failure) {
            throw new UncheckedIOException(failure);
          }
        },
        Thread.ofPlatform().daemon()::start);
  }

  /** So that no test's timeout or standard error includes the launcher's build. */
  private static synchronized void buildOnce() {
    if (!built) {
      Finished version = alone().within(FIRST_BUILD).program(LAUNCHER, "--version");
      assertThat(version.status()).as("status of %s", version).isZero();
      built = true;
    }
  }
}
