package rapnet.app.paper;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import rapnet.app.gallery.Family;
import rapnet.comm.Communicator;
import rapnet.config.Settings;
import rapnet.threads.Workers;

/** Measures methods on samples of a family. Sample s is {@code solve --seed s}, from 1. */
record FamilyStudy(Communicator comm, Workers workers, ResultStore store, int samples) {
  private static final List<Long> TUNING_SEEDS = List.of(0L, -1L, -2L);

  /** Collective. */
  Row measure(Experiment experiment, Experiment.Size size, List<ComparedMethod> methods) {
    List<Protocol> protocols = List.of(Protocol.values());
    String prefix = experiment.family() + "-" + size.rows() + "-";
    Map<Protocol, Double> plain = new EnumMap<>(Protocol.class);
    protocols.forEach(protocol -> plain.put(protocol, 1.0));
    Map<Protocol, Double> tuned = new EnumMap<>(Protocol.class);
    if (methods.contains(ComparedMethod.TUNED)) {
      Measurement search = tune(experiment);
      protocols.forEach(protocol -> tuned.put(protocol, search.run(protocol).factor()));
    }
    List<Row.Column> columns =
        methods.stream()
            .map(compared -> new Row.Column(compared.title(), new ArrayList<>()))
            .toList();
    for (int sample = 1; sample <= samples; sample++) {
      long seed = sample;
      // Generated only if some measurement on it is missing.
      Map<Long, SampleSystem> generated = new HashMap<>();
      for (int i = 0; i < columns.size(); i++) {
        ComparedMethod compared = methods.get(i);
        Settings options = compared.applyTo(experiment.options(compared.model().isPresent()));
        Map<Protocol, Double> factors = compared.equals(ComparedMethod.TUNED) ? tuned : plain;
        Supplier<Measurement> take =
            () ->
                generated
                    .computeIfAbsent(seed, _ -> generate(experiment, size, seed))
                    .measure(options, factors, Protocol.MOST_ITERATIONS);
        columns
            .get(i)
            .samples()
            .add(store.get(prefix + "seed" + seed + "-" + compared.key(), take));
      }
    }
    return new Row(experiment.family(), size, columns);
  }

  /** Tunes on the smallest size, since a model is also chosen on smaller systems than it solves. */
  private Measurement tune(Experiment experiment) {
    Experiment.Size size = experiment.sizes().getFirst();
    return store.get(
        experiment.family() + "-" + size.rows() + "-factors",
        () ->
            FactorSearch.run(
                TUNING_SEEDS.stream().map(seed -> generate(experiment, size, seed)).toList(),
                ComparedMethod.AGG.applyTo(experiment.options(false))));
  }

  private SampleSystem generate(Experiment experiment, Experiment.Size size, long seed) {
    return new SampleSystem(comm, workers, Family.named(experiment.family()), size.rows(), seed);
  }
}
