package rapnet.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import rapnet.app.paper.Experiment;

class ReproduceTest {
  @TempDir private Path folder;

  @Test
  void quickModeMakesEveryTableAndResumesOnOtherRanks() throws IOException {
    Path out = folder.resolve("out");
    Duration limit = Duration.ofMinutes(6);

    String first =
        Cluster.alone()
            .with("RAPNET_CACHE", folder.resolve("cache"))
            .within(limit)
            .rapnet("reproduce", "--quick", "-o", out)
            .cleanOutput();

    String tables = Files.readString(out.resolve("tables.md"));
    assertThat(first).contains(tables);
    assertThat(tables.lines().filter(line -> line.startsWith("## "))).hasSize(8);
    for (Experiment experiment : Experiment.ALL) {
      assertThat(tables).contains("| " + experiment.family() + ":2k | ");
      assertThat(out.resolve(experiment.family() + "-2k-gmres.svg"))
          .content()
          .containsPattern("<path d=\"M[^\"]*\" fill=\"none\"");
    }

    Files.delete(out.resolve("results/geometric2d-2000-seed1-agg.json"));
    String second =
        Cluster.of(Mode.MPI, 2)
            .within(limit)
            .rapnet("reproduce", "--quick", "-o", out)
            .cleanOutput();

    assertThat(second.lines().filter(line -> line.matches("[a-z].*-.*: (\\d|failed).*")))
        .singleElement()
        .asString()
        .startsWith("geometric2d-2000-seed1-agg: ");
    assertThat(second).contains(tables.substring(tables.indexOf("## Ablation")));
  }
}
