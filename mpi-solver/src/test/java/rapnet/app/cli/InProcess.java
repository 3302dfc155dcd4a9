package rapnet.app.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import rapnet.comm.ThreadRanks;

/** Runs command lines on ranks that are threads. A tilde stands for the directory. */
public record InProcess(Path directory, StringWriter out, StringWriter err) {
  public InProcess(Path directory) {
    this(directory, new StringWriter(), new StringWriter());
  }

  /** The status of all ranks. */
  public int run(int ranks, String commandLine) {
    String[] args =
        Stream.of((commandLine + " --threads 1").split(" "))
            .map(word -> word.replace("~", directory + "/"))
            .toArray(String[]::new);
    List<Integer> statuses =
        ThreadRanks.call(
            ranks, comm -> Main.run(comm, new PrintWriter(out), new PrintWriter(err), args));
    assertThat(statuses).containsOnly(statuses.getFirst());
    return statuses.getFirst();
  }

  /** The report of a command that must succeed. */
  public JsonObject report(int ranks, String commandLine) throws IOException {
    assertThat(run(ranks, commandLine + " --report ~report.json")).as("%s%s", out, err).isZero();
    return report();
  }

  public JsonObject report() throws IOException {
    return JsonParser.parseString(Files.readString(directory.resolve("report.json")))
        .getAsJsonObject();
  }
}
