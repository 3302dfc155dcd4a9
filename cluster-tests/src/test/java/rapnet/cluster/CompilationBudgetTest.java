package rapnet.cluster;

import static java.util.stream.Collectors.counting;
import static java.util.stream.Collectors.groupingBy;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import jdk.jfr.consumer.RecordedEvent;
import jdk.jfr.consumer.RecordingFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The list of methods that a rank with one core lets the optimising compiler have. */
class CompilationBudgetTest {
  private static final String LIST =
      "source launch-scripts/lib/compilation.sh;"
          + " printf 'rapnet.%s\\n' \"${kernels[@]}\" \"${hot_methods[@]}\"";

  @Test
  void everyClassThatComputesOnVectorsIsListed() throws IOException {
    List<String> kernels = new ArrayList<>();
    for (String module : List.of("partitioning", "tornado-gnn", "mpi-solver")) {
      Path top = Cluster.ROOT.resolve(module + "/src/main/java");
      try (Stream<Path> files = Files.walk(top)) {
        for (Path file : files.filter(Files::isRegularFile).toList()) {
          if (Files.readString(file).matches("(?s).*Vector\\.from(Array|MemorySegment)\\(.*")) {
            kernels.add(top.relativize(file).toString().replace(".java", "").replace('/', '.'));
          }
        }
      }
    }
    assertThat(kernels).isNotEmpty().allMatch(listed("::.*"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"poisson3d:200k --repeat 10", "geometric2d:100k --rhs random:128"})
  void noMethodOffTheListHasALargeShareOfTheWork(String job, @TempDir Path folder)
      throws IOException {
    Path recording = folder.resolve("job.jfr");
    Finished finished =
        onOneCore("-XX:StartFlightRecording:settings=profile,filename=" + recording)
            .rapnet((Object[]) ("solve --backend cpu --problem " + job).split(" "));
    assertThat(finished.status()).as("%s", finished).isZero();
    List<String> samples =
        RecordingFile.readAllEvents(recording).stream()
            .filter(event -> event.getEventType().getName().equals("jdk.ExecutionSample"))
            .flatMap(CompilationBudgetTest::innermostOfOurs)
            .toList();
    Map<String, Long> counts = samples.stream().collect(groupingBy(name -> name, counting()));
    assertThat(counts.keySet())
        .anyMatch(method -> method.contains("FloatProducts::"))
        .filteredOn(method -> 6 * counts.get(method) > samples.size())
        .allMatch(listed(""));
  }

  @Test
  void onOneCoreTheKernelsAreOptimisedAndTheRestOfTheSetUpIsNot() {
    List<String> optimiser =
        onOneCore("-XX:+PrintCompilation -XX:+DisplayVMOutputToStdout -XX:-DisplayVMOutputToStderr")
            .rapnet("solve", "--problem", "poisson3d:200k", "--backend", "cpu")
            .stdout()
            .lines()
            .filter(line -> line.matches(".* 4 +rapnet\\..*"))
            .toList();
    assertThat(optimiser)
        .anyMatch(line -> line.contains("FloatProducts::byVectors"))
        .noneMatch(line -> line.contains("FloatProducts::") && line.contains("SKIPPED"))
        .anyMatch(line -> line.contains("precond.amg.") && line.contains("SKIPPED"));
  }

  @Test
  void theSolversClassesComeFromTheCache() {
    assertThat(
            onOneCore("-Xlog:class+load:stdout")
                .rapnet("solve", "--problem", "poisson2d:1k", "--backend", "cpu")
                .cleanOutput())
        .contains("rapnet.solve.Session source: shared objects file");
  }

  private static Cluster onOneCore(String options) {
    return Cluster.alone().with("RAPNET_CORES", "1").with("RAPNET_JAVA_OPTS", options);
  }

  /** Matches names against the list, without the part of each entry that matches {@code cut}. */
  private static Predicate<String> listed(String cut) {
    String list = Cluster.alone().program("bash", "-c", LIST).cleanOutput().strip();
    return Pattern.compile(list.replaceAll(cut, "").replace("*", ".*").replace('\n', '|'))
        .asMatchPredicate();
  }

  private static Stream<String> innermostOfOurs(RecordedEvent sample) {
    return sample.getStackTrace().getFrames().stream()
        .map(frame -> frame.getMethod().getType().getName() + "::" + frame.getMethod().getName())
        .filter(method -> method.startsWith("rapnet."))
        .limit(1);
  }
}
