package rapnet.comm.mpi;

import java.lang.foreign.Arena;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import rapnet.comm.Communicator;
import rapnet.comm.Launch;
import rapnet.comm.Transport;
import rapnet.comm.mpi.Abi.Family;
import rapnet.fault.EnvironmentException;

/** Finds the machine's MPI library and starts it. */
public final class NativeTransport implements Transport {
  /** The JVM handles SIGSEGV in normal running; these stop MPI's layers from taking it over. */
  private static final Map<String, String> LEAVE_SIGNALS_ALONE =
      Map.of(
          "OMPI_MCA_opal_signal", "",
          "UCX_ERROR_SIGNALS", "",
          "IPATH_NO_BACKTRACE", "1",
          "HFI_NO_BACKTRACE", "1");

  private @Nullable MpiLibrary loaded;

  @Override
  public String locate(Launch launch) {
    MpiLibrary library = library(launch);
    return library.version() + (suits(library, launch) ? "" : ", but not under this launcher");
  }

  @Override
  public Communicator connect(Launch launch, Duration timeout) {
    MpiLibrary library = library(launch);
    // Started anyway, it would take each rank for a job of its own, or crash.
    if (!suits(library, launch)) {
      throw new EnvironmentException(
          "%s names %s, but the launcher of %s started these ranks: unset it, or use the mpiexec that belongs to it"
              .formatted(
                  LibrarySearch.OVERRIDE, library.version(), families(launch).getFirst().title));
    }
    library.start();
    return NativeCommunicator.copyOf(library, library.abi().world(), library::shutDown);
  }

  @Override
  public Communicator borrow(Object communicator) {
    MpiLibrary library = LibrarySearch.running();
    long handle = library.communicator((Integer) communicator);
    return NativeCommunicator.copyOf(library, handle, () -> {});
  }

  private static boolean suits(MpiLibrary library, Launch launch) {
    return families(launch).contains(library.abi().family());
  }

  /** The families that can work under the launcher, the likeliest first. */
  private static List<Family> families(Launch launch) {
    return switch (launch.launcher()) {
      case OPEN_MPI -> List.of(Family.OPEN_MPI, Family.STANDARD);
      case HYDRA -> List.of(Family.MPICH, Family.STANDARD);
      case NONE, PMIX -> List.of(Family.OPEN_MPI, Family.MPICH, Family.STANDARD);
      case PMI -> List.of(Family.MPICH, Family.OPEN_MPI, Family.STANDARD);
      case PLAIN_SRUN ->
          throw new EnvironmentException(
              "native MPI needs srun --mpi=pmix (Open MPI) or srun --mpi=pmi2 (MPICH)");
      case MULTICORE ->
          throw new EnvironmentException("native MPI cannot join the threads of --multicore");
    };
  }

  private MpiLibrary library(Launch launch) {
    if (loaded == null) {
      LEAVE_SIGNALS_ALONE.forEach(NativeTransport::setUnlessSet);
      loaded = LibrarySearch.find(families(launch));
    }
    return loaded;
  }

  private static void setUnlessSet(String variable, String value) {

    try (Arena arena = Arena.ofConfined()) {
      NativeFunction.inLibc("setenv")
          .call(arena.allocateFrom(variable).address(), arena.allocateFrom(value).address(), 0);
    }
  }
}
