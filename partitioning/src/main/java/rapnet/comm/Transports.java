package rapnet.comm;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.ServiceLoader;
import java.util.function.Supplier;
import rapnet.comm.mpi.NativeTransport;
import rapnet.fault.EnvironmentException;

/** Chooses and starts the transport of a process. */
public final class Transports {
  /** What a user may ask for. */
  public enum Choice {
    AUTO,
    MPI,
    MPJ
  }

  private static final Duration USUAL_TIMEOUT = Duration.ofMinutes(1);

  private Transports() {}

  /** Collective. The communicator of all ranks of the launch. */
  public static Communicator connect(Choice choice, Launch launch) {
    return connect(choice, launch, USUAL_TIMEOUT);
  }

  /** Collective. Ranks that must find each other give up after {@code timeout}. */
  public static Communicator connect(Choice choice, Launch launch, Duration timeout) {
    return switch (choice) {
      case MPI -> connect(nativeMpi(), launch, timeout);
      case MPJ -> connect(mpjExpress(), launch, timeout);
      case AUTO ->
          launch.launcher() == Launch.Launcher.NONE
              ? new SingleProcess()
              : connectAny(launch, timeout);
    };
  }

  public static Transport nativeMpi() {
    return new NativeTransport();
  }

  /**
   * The adapter for MPJ Express.
   *
   * @throws EnvironmentException if MPJ Express was absent from the build or is absent now
   */
  public static Transport mpjExpress() {
    ClassLoader loader = Transports.class.getClassLoader();
    return Optional.ofNullable(loader.getResource("mpi/MPI.class"))
        .flatMap(_ -> ServiceLoader.load(Transport.class, loader).findFirst())
        .orElseThrow(
            () ->
                new EnvironmentException(
                    "MPJ Express was not found: install it (apt install libmpj-java) or set MPJ_HOME"));
  }

  private static Communicator connectAny(Launch launch, Duration timeout) {
    List<String> obstacles = new ArrayList<>();
    for (Supplier<Transport> candidate :
        List.<Supplier<Transport>>of(Transports::nativeMpi, Transports::mpjExpress)) {
      Transport transport;
      try {
        transport = candidate.get();
        transport.locate(launch);
      } catch (EnvironmentException missing) {
        obstacles.add(String.valueOf(missing.getMessage()));
        continue;
      }
      return connect(transport, launch, timeout);
    }
    if (launch.size() == 1) {
      return new SingleProcess();
    }
    throw new EnvironmentException(
        "nothing can connect these " + launch.ranksInWords() + ". " + String.join(". ", obstacles));
  }

  private static Communicator connect(Transport transport, Launch launch, Duration timeout) {
    String found = transport.locate(launch);
    Communicator comm = transport.connect(launch, timeout);
    // A launcher that does not say how many ranks there are still shows that each is alone.
    if (comm.size() < Math.max(launch.size(), launch.rank() + 1)) {
      throw new EnvironmentException(
          "%s were started, but %s joined only %d: use the launcher that belongs to it"
              .formatted(launch.ranksInWords(), found, comm.size()));
    }
    return comm;
  }
}
