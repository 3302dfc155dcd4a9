package rapnet.bench.peers;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import rapnet.bench.peers.Peer.Variant;
import rapnet.bench.peers.PeerDriver.Limits;

/** Finds the fastest peers on one system, and wastes little time on those that cannot win. */
final class PeerRace {
  static final double MARGIN_FOR_ONE = 2;
  static final double MARGIN_FOR_MANY = 1.5;

  private static final double SHORTEST_LIMIT = 1;
  private static final Limits PATIENT = new Limits(600, 600);

  /** Until some peer has converged, whoever needs more seconds goes to the back of the queue. */
  private static final double PROVISIONAL = 5;

  /** On a large system, that limit is this many seconds for each entry. */
  private static final double PROVISIONAL_PER_ENTRY = 1e-6;

  /** A prediction for many right-hand sides this close to the best is put to the test too. */
  private static final double CLOSE = 1.1;

  private final PeerDriver driver;
  private final SystemFiles system;
  private final Consumer<Timing> progress;
  private final Map<Variant, Timing> timings = new LinkedHashMap<>();

  PeerRace(PeerDriver driver, SystemFiles system, Consumer<Timing> progress) {
    this.driver = driver;
    this.system = system;
    this.progress = progress;
  }

  /** Every peer in both orders, with one right-hand side. */
  List<Timing> withOne() throws IOException {
    List<Variant> postponed = new ArrayList<>();
    double provisional = Math.max(PROVISIONAL, PROVISIONAL_PER_ENTRY * system.facts().nonzeros());
    for (Peer peer : likeliestFirst()) {
      for (boolean rcm : new boolean[] {true, false}) {
        Variant variant = new Variant(peer, rcm, false);
        boolean first = ranked(Timing::seconds).isEmpty();
        if (isCutOff(time(variant, new Limits(provisional, provisional))) && first) {
          postponed.add(variant);
        }
      }
    }
    for (Variant variant : postponed) {
      time(variant, PATIENT);
    }
    if (system.facts().constantNullSpace()) {
      for (Variant variant : worthANullSpace()) {
        time(new Variant(variant.peer(), variant.rcm(), true), PATIENT);
      }
    }
    return List.copyOf(timings.values());
  }

  /** After {@link #withOne}: the best by prediction, a close second, and more if those fail. */
  List<Timing> withMany() throws IOException {
    List<Timing> many = new ArrayList<>();
    double best = Double.POSITIVE_INFINITY;
    int converged = 0;
    for (Map.Entry<Variant, Timing> entry : ranked(Timing::predictedForMany)) {
      double predicted = entry.getValue().predictedForMany();
      if (converged == 2 || predicted > CLOSE * best) {
        break;
      }
      double limit = Math.max(PATIENT.many(), MARGIN_FOR_ONE * predicted);
      Timing timing =
          driver.run(system, entry.getKey(), SystemFiles.MANY, new Limits(limit, limit));
      progress.accept(timing);
      many.add(timing);
      if (timing.converged()) {
        converged++;
        best = Math.min(best, predicted);
      }
    }
    return many;
  }

  /** An early leader cuts the others off soon, so the surest setting goes first. */
  private List<Peer> likeliestFirst() {
    Peer surest =
        switch (system.facts().group()) {
          case ROUGH -> Peer.HYPRE_HMIS;
          case FLOW -> Peer.HYPRE_DEFAULT;
          default -> Peer.HYPRE_AGGRESSIVE;
        };
    return Stream.of(Peer.values()).sorted(Comparator.comparing(peer -> peer != surest)).toList();
  }

  /** The leader, which it may help, and those whose iteration failed or dragged without it. */
  private List<Variant> worthANullSpace() {
    List<Variant> variants = new ArrayList<>();
    ranked(Timing::seconds).stream().limit(1).forEach(leader -> variants.add(leader.getKey()));
    timings.forEach(
        (variant, timing) -> {
          boolean iterated = timing.runs() > 0 || timing.outcome().equals(PeerDriver.CUT_OFF);
          // Jacobi is slow for want of a coarse level, and has none that could be singular.
          if (!timing.converged() && iterated && variant.peer() != Peer.JACOBI) {
            variants.add(variant);
          }
        });
    return variants;
  }

  private Timing time(Variant variant, Limits withoutLeader) throws IOException {
    Limits limits = withoutLeader;
    if (variant.peer() == Peer.HYPRE_HMIS && Suite.MODELLED.contains(system.name())) {
      limits = PATIENT;
    } else if (!ranked(Timing::seconds).isEmpty()) {
      limits =
          new Limits(
              limit(MARGIN_FOR_ONE, Timing::seconds),
              system.facts().group().hasLoads()
                  ? 0
                  : limit(MARGIN_FOR_MANY, Timing::predictedForMany));
    }
    Timing timing = driver.run(system, variant, 1, limits);
    timings.put(variant, timing);
    progress.accept(timing);
    return timing;
  }

  private double limit(double margin, ToDoubleFunction<Timing> seconds) {
    return Math.max(
        SHORTEST_LIMIT, margin * seconds.applyAsDouble(ranked(seconds).getFirst().getValue()));
  }

  private List<Map.Entry<Variant, Timing>> ranked(ToDoubleFunction<Timing> seconds) {
    return timings.entrySet().stream()
        .filter(entry -> entry.getValue().converged())
        .filter(entry -> system.facts().group().admits(entry.getKey().label()))
        .sorted(Map.Entry.comparingByValue(Comparator.comparingDouble(seconds)))
        .toList();
  }

  private static boolean isCutOff(Timing timing) {
    return timing.outcome().startsWith(PeerDriver.CUT_OFF);
  }
}
