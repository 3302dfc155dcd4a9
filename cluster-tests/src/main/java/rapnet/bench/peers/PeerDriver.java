package rapnet.bench.peers;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import rapnet.fault.EnvironmentException;

/** Runs the C program that times PETSc, and reads what it prints. */
record PeerDriver(Path program, Path logs, boolean quick) {
  static final String CUT_OFF = "cut off";
  static final int MEGABYTES_A_RANK = 4096;

  private static final String MPIRUN =
      "mpirun --allow-run-as-root --mca oob_tcp_if_include lo --mca pml ob1 --mca btl self,vader"
          + " --mca odls_base_sigkill_timeout 0 -np ";
  private static final String DEDICATED = " --bind-to core --mca mpi_yield_when_idle 0";

  /** A quick run only shows that all works, and must do so on a busy or small machine. */
  private static final String SHARED =
      " --oversubscribe --bind-to none --mca mpi_yield_when_idle 1";

  /** A run is cut off once it is past both: the seconds for one solve, and as predicted for 32. */
  record Limits(double one, double many) {}

  /** How a contender's ranks are started. */
  static List<String> mpirun(int ranks, boolean quick) {
    return List.of((MPIRUN + ranks + (quick ? SHARED : DEDICATED)).split(" "));
  }

  Timing run(SystemFiles system, Peer.Variant variant, int columns, Limits limits)
      throws IOException {
    return run(system, variant, columns, limits, Machine.CORES);
  }

  Timing run(SystemFiles system, Peer.Variant variant, int columns, Limits limits, int ranks)
      throws IOException {
    String preconditioner = variant.peer().preconditioner(system.facts().constantNullSpace());
    List<String> options = new ArrayList<>(Peer.options(system.facts(), preconditioner));
    options.addAll(List.of("-rcm", "" + variant.rcm(), "-null_space", "" + variant.nullSpace()));
    return run(system, variant.label(), options, columns, limits, ranks, Window.FULL);
  }

  /** With our own preconditioner, on the matrix as it is given. */
  Timing run(SystemFiles system, Path plugIn, String preconditioner, Window window)
      throws IOException {
    List<String> options = new ArrayList<>(Peer.options(system.facts(), preconditioner));
    options.addAll(List.of("-dll_append", plugIn.toString()));
    Limits limits = new Limits(window.longRun(), window.longRun());
    return run(system, preconditioner, options, 1, limits, Machine.CORES, window);
  }

  private Timing run(
      SystemFiles system,
      String label,
      List<String> options,
      int columns,
      Limits limits,
      int ranks,
      Window full)
      throws IOException {
    Window window = quick ? Window.QUICK : full;
    List<String> command = new ArrayList<>(mpirun(ranks, quick));
    command.addAll(List.of(program.toString(), "-system", system.petsc().toString()));
    command.addAll(
        List.of(
            ("-skip_petscrc -options_left -columns %s -symmetric %s"
                    + " -tolerance %s -window %s -long_run %s -limit %s -limit_of_32 %s -megabytes %s")
                .formatted(
                    columns,
                    system.facts().symmetric(),
                    Timing.TOLERANCE,
                    window.seconds(),
                    window.longRun(),
                    limits.one(),
                    limits.many(),
                    MEGABYTES_A_RANK)
                .split(" ")));
    command.addAll(List.of("-matload_block_size", String.valueOf(Suite.blockSize(system.name()))));
    command.addAll(options);
    Path log =
        logs.resolve(
            "%s-%s-%s.log".formatted(system.name(), label.replaceAll("\\W+", "-"), columns));
    Machine.run(command, log);
    List<String> lines = Files.readAllLines(log, StandardCharsets.ISO_8859_1);
    if (!lines.contains("loaded")) {
      throw new EnvironmentException("the PETSc driver did not start; see " + log);
    }
    return parse(label, lines);
  }

  static Timing parse(String method, List<String> lines) {
    String outcome =
        lines.stream()
            .filter(line -> line.startsWith("outcome "))
            .findFirst()
            .map(
                line ->
                    line.substring("outcome ".length()).toLowerCase(Locale.ROOT).replace('_', ' '))
            .map(text -> text.equals("diverged its") ? "iteration limit" : text)
            .orElse("crashed");
    List<Timing> runs = new ArrayList<>();
    for (String line : lines) {
      if (line.startsWith("run ")) {
        String[] fields = line.split(" ", -1);
        double residual = Double.parseDouble(fields[4]);
        // A run that was finished stands, even if a repeat of it was then cut off.
        runs.add(
            new Timing(
                method,
                residual <= Timing.TOLERANCE ? Timing.CONVERGED : outcome,
                Integer.parseInt(fields[3]),
                residual,
                Double.parseDouble(fields[1]),
                Double.parseDouble(fields[2]),
                1));
      }
    }
    return runs.isEmpty() ? Timing.failed(method, outcome) : Timing.median(runs);
  }
}
