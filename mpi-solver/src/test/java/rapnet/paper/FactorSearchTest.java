package rapnet.paper;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import rapnet.comm.SingleProcess;
import rapnet.gallery.Family;
import rapnet.solve.SolverOptions;
import rapnet.threads.Workers;

class FactorSearchTest {
  @Test
  void findsTheBestOfAllTenths() {
    Specimen specimen =
        new Specimen(new SingleProcess(), Workers.SERIAL, Family.GEOMETRIC_2D, 1500, 3);
    SolverOptions options = Contender.AGG.applyTo(Experiment.named("geometric2d").options(false));

    Measurement found = FactorSearch.run(List.of(specimen), options);

    for (Protocol protocol : List.of(Protocol.ALONE, Protocol.ALONE_RANDOM)) {
      int fewest =
          IntStream.rangeClosed(8, 22)
              .map(
                  tenths ->
                      specimen
                          .measure(options, Map.of(protocol, tenths / 10.0), 300)
                          .run(protocol)
                          .cost())
              .min()
              .orElseThrow();
      assertThat(found.run(protocol).cost()).isEqualTo(fewest);
      assertThat(found.run(protocol).factor()).isGreaterThan(1.2);
    }
  }

  @Test
  void neverLosesToNoFactorOverItsSamples() {
    List<Specimen> specimens =
        IntStream.of(1, 2, 3)
            .mapToObj(
                seed ->
                    new Specimen(
                        new SingleProcess(), Workers.SERIAL, Family.WATTS_STROGATZ, 1000, seed))
            .toList();
    SolverOptions options =
        Contender.AGG.applyTo(Experiment.named("watts-strogatz").options(false));

    Measurement found = FactorSearch.run(specimens, options);

    for (Protocol protocol : Protocol.values()) {
      int plain =
          specimens.stream()
              .mapToInt(
                  specimen ->
                      specimen.measure(options, Map.of(protocol, 1.0), 1000).run(protocol).cost())
              .sum();
      assertThat(found.run(protocol).cost()).isLessThanOrEqualTo(Math.ceilDiv(plain, 3));
    }
  }
}
