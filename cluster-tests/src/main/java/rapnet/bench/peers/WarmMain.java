package rapnet.bench.peers;

import static rapnet.bench.peers.Window.since;

import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.Supplier;
import rapnet.app.gallery.GeneratedSystem;
import rapnet.app.io.MatrixFile;
import rapnet.app.io.MatrixFiles;
import rapnet.app.io.ReadOptions;
import rapnet.comm.SingleProcess;
import rapnet.fault.BadInputException;
import rapnet.platform.WarmUp;
import rapnet.threads.Workers;

/** Times trials on one system in a JVM of their own, so that no other system shapes the code. */
public final class WarmMain {
  // A compilation is counted only once it ends, so an early window can look quiet by chance.
  private static final double SHORTEST_WARM_UP = 7;
  // Later trials find most of their code compiled.
  private static final double SHORTEST_LATER_WARM_UP = 2;
  private static final double LONGEST_WARM_UP = 15;
  // How much longer repeated solves are rehearsed while the compiler is busy.
  private static final double LONGER_REHEARSAL = 3;

  /** The JVM is warm once it compiles for less than this share of the time, and gains no more. */
  private static final double COMPILING = 0.1;

  private static final double GAIN = 0.03;

  private static final int FIRST_TRIAL = 4;

  private WarmMain() {}

  /** SYSTEM FAMILY GENERAL QUICK, and then pairs of a trial and the file for its result. */
  public static void main(String[] args) throws IOException {
    boolean quick = Boolean.parseBoolean(args[3]);
    Map<Trial, Path> files = new EnumMap<>(Trial.class);
    for (int i = FIRST_TRIAL; i < args.length; i += 2) {
      files.put(Trial.valueOf(args[i]), Path.of(args[i + 1]));
    }
    WarmUp.start(1);
    try (Workers workers = new Workers(Machine.CORES)) {
      MatrixFile system =
          MatrixFiles.load(new SingleProcess(), workers, Path.of(args[0]), ReadOptions.USUAL);
      // Our reader takes only the file's first vector, from which the others follow.
      GeneratedSystem stored =
          new GeneratedSystem(system.matrix(), system.rightSide().map(columns -> columns[0]));
      double[][] rightSides = SystemFiles.rightSides(workers, stored, Group.ofFamily(args[1]));
      Function<Trial, OurSolver> solvers =
          trial -> new OurSolver(workers, system.matrix(), trial, args[1], args[2]);
      double shortest = SHORTEST_WARM_UP;
      for (Trial trial : files.keySet()) {
        Map<Trial, Timing> timings =
            switch (trial) {
              case REPEATED -> repeated(new RepeatedSolves(solvers, rightSides), quick, shortest);
              // It takes turns with the trial before it.
              case NO_NETWORK -> Map.of();
              default -> Map.of(trial, single(solvers, trial, rightSides, quick, shortest));
            };
        timings.forEach(
            (done, timing) -> Json.write(Objects.requireNonNull(files.get(done)), timing));
        shortest = SHORTEST_LATER_WARM_UP;
      }
    }
  }

  private static Timing single(
      Function<Trial, OurSolver> solvers,
      Trial trial,
      double[][] rightSides,
      boolean quick,
      double shortest) {
    double[][] columns = trial == Trial.MANY ? rightSides : Arrays.copyOf(rightSides, 1);
    try {
      OurSolver solver = solvers.apply(trial);
      Supplier<Timing> once = () -> solver.runOnce(columns);
      return quick ? Window.QUICK.measure(once) : warm(once, shortest);
    } catch (BadInputException refusal) {
      return Timing.refused(refusal);
    }
  }

  private static Map<Trial, Timing> repeated(
      RepeatedSolves solves, boolean quick, double shortest) {
    long start = System.nanoTime();
    for (boolean warm = quick; !warm; ) {
      Compilations window = Compilations.fromNow();
      do {
        solves.rehearse();
      } while (since(window.opened()) < Window.FULL.seconds());
      warm = since(start) > shortest + (window.areFew() ? 0 : LONGER_REHEARSAL);
    }
    return solves.measure(quick);
  }

  /** Window after window until the JVM is warm. The last one counts, not the best. */
  private static Timing warm(Supplier<Timing> once, double shortest) {
    long start = System.nanoTime();
    Timing timing = Window.FULL.measure(once);
    boolean warm = false;
    while (timing.converged() && !warm) {
      double before = timing.seconds();
      Compilations window = Compilations.fromNow();
      timing = Window.FULL.measure(once);
      boolean steady = window.areFew() && timing.seconds() > (1 - GAIN) * before;
      warm = since(start) > (steady ? shortest : LONGEST_WARM_UP);
    }
    return timing;
  }

  /** The compiler's work since some moment. */
  private record Compilations(long opened, long millisBefore) {
    static Compilations fromNow() {
      return new Compilations(System.nanoTime(), millis());
    }

    boolean areFew() {
      return (millis() - millisBefore) * 1e-3 < COMPILING * since(opened);
    }

    private static long millis() {
      return ManagementFactory.getCompilationMXBean().getTotalCompilationTime();
    }
  }
}
