package rapnet.app.cli;

import static rapnet.config.Settings.BACKEND;
import static rapnet.config.Settings.FAMILY;
import static rapnet.config.Settings.MODEL;
import static rapnet.config.Settings.PARTITION;

import com.google.gson.JsonObject;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import rapnet.app.io.AtomicFile;
import rapnet.app.io.MatrixFile;
import rapnet.app.io.VectorFiles;
import rapnet.comm.Communicator;
import rapnet.comm.Together;
import rapnet.config.BackendChoice;
import rapnet.config.ModelChoice;
import rapnet.config.Settings;
import rapnet.dist.DistributedMatrix;
import rapnet.fault.BadInputException;
import rapnet.krylov.Monitor;
import rapnet.profile.Phase;
import rapnet.profile.Profile;
import rapnet.solve.StopRule;

/**
 * What {@code solve} and {@code eigs} share beside their settings: a run's files, and its rounds.
 */
final class RunOptions {
  private static final int ENTRIES_WORTH_COLLECTING = 1_000_000;

  @Option(names = "--guess", paramLabel = "FILE", description = "Start from its columns.")
  private @Nullable Path guess;

  @Option(
      names = {"-o", "--output"},
      paramLabel = "FILE",
      description =
          "Write the vectors that were found: .mtx, .mtx.gz, .npy, .csv or .petsc (PETSc binary).")
  private @Nullable Path output;

  @Option(names = "--report", paramLabel = "FILE", description = "Write the outcome as JSON.")
  private @Nullable Path report;

  @Option(names = "--monitor", description = "Print the estimated residual after each iteration.")
  private boolean monitored;

  @Option(
      names = "--plot",
      paramLabel = "FILE.svg",
      description = "Draw the residuals against the iterations.")
  private @Nullable Path plot;

  @Option(
      names = "--repeat",
      paramLabel = "N",
      description = "Set up and solve N times from scratch; report the last.")
  private int repeat = 1;

  /**
   * Collective. Completes the settings as a command does, and checks them and the names of the
   * outputs before the work, so that a slip does not waste it. Only the guess may be overwritten.
   */
  Settings check(
      Communicator comm, Settings given, MatrixInput input, @Nullable Path... otherInputs) {
    if (repeat < 1) {
      throw new BadInputException("--repeat must be at least 1, not " + repeat);
    }
    Settings settings = given.withDefault(BACKEND, BackendChoice.AUTO).resolved(comm);
    List<@Nullable Path> used = new ArrayList<>();
    Collections.addAll(used, otherInputs);
    used.add(input.file());
    used.add(settings.given(MODEL).flatMap(ModelChoice::file).orElse(null));
    used.add(settings.get(PARTITION).file().orElse(null));
    Overwrites.refuse(comm, output, used.toArray(Path[]::new));
    Collections.addAll(used, guess, output);
    Overwrites.refuse(comm, report, used.toArray(Path[]::new));
    used.add(report);
    Overwrites.refuse(comm, plot, used.toArray(Path[]::new));
    if (plot != null) {
      String name = String.valueOf(plot.getFileName()).toLowerCase(Locale.ROOT);
      if (name.contains(".") && !name.endsWith(".svg")) {
        throw new BadInputException(plot + ": --plot writes SVG, so the name should end in .svg");
      }
      ReportFile.checkWritable(comm, plot);
    }
    Optional.ofNullable(output).ifPresent(file -> VectorFiles.checkWritable(comm, file));
    Optional.ofNullable(report).ifPresent(file -> ReportFile.checkWritable(comm, file));
    String family = input.family();
    return family == null ? settings : settings.with(FAMILY, family);
  }

  Optional<Path> guess() {
    return Optional.ofNullable(guess);
  }

  boolean plots() {
    return plot != null;
  }

  /**
   * Collective. Runs all rounds, and returns the last, which alone is monitored.
   *
   * @param noun what the monitor calls a column
   * @param listener also hears the last round
   */
  <T> T lastRound(
      Job job,
      DistributedMatrix matrix,
      StopRule rule,
      String noun,
      int columns,
      Optional<Monitor> listener,
      Function<StopRule, T> round) {
    UnaryOperator<StopRule> gauged =
        own -> job.status().isOn() ? own.gaugedBy(new Gauge(job.status(), rule, columns)) : own;
    for (int done = 1;
        done < repeat && !job.comm().any(rule.interruption().requested().isPresent());
        done++) {
      T _ = round.apply(gauged.apply(rule));
      // The next round should not pay for this one's garbage, unless collecting costs more.
      if (matrix.local().entries() >= ENTRIES_WORTH_COLLECTING) {
        System.gc();
      }
    }
    Optional<IterationLog> log =
        monitored ? Optional.of(new IterationLog(job, noun, columns)) : Optional.empty();
    StopRule heard = listener.map(rule::watchedBy).orElse(rule);
    T outcome = round.apply(gauged.apply(log.map(heard::watchedBy).orElse(heard)));
    log.ifPresent(IterationLog::flush);
    job.status().end();
    return outcome;
  }

  /** Collective, as are the other writers. Each does nothing unless its file was asked for. */
  void writeVectors(MatrixFile loaded, double[][] vectors) {
    if (output != null) {
      Profile profile = Profile.of(loaded.matrix().comm());
      int outer = profile.enter(Phase.OUTPUT, 0);
      VectorFiles.write(output, loaded, vectors);
      profile.leave(outer);
    }
  }

  void writeReport(Communicator comm, Supplier<JsonObject> json) {
    if (report != null) {
      ReportFile.write(comm, report, json.get());
    }
  }

  /** The picture is drawn on rank 0 alone. */
  void writePlot(Communicator comm, Supplier<String> picture) {
    Path file = plot;
    if (file != null) {
      Together.onFirstRank(
          comm,
          () -> {
            byte[] text = picture.get().getBytes(StandardCharsets.UTF_8);
            AtomicFile.write(file, stream -> stream.write(text));
          });
    }
  }
}
