package rapnet.comm.mpj;

import java.io.IOException;
import java.io.InputStream;
import java.io.ObjectInputFilter;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Locale;
import java.util.Optional;
import java.util.Properties;
import java.util.ServiceLoader;
import mpi.Intracomm;
import mpi.MPI;
import mpi.MPIException;
import rapnet.comm.Communicator;
import rapnet.comm.Launch;
import rapnet.comm.Nodes;
import rapnet.comm.Transport;
import rapnet.comm.mpi.ProcessManager;
import rapnet.fault.BadInputException;
import rapnet.fault.EnvironmentException;

/** Starts MPJ Express: on sockets under any launcher, or on threads in its multicore mode. */
public final class MpjTransport implements Transport {
  /** Longer messages wait until their receiver is ready. */
  private static final int EAGER_BYTES = 131_072;

  /** For {@link ServiceLoader}. */
  public MpjTransport() {}

  @Override
  public String locate(Launch launch) {
    if (launch.size() == Launch.UNKNOWN_SIZE) {
      throw new EnvironmentException(
          "MPJ Express needs a launcher that tells the number of ranks, such as mpirun");
    }
    String home = System.getenv("MPJ_HOME");
    if (home == null) {
      throw new EnvironmentException("MPJ Express needs MPJ_HOME to name its directory");
    }
    if (getClass().getClassLoader().getResource("org/apache/log4j/Logger.class") == null) {
      throw new EnvironmentException("MPJ Express needs reload4j or log4j 1.2 on the class path");
    }
    Path file = Path.of(home, "conf", "mpjexpress.conf");
    Properties settings = new Properties();
    try (InputStream in = Files.newInputStream(file)) {
      settings.load(in);
    } catch (IOException failure) {
      throw new EnvironmentException(
          "MPJ Express needs " + file + ", which is unreadable", failure);
    }
    return "MPJ Express " + settings.getProperty("mpjexpress.version", "").strip() + " in " + home;
  }

  @Override
  public Communicator connect(Launch launch, Duration timeout) {
    if (launch.launcher() == Launch.Launcher.MULTICORE) {
      start(launch, Integer.toString(launch.size()), "smpdev");
      return MpjCommunicator.world(() -> {});
    }
    refuseSerializedObjects();
    requireResolvableName();
    Optional<ProcessManager> manager =
        launch.job().isEmpty() && launch.launcher() != Launch.Launcher.NONE
            ? ProcessManager.open()
            : Optional.empty();
    String job = manager.map(ProcessManager::jobName).orElse(launch.job());
    AddressFile file = AddressFile.of(rendezvousDirectory(), job.isEmpty() ? parentName() : job);
    try (Rendezvous rendezvous = Rendezvous.meet(launch, file, timeout)) {
      String settings =
          String.format(
              Locale.ROOT,
              "#Number of Processes;%d;#Protocol Switch Limit;%d;#Server Name;%s;#Server Port;%d",
              launch.size(),
              EAGER_BYTES,
              rendezvous.host(),
              rendezvous.port());
      start(launch, settings, "niodev");
    }
    return MpjCommunicator.world(() -> manager.ifPresent(ProcessManager::close));
  }

  @Override
  public Communicator borrow(Object communicator) {
    if (!(communicator instanceof Intracomm own)) {
      throw new BadInputException("expected an mpi.Intracomm of MPJ Express, not " + communicator);
    }
    return MpjCommunicator.copyOf(own);
  }

  /** For a launcher that does not name its jobs. Only its ranks on one machine can meet. */
  private static String parentName() {
    return Nodes.name() + "-" + ProcessHandle.current().parent().map(ProcessHandle::pid).orElse(0L);
  }

  /** MPJ Express looks this host's name up, although it does not use the address. */
  private static void requireResolvableName() {
    try {
      InetAddress _ = InetAddress.getLocalHost();
    } catch (UnknownHostException unknown) {
      throw new EnvironmentException(
          "MPJ Express needs an address for this host's name: add %s to /etc/hosts"
              .formatted(Nodes.name()),
          unknown);
    }
  }

  private static void start(Launch launch, String settings, String device) {
    try {
      MPI.Init(new String[] {Integer.toString(launch.rank()), settings, device});
    } catch (MPIException failure) {
      throw new EnvironmentException("MPJ Express did not start: " + failure.getMessage(), failure);
    }
  }

  /** MPJ Express would deserialise objects from whoever connects. We send only primitives. */
  private static void refuseSerializedObjects() {
    if (ObjectInputFilter.Config.getSerialFilter() == null) {
      ObjectInputFilter.Config.setSerialFilter(_ -> ObjectInputFilter.Status.REJECTED);
    }
  }

  private static Path rendezvousDirectory() {
    String usual = System.getProperty("user.home") + "/.cache/rapnet";
    return Path.of(System.getProperty("rapnet.cache", usual), "rendezvous");
  }
}
