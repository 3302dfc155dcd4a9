package rapnet.app.cli;

import java.time.Duration;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import rapnet.comm.Communicator;
import rapnet.comm.Transports;
import rapnet.config.Setting;
import rapnet.fault.BadInputException;
import rapnet.platform.Platform;

/** The options that every subcommand takes. */
final class RankOptions {
  static final String TIMEOUT_VARIABLE = "RAPNET_PEER_TIMEOUT";

  /** Longer than a collection of a very large heap, during which a rank is silent. */
  static final Duration USUAL_TIMEOUT = Duration.ofMinutes(5);

  @Option(
      names = "--comm",
      paramLabel = "auto|mpi|mpj",
      description = "Native MPI or MPJ Express. Default: auto, the first that suits the launcher.")
  private Transports.Choice transport = Transports.Choice.AUTO;

  @Mixin private final SettingOptions settings = new SettingOptions(Map.of(), Setting.Scope.RANK);

  @Option(
      names = "--peer-timeout",
      paramLabel = "SECONDS",
      description = "End the job when a rank is silent this long; 0 for never. Default: 300.")
  private @Nullable String peerTimeout;

  /** Zero for none. */
  Duration peerTimeout() {
    if (peerTimeout != null) {
      return seconds("--peer-timeout", peerTimeout);
    }
    String variable = System.getenv().getOrDefault(TIMEOUT_VARIABLE, "");
    return variable.isEmpty() ? USUAL_TIMEOUT : seconds(TIMEOUT_VARIABLE, variable);
  }

  private static Duration seconds(String source, String text) {
    double seconds = text.matches("[0-9]{1,9}(\\.[0-9]+)?") ? Double.parseDouble(text) : -1;
    if (seconds != 0 && seconds < 1) {
      throw new BadInputException(
          "%s must be a number of seconds from 1 up, or 0 for no limit, but is '%s'"
              .formatted(source, text));
    }
    return Duration.ofMillis(Math.round(seconds * 1000));
  }

  Transports.Choice transport() {
    return transport;
  }

  int threads(Communicator comm) {
    return Platform.threads(comm, settings.settings());
  }
}
