package rapnet.app.paper;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import rapnet.app.gallery.Family;
import rapnet.comm.SingleProcess;
import rapnet.config.Settings;
import rapnet.threads.Workers;

class FactorSearchTest {
  @Test
  void findsTheBestOfAllTenths() {
    SampleSystem system =
        new SampleSystem(new SingleProcess(), Workers.SERIAL, Family.GEOMETRIC_2D, 1500, 3);
    Settings options = ComparedMethod.AGG.applyTo(Experiment.named("geometric2d").options(false));

    Measurement found = FactorSearch.run(List.of(system), options);

    for (Protocol protocol : List.of(Protocol.ALONE, Protocol.ALONE_RANDOM)) {
      int fewest =
          IntStream.rangeClosed(8, 22)
              .map(
                  tenths ->
                      system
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
    List<SampleSystem> systems =
        IntStream.of(1, 2, 3)
            .mapToObj(
                seed ->
                    new SampleSystem(
                        new SingleProcess(), Workers.SERIAL, Family.WATTS_STROGATZ, 1000, seed))
            .toList();
    Settings options =
        ComparedMethod.AGG.applyTo(Experiment.named("watts-strogatz").options(false));

    Measurement found = FactorSearch.run(systems, options);

    for (Protocol protocol : Protocol.values()) {
      int plain =
          systems.stream()
              .mapToInt(
                  system ->
                      system.measure(options, Map.of(protocol, 1.0), 1000).run(protocol).cost())
              .sum();
      assertThat(found.run(protocol).cost()).isLessThanOrEqualTo(Math.ceilDiv(plain, 3));
    }
  }
}
