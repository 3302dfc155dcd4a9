package rapnet.app.paper;

import com.google.gson.Gson;
import com.google.gson.JsonParseException;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import rapnet.app.io.AtomicFile;
import rapnet.comm.Communicator;
import rapnet.comm.Gather;
import rapnet.comm.Together;
import rapnet.fault.BadInputException;

/** A file for each finished measurement, so that an interrupted study goes on where it stopped. */
final class ResultStore {
  private final Communicator comm;
  private final Path folder;
  private final PrintWriter log;
  private final Gson gson = new Gson();

  /** Collective. Only rank 0 touches the folder. */
  ResultStore(Communicator comm, Path folder, PrintWriter log) {
    this.comm = comm;
    this.folder = folder;
    this.log = log;
    Together.onFirstRank(
        comm,
        () -> {
          try {
            Files.createDirectories(folder);
          } catch (IOException failure) {
            throw new BadInputException("cannot make the directory " + folder, failure);
          }
        });
  }

  /** Collective. The stored measurement of that name, which is taken now if there is none. */
  Measurement get(String name, Supplier<Measurement> measure) {
    Path file = folder.resolve(name + ".json");
    String stored =
        Gather.everywhere(comm, Together.get(comm, () -> comm.rank() == 0 ? read(file) : ""));
    if (!stored.isEmpty()) {
      return parse(stored, file);
    }
    Measurement taken = measure.get();
    byte[] json = gson.toJson(taken).getBytes(StandardCharsets.UTF_8);
    Together.onFirstRank(comm, () -> AtomicFile.write(file, stream -> stream.write(json)));
    log.println(
        name
            + ": "
            + taken.runs().values().stream()
                .map(run -> run.converged() ? String.valueOf(run.iterations()) : "failed")
                .collect(Collectors.joining(", ")));
    return taken;
  }

  private Measurement parse(String json, Path file) {
    try {
      Measurement parsed = gson.fromJson(json, Measurement.class);
      if (parsed == null || parsed.runs() == null) {
        throw new JsonParseException("no runs");
      }
      return parsed;
    } catch (JsonParseException damaged) {
      throw new BadInputException(file + ": damaged; delete it to measure it again", damaged);
    }
  }

  private static String read(Path file) {
    try {
      return Files.exists(file) ? Files.readString(file) : "";
    } catch (IOException failure) {
      throw new BadInputException(file + ": cannot be read", failure);
    }
  }
}
