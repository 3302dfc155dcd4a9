package rapnet.bench.peers;

import static rapnet.bench.peers.Cells.number;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;
import rapnet.fault.EnvironmentException;

/** Races two ranks of ours as users start them: fresh under mpirun, and inside PETSc. */
record AsUsed(PeerDriver driver, OurRuns ours, PrintWriter out) {
  static final List<String> FRESH =
      List.of(
          "geometric2d:1m", "geometric3d:256k", "poisson3d:1m", "geometric2d:4m", "poisson3d:4m");
  static final List<String> IN_PETSC =
      List.of("poisson2d:500k", "anisotropic3d:227k", "grains3d:512k");

  private static final PeerDriver.Limits PATIENT = new PeerDriver.Limits(600, 600);

  /** The seconds that the plug-in repeats for, so that its median run is a warm one. */
  private static final Window WARM = new Window(12, 600);

  void fresh(List<SystemFiles> systems) throws IOException {
    header("Fresh under mpirun | Fastest peer | Its ms | Our ms | Speed-up", systems);
    List<Double> gains = new ArrayList<>();
    for (SystemFiles system : systems) {
      Timing peer = best(new PeerRace(driver, system, _ -> {}).withOne(), Timing::seconds);
      Timing own = best(List.of(ours.freshOnRanks(system)), Timing::seconds);
      line(system.name(), peer.method(), compare(peer, own, Timing::seconds, gains));
    }
    mean("set-up and solve", gains);
  }

  /** Each figure of hypre's is that of its best setting and order for that figure. */
  void inPetsc(List<SystemFiles> systems, Path plugIn) throws IOException {
    header(
        "Warm in PETSc | Options | hypre's solve, ms | Ours | Speed-up"
            + " | hypre's set-up and solve, ms | Ours | Speed-up",
        systems);
    List<List<Timing>> hypre = new ArrayList<>();
    for (SystemFiles system : systems) {
      hypre.add(hypre(system));
    }
    for (String options : List.of("", " -pc_rapnet_expected_solves 1")) {
      List<Double> solves = new ArrayList<>();
      List<Double> wholes = new ArrayList<>();
      for (int i = 0; i < systems.size(); i++) {
        String words = "-pc_type rapnet" + options;
        Timing own =
            best(List.of(driver.run(systems.get(i), plugIn, words, WARM)), Timing::seconds);
        line(
            systems.get(i).name(),
            words,
            compare(best(hypre.get(i), Timing::solveSeconds), own, Timing::solveSeconds, solves),
            compare(best(hypre.get(i), Timing::seconds), own, Timing::seconds, wholes));
      }
      mean("solve", solves);
      mean("set-up and solve", wholes);
    }
  }

  private List<Timing> hypre(SystemFiles system) throws IOException {
    List<Timing> runs = new ArrayList<>();
    for (Peer peer : List.of(Peer.HYPRE_AGGRESSIVE, Peer.HYPRE_HMIS, Peer.HYPRE_DEFAULT)) {
      for (boolean rcm : new boolean[] {true, false}) {
        runs.add(driver.run(system, new Peer.Variant(peer, rcm, false), 1, PATIENT));
      }
    }
    return runs;
  }

  private static Timing best(List<Timing> runs, ToDoubleFunction<Timing> time) {
    return runs.stream()
        .filter(Timing::converged)
        .min(Comparator.comparingDouble(time))
        .orElseThrow(
            () -> new EnvironmentException("none converged of " + runs + "; see the logs"));
  }

  /** Three cells. The speed-up is also added to {@code gains}. */
  private static String compare(
      Timing peer, Timing own, ToDoubleFunction<Timing> time, List<Double> gains) {
    double theirs = time.applyAsDouble(peer);
    double mine = time.applyAsDouble(own);
    gains.add(theirs / mine);
    return String.join(" | ", number(1e3 * theirs), number(1e3 * mine), number(theirs / mine));
  }

  private void header(String titles, List<SystemFiles> systems) {
    if (!systems.isEmpty()) {
      out.printf("%n| %s |%n%s|%n", titles, "|---".repeat(titles.split("\\|", -1).length));
    }
  }

  private void mean(String of, List<Double> gains) {
    Cells.geometricMean(gains.stream().mapToDouble(Double::doubleValue))
        .ifPresent(mean -> line("Geometric mean", of, number(mean)));
  }

  private void line(String... cells) {
    out.println("| " + String.join(" | ", cells) + " |");
  }
}
