package rapnet.comm.mpi;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import rapnet.comm.SharedLibrary;
import rapnet.comm.mpi.Abi.Family;
import rapnet.fault.BadInputException;
import rapnet.fault.EnvironmentException;

/** Finds an MPI library: one to start, or the one that a host program has started. */
final class LibrarySearch {
  static final String OVERRIDE = "RAPNET_MPI_LIBRARY";

  // These are Linux's values.
  private static final long RTLD_DEFAULT = 0;
  private static final long RTLD_LAZY_NOLOAD = 5;

  private static @Nullable MpiLibrary running;

  private LibrarySearch() {}

  /** The library that someone else in this process has started. This loads none. */
  static synchronized MpiLibrary running() {
    if (running == null || running.isShutDown()) {
      Stream<Long> loaded =
          LibraryPlaces.loaded().map(LibrarySearch::handleIfLoaded).filter(handle -> handle != 0);
      // The global scope comes first: a program holds its own copies of Open MPI's constants.
      running =
          Stream.concat(Stream.of(RTLD_DEFAULT), loaded)
              .flatMap(handle -> MpiLibrary.of(name -> symbol(handle, name)).stream())
              .filter(mpi -> mpi.callForInt("MPI_Initialized") != 0 && !mpi.isShutDown())
              .findFirst()
              .orElseThrow(
                  () -> new BadInputException("no MPI library that we know runs in this process"));
    }
    return running;
  }

  private static long handleIfLoaded(String file) {
    try (Arena arena = Arena.ofConfined()) {
      return NativeFunction.inLibc("dlopen")
          .call(arena.allocateFrom(file).address(), RTLD_LAZY_NOLOAD);
    }
  }

  private static Optional<MemorySegment> symbol(long handle, String name) {
    try (Arena arena = Arena.ofConfined()) {
      long address =
          NativeFunction.inLibc("dlsym").call(handle, arena.allocateFrom(name).address());
      return address == 0 ? Optional.empty() : Optional.of(MemorySegment.ofAddress(address));
    }
  }

  /**
   * Loads the library that the user named, whatever its family. Otherwise it tries the families in
   * turn.
   */
  static MpiLibrary find(List<Family> families) {
    String named = System.getenv().getOrDefault(OVERRIDE, "");
    if (!named.isEmpty()) {
      return load(named)
          .orElseThrow(
              () ->
                  new EnvironmentException(
                      "%s names %s, which cannot be loaded as a library of Open MPI, MPICH or the standard ABI"
                          .formatted(OVERRIDE, named)));
    }
    Family wanted = families.getFirst();
    return families.stream()
        .flatMap(LibraryPlaces::of)
        .flatMap(file -> load(file).stream())
        .filter(library -> families.contains(library.abi().family()))
        .findFirst()
        .orElseThrow(
            () ->
                new EnvironmentException(
                    "%s was not found: install it (apt install %s) or set %s to its libmpi.so"
                        .formatted(wanted.title, wanted.debianPackage, OVERRIDE)));
  }

  private static Optional<MpiLibrary> load(String file) {
    return SharedLibrary.open(file).flatMap(MpiLibrary::of);
  }
}
