package rapnet.bench.peers;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import rapnet.sparse.CsrMatrix;
import rapnet.threads.Workers;

/** What the benchmark concludes from given figures. It needs no PETSc. */
class ScoringTest {
  @Test
  void meansUseTheFastestConvergedPeerAndNameOurFailures() {
    Map<String, Results.Row> systems = new TreeMap<>();
    systems.put("a", row(solved("ours", 0.125)));
    systems.put("b", row(solved("ours", 2)));
    systems.put("c", row(Timing.failed("ours", "wrong answer")));

    assertThat(Tables.of(new Results(false, systems, List.of())))
        .contains("| a | 9 | jacobi, RCM | 7 | 1000 | ours | 7 | 0.000 | 125 | 8.00 |")
        .contains("converged: **2.00** over 2.", "Slower on: b.", "not by us: c.")
        .contains("| Standard, one right-hand side | Fastest peer | **2.00** over 2 | 0.500 | c |");
  }

  @Test
  void eachGroupHasItsOwnMeanAndRoughSystemsFaceHypre() {
    Map<String, Results.Row> systems = new TreeMap<>();
    for (String family : List.of("poisson3d", "grains3d", "p2-triangles")) {
      List<Timing> peers =
          List.of(solved("gamg, RCM", family.length()), solved("hypre-hmis, RCM", 20));
      systems.put(family, row(family + ":9", true, peers, Map.of(Trial.AUTO, solved("ours", 1))));
    }

    assertThat(Tables.of(new Results(false, systems, List.of())))
        .contains("converged: **9.00** over 1. Generated: **9.00** over 1.")
        .contains("| Rough | hypre's best setting | **20.0** over 1 | 20.0 | none |")
        .contains("| Elements | Fastest peer | **12.0** over 1 | 12.0 | none |");
  }

  @Test
  void theNetworksGainIsAveragedOverMeshesAllGeneratedAndRealSystems() {
    Map<String, Results.Row> systems = new TreeMap<>();
    Map.of("pores:9", 2.0, "social-hub:9", 8.0, "file", 0.5)
        .forEach(
            (stamp, seconds) ->
                systems.put(
                    stamp,
                    row(
                        stamp,
                        stamp.contains(":"),
                        List.of(),
                        Map.of(
                            Trial.REPEATED,
                            solved("net", 1),
                            Trial.NO_NETWORK,
                            solved("formula", seconds)))));

    assertThat(Tables.of(new Results(false, systems, List.of())))
        .contains("| file | net | 7 | 0.000 | 1000 | formula | 7 | 0.000 | 500 | 0.500 |")
        .contains(
            "meshes: **2.00** over 1. All generated: **4.00** over 2. Real: **0.500** over 1.");
  }

  @Test
  void aPeerCountsByItsResidualAndItsMedian() {
    Timing repeated =
        PeerDriver.parse(
            "p", List.of("run 1 9 4 1e-9", "run 1 2 4 1e-9", "run 1 3 4 1e-9", "outcome cut off"));

    assertThat(repeated).isEqualTo(new Timing("p", Timing.CONVERGED, 4, 1e-9, 1, 3, 3));
    assertThat(PeerDriver.parse("p", List.of("run 1 2 4 2e-8", "outcome inaccurate")).converged())
        .isFalse();
    assertThat(PeerDriver.parse("p", List.of("loaded")).outcome()).isEqualTo("crashed");
  }

  @Test
  void aDirectedGraphBecomesAnUndirectedLaplacian(@TempDir Path folder) throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("g.mtx"),
            "%%MatrixMarket matrix coordinate pattern general\n3 3 3\n1 2\n2 1\n3 2\n");

    CsrMatrix laplacian = new Source.Stored("g", file, true).load(Workers.SERIAL).matrix().local();

    double[][] b = {{-9, -81, 90}};
    assertThat(Residuals.largest(laplacian, b, new double[][] {{1, 10, 100}})).isZero();
    assertThat(Residuals.largest(laplacian, b, new double[][] {{5, 5, 5}})).isOne();
    assertThat(Residuals.largest(laplacian, b, new double[][] {{1, 10, Double.NaN}}))
        .isGreaterThan(1);
  }

  private static Results.Row row(Timing ours) {
    List<Timing> peers =
        List.of(
            Timing.failed("gamg, RCM", "cut off"),
            solved("jacobi, as given", 3),
            solved("jacobi, RCM", 1));
    return row("poisson3d:9", true, peers, Map.of(Trial.AUTO, ours));
  }

  private static Results.Row row(
      String stamp, boolean generated, List<Timing> peers, Map<Trial, Timing> ours) {
    return new Results.Row(new Facts(stamp, generated, 9, 9, true, false), peers, List.of(), ours);
  }

  private static Timing solved(String method, double seconds) {
    return new Timing(method, Timing.CONVERGED, 7, 1e-9, 0, seconds, 2);
  }
}
