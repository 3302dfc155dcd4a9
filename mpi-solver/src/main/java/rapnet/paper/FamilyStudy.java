package rapnet.paper;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import rapnet.comm.Communicator;
import rapnet.gallery.Family;
import rapnet.solve.SolverOptions;
import rapnet.threads.Workers;

/** Measures contenders on samples of a family. Sample s is {@code solve --seed s}, from 1. */
record FamilyStudy(Communicator comm, Workers workers, ResultStore store, int samples) {
  private static final List<Long> TUNING_SEEDS = List.of(0L, -1L, -2L);

  /** Collective. */
  Row measure(Experiment experiment, Experiment.Size size, List<Contender> contenders) {
    List<Protocol> protocols = List.of(Protocol.values());
    String prefix = experiment.family() + "-" + size.rows() + "-";
    Map<Protocol, Double> plain = new EnumMap<>(Protocol.class);
    protocols.forEach(protocol -> plain.put(protocol, 1.0));
    Map<Protocol, Double> tuned = new EnumMap<>(Protocol.class);
    if (contenders.contains(Contender.TUNED)) {
      Measurement search = tune(experiment);
      protocols.forEach(protocol -> tuned.put(protocol, search.run(protocol).factor()));
    }
    List<Row.Column> columns =
        contenders.stream()
            .map(contender -> new Row.Column(contender.title(), new ArrayList<>()))
            .toList();
    for (int sample = 1; sample <= samples; sample++) {
      long seed = sample;
      // Generated only if some measurement on it is missing.
      Map<Long, Specimen> generated = new HashMap<>();
      for (int i = 0; i < columns.size(); i++) {
        Contender contender = contenders.get(i);
        SolverOptions options =
            contender.applyTo(experiment.options(contender.model().isPresent()));
        Map<Protocol, Double> factors = contender.equals(Contender.TUNED) ? tuned : plain;
        Supplier<Measurement> take =
            () ->
                generated
                    .computeIfAbsent(seed, _ -> specimen(experiment, size, seed))
                    .measure(options, factors, Protocol.MOST_ITERATIONS);
        columns
            .get(i)
            .samples()
            .add(store.get(prefix + "seed" + seed + "-" + contender.key(), take));
      }
    }
    return new Row(experiment.family(), size, columns);
  }

  /** At the smallest size, as a model too is chosen on smaller systems than it meets. */
  private Measurement tune(Experiment experiment) {
    Experiment.Size size = experiment.sizes().getFirst();
    return store.get(
        experiment.family() + "-" + size.rows() + "-factors",
        () ->
            FactorSearch.run(
                TUNING_SEEDS.stream().map(seed -> specimen(experiment, size, seed)).toList(),
                Contender.AGG.applyTo(experiment.options(false))));
  }

  private Specimen specimen(Experiment experiment, Experiment.Size size, long seed) {
    return new Specimen(comm, workers, Family.named(experiment.family()), size.rows(), seed);
  }
}
