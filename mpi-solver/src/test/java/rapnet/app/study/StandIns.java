package rapnet.app.study;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import rapnet.app.gallery.Problem;
import rapnet.app.study.Placement.Via;
import rapnet.app.study.Workload.Scaling;

/** Studies whose launcher and scheduler are scripts, so that a test decides how each run ends. */
final class StandIns {
  /** Sets ranks, rows, and a function that writes a report: report CONVERGED SOLVE_SECONDS. */
  private static final String RUN_PRELUDE =
      """
      ranks=$2
      while [[ $1 != --report ]]; do shift; done
      file=$2 rows=${4#*:} number=${2%/*}; number=${number##*-run}
      echo "$ranks/$number" >>started
      report() {
        echo "{converged: $1, reason: 'why, then', ranks: $ranks, threads: 1, matrix: {rows: $rows},
          setupSeconds: 1, solveSeconds: $2, iterations: $((10 + ranks)), method: agg, comm: mpi,
          backend: cpu, fallbacks: []}" >"$file"
      }
      """;

  final Map<String, String> environment = new HashMap<>();
  final StringWriter out = new StringWriter();
  Scaling scaling = Scaling.STRONG;
  String problem = "poisson2d:100";
  Via via = Via.MPIRUN;
  List<String> options = List.of();
  Duration limit = Duration.ofMinutes(1);

  private final Path scratch;

  StandIns(Path scratch) {
    this.scratch = scratch;
    environment.put("PATH", scratch + ":" + System.getenv("PATH"));
  }

  void program(String name, String body) throws IOException {
    Path file = scratch.resolve(name);
    Files.writeString(file, "#!/usr/bin/env bash\ncd '" + scratch + "'\n" + body + "\n");
    Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("rwx------"));
  }

  void mpirun(String body) throws IOException {
    program("mpirun", RUN_PRELUDE + body);
  }

  Study study(int runs, Integer... ranks) {
    Path launcher = Path.of(System.getProperty("rapnet.root"), "launch-scripts", "rapnet");
    return new Study(
        new Workload(scaling, problem, Problem.parse(problem), Map.of(), options, 1),
        new Placement(
            via, List.of(), 1, false, false, limit, launcher, Optional.empty(), environment),
        scratch.resolve("study"),
        List.of(ranks),
        runs,
        new PrintWriter(out, true));
  }

  Study.Health complete(int runs, Integer... ranks) {
    Study study = study(runs, ranks);
    study.advance(false);
    return study.present();
  }

  List<String> lines(String file) throws IOException {
    return Files.readAllLines(scratch.resolve(file));
  }

  /** One column of a table of the study, up to the first that may hold a comma. */
  List<String> column(String table, String name) throws IOException {
    List<String> rows = lines("study/" + table);
    int index = List.of(rows.getFirst().split(",", -1)).indexOf(name);
    return rows.stream().skip(1).map(row -> row.split(",", -1)[index]).toList();
  }
}
