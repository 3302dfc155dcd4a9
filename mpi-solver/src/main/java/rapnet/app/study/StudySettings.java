package rapnet.app.study;

import com.google.gson.Gson;
import com.google.gson.GsonBuilder;
import com.google.gson.JsonParseException;
import com.google.gson.reflect.TypeToken;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import java.util.zip.CRC32C;
import java.util.zip.CheckedInputStream;
import rapnet.fault.BadInputException;

/**
 * The settings that must be equal for two runs to belong in one plot. The names are those of
 * settings.json.
 */
record StudySettings(Map<String, String> values) {
  private static final String OF_SERIES = "the matrix for --ranks ";
  private static final Gson GSON =
      new GsonBuilder().setPrettyPrinting().disableHtmlEscaping().create();

  static StudySettings of(Workload workload, Placement placement) {
    Map<String, String> values = new LinkedHashMap<>();
    values.put("scaling", workload.scaling().name().toLowerCase(Locale.ROOT));
    values.put("--problem", Objects.toString(workload.problem(), ""));
    values.put("solve options", Shell.line(workload.options()));
    values.put("--via", placement.via().label());
    values.put("--launch-options", Shell.line(placement.options()));
    values.put("--gpu", String.valueOf(placement.gpu()));
    values.put("--share-nodes", String.valueOf(placement.shareNodes()));
    values.put("--template", placement.template().map(StudySettings::checksum).orElse(""));
    values.put("RAPNET_JAVA_OPTS", placement.environment().getOrDefault("RAPNET_JAVA_OPTS", ""));
    values.put(
        "version",
        Objects.toString(StudySettings.class.getPackage().getImplementationVersion(), ""));
    // The matrix, a model or a partition may have changed under its old name.
    workload.options().stream()
        .map(word -> word.replaceFirst("^--[\\w-]+=", ""))
        .filter(word -> new File(word).isFile())
        .forEach(file -> values.put("the content of " + file, checksum(Path.of(file))));
    new TreeMap<>(workload.series())
        .forEach((ranks, file) -> values.put(OF_SERIES + ranks, checksum(file)));
    return new StudySettings(values);
  }

  static Optional<StudySettings> read(Path file) {
    try {
      return TextFiles.read(file)
          .map(text -> GSON.fromJson(text, new TypeToken<Map<String, String>>() {}))
          .map(StudySettings::new);
    } catch (JsonParseException damaged) {
      throw new BadInputException(file + " is not a study's settings: choose another -o", damaged);
    }
  }

  void write(Path file) {
    TextFiles.write(file, GSON.toJson(values) + "\n");
  }

  /** The first difference in words, if there is one. A series of matrices may grow. */
  Optional<String> changeFrom(StudySettings earlier) {
    return Stream.concat(values.keySet().stream(), earlier.values.keySet().stream())
        .filter(name -> !name.startsWith(OF_SERIES) || earlier.values.containsKey(name))
        .filter(name -> !get(name).equals(earlier.get(name)))
        .findFirst()
        .map(name -> "%s: '%s' then, '%s' now".formatted(name, earlier.get(name), get(name)));
  }

  private String get(String name) {
    return Objects.toString(values.get(name), "");
  }

  private static String checksum(Path file) {
    CRC32C sum = new CRC32C();
    try (InputStream in = new CheckedInputStream(Files.newInputStream(file), sum)) {
      long bytes = in.transferTo(OutputStream.nullOutputStream());
      return bytes + " bytes, checksum " + Long.toHexString(sum.getValue());
    } catch (IOException failure) {
      throw new BadInputException("cannot read " + file + ": " + failure, failure);
    }
  }
}
