package rapnet.app.study;

import java.nio.file.Path;
import java.util.Comparator;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * One job of a study, and the files that it leaves. The runs with the same ranks are numbered from
 * 1.
 */
record Run(Path study, int ranks, int number) {
  /** The status of a run that was ended at its time limit; timeout(1) uses the same. */
  static final int TIMED_OUT = 124;

  static final String FOLDER = "runs";
  static final Comparator<Run> BY_SIZE =
      Comparator.comparingInt(Run::ranks).thenComparingInt(Run::number);

  private static final Pattern NAME =
      Pattern.compile("ranks([1-9][0-9]{0,8})-run([1-9][0-9]{0,8})");

  static Optional<Run> named(Path study, String name) {
    Matcher parts = NAME.matcher(name);
    return parts.matches()
        ? Optional.of(
            new Run(study, Integer.parseInt(parts.group(1)), Integer.parseInt(parts.group(2))))
        : Optional.empty();
  }

  String name() {
    return "ranks" + ranks + "-run" + number;
  }

  Path directory() {
    return study.resolve(FOLDER).resolve(name());
  }

  Path report() {
    return directory().resolve("report.json");
  }

  Path script() {
    return directory().resolve("job.sh");
  }

  Path log() {
    return directory().resolve("output.log");
  }

  /** Holds the exit status, and appears when the run is over. */
  Path status() {
    return directory().resolve("status");
  }

  /** Holds the scheduler's answer, and appears when it has accepted the job. */
  Path receipt() {
    return directory().resolve("submitted");
  }
}
