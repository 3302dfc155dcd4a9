package rapnet.bench.peers;

import com.google.gson.Gson;
import com.google.gson.GsonBuilder;
import com.google.gson.JsonParseException;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import rapnet.app.io.AtomicFile;
import rapnet.fault.BadInputException;

/** Records to and from files. */
final class Json {
  private static final Gson GSON =
      new GsonBuilder().setPrettyPrinting().disableHtmlEscaping().create();

  private Json() {}

  static <T> T read(Path file, Class<T> type) throws IOException {
    try {
      T value = GSON.fromJson(Files.readString(file), type);
      if (value == null) {
        throw new BadInputException(file + ": it is empty; delete it to start again");
      }
      return value;
    } catch (JsonParseException damaged) {
      throw new BadInputException(file + ": it is damaged; delete it to start again", damaged);
    }
  }

  static void write(Path file, Object value) {
    writeText(file, GSON.toJson(value) + "\n");
  }

  static void writeText(Path file, String text) {
    AtomicFile.write(file, out -> out.write(text.getBytes(StandardCharsets.UTF_8)));
  }
}
