package rapnet.app.cli;

import com.google.gson.Gson;
import com.google.gson.GsonBuilder;
import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import rapnet.app.io.AtomicFile;
import rapnet.comm.Communicator;
import rapnet.comm.Together;

/** The JSON file that rank 0 writes for scripts. */
final class ReportFile {
  private ReportFile() {}

  /** Collective. */
  static void checkWritable(Communicator comm, Path path) {
    Together.onFirstRank(comm, () -> AtomicFile.checkWritable(path));
  }

  /** Collective. */
  static void write(Communicator comm, Path path, JsonObject report) {
    Gson gson =
        new GsonBuilder().setPrettyPrinting().serializeNulls().disableHtmlEscaping().create();
    byte[] text = (gson.toJson(report) + "\n").getBytes(StandardCharsets.UTF_8);
    Together.onFirstRank(comm, () -> AtomicFile.write(path, stream -> stream.write(text)));
  }

  /** JSON has no NaN or infinity; they become null. */
  static @Nullable Double number(double value) {
    return Double.isFinite(value) ? value : null;
  }

  static JsonArray texts(List<String> lines) {
    JsonArray array = new JsonArray();
    lines.forEach(array::add);
    return array;
  }
}
