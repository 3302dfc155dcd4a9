package rapnet.app.cli;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import java.io.PrintWriter;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import rapnet.profile.Count;
import rapnet.profile.ProfileLine;

/** A profile, as a table for people and as JSON for scripts. */
record ProfileView(List<ProfileLine> lines) {
  private static final String ROW = "%-7s %-16s %5s %8s %9s %7s %7s %12s %16s %11s%n";

  void print(PrintWriter out) {
    out.println();
    out.printf(
        ROW,
        "stage",
        "phase",
        "level",
        "calls",
        "seconds",
        "max/min",
        "waiting",
        "messages",
        "bytes",
        "collectives");
    for (ProfileLine line : lines) {
      boolean alone = lines.stream().filter(other -> other.stage() == line.stage()).count() == 2;
      if (!alone || line.phase() == null) {
        print(out, line);
      }
    }
    out.println(
        "Seconds and collectives are the busiest rank's; messages and bytes are all ranks'.");
  }

  JsonArray toJson() {
    JsonArray array = new JsonArray();
    for (ProfileLine line : lines) {
      JsonObject json = new JsonObject();
      json.addProperty("stage", line.stage().label());
      json.addProperty("phase", line.label());
      json.addProperty("level", line.level());
      json.addProperty("calls", line.phase() == null ? null : line.get(Count.CALLS).max());
      json.addProperty("maxSeconds", line.get(Count.NANOSECONDS).max() * 1e-9);
      json.addProperty("minSeconds", line.get(Count.NANOSECONDS).min() * 1e-9);
      json.addProperty("waitingShare", waitingShare(line));
      json.addProperty("messages", line.get(Count.MESSAGES).sum());
      json.addProperty("maxMessages", line.get(Count.MESSAGES).max());
      json.addProperty("bytes", line.get(Count.BYTES).sum());
      json.addProperty("maxBytes", line.get(Count.BYTES).max());
      json.addProperty("collectives", line.get(Count.COLLECTIVES).max());
      array.add(json);
    }
    return array;
  }

  private static void print(PrintWriter out, ProfileLine line) {
    ProfileLine.Spread time = line.get(Count.NANOSECONDS);
    out.printf(
        ROW,
        line.stage().label(),
        line.label(),
        Objects.toString(line.level(), ""),
        line.phase() == null ? "" : whole(line.get(Count.CALLS).max()),
        String.format(Locale.ROOT, "%.4f", time.max() * 1e-9),
        time.min() == 0
            ? "-"
            : String.format(Locale.ROOT, "%.1f", (double) time.max() / time.min()),
        Math.round(100 * waitingShare(line)) + "%",
        whole(line.get(Count.MESSAGES).sum()),
        whole(line.get(Count.BYTES).sum()),
        whole(line.get(Count.COLLECTIVES).max()));
  }

  private static double waitingShare(ProfileLine line) {
    return (double) line.get(Count.WAITING_NANOSECONDS).sum()
        / Math.max(1, line.get(Count.NANOSECONDS).sum());
  }

  private static String whole(long number) {
    return String.format(Locale.ROOT, "%,d", number);
  }
}
