package rapnet.app.study;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParseException;
import com.google.gson.JsonParser;
import java.util.Optional;

/** The part of a solve's report that a study uses. */
record Measurement(
    boolean converged,
    String reason,
    int ranks,
    int threads,
    long rows,
    double setupSeconds,
    double solveSeconds,
    int iterations,
    String method,
    String comm,
    String backend,
    int fallbacks) {

  /** Empty if the text is no whole report. */
  static Optional<Measurement> parse(String text) {
    try {
      JsonObject report = JsonParser.parseString(text).getAsJsonObject();
      return Optional.of(
          new Measurement(
              field(report, "converged").getAsBoolean(),
              field(report, "reason").getAsString(),
              field(report, "ranks").getAsInt(),
              field(report, "threads").getAsInt(),
              field(field(report, "matrix").getAsJsonObject(), "rows").getAsLong(),
              field(report, "setupSeconds").getAsDouble(),
              field(report, "solveSeconds").getAsDouble(),
              field(report, "iterations").getAsInt(),
              field(report, "method").getAsString(),
              field(report, "comm").getAsString(),
              field(report, "backend").getAsString(),
              field(report, "fallbacks").getAsJsonArray().size()));
    } catch (JsonParseException
        | IllegalStateException
        | UnsupportedOperationException
        | NumberFormatException damaged) {
      return Optional.empty();
    }
  }

  double seconds() {
    return setupSeconds + solveSeconds;
  }

  /**
   * The seconds of all ranks for each row. Perfect scaling, strong or weak, keeps this constant.
   */
  double cost() {
    return seconds() * ranks / rows;
  }

  private static JsonElement field(JsonObject object, String name) {
    JsonElement value = object.get(name);
    if (value == null) {
      throw new JsonParseException("no " + name);
    }
    return value;
  }
}
