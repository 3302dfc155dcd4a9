package rapnet.comm.mpi;

import java.io.File;
import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import rapnet.comm.Launch;
import rapnet.comm.SharedLibrary;
import rapnet.comm.mpi.Abi.Family;
import rapnet.fault.BadInputException;
import rapnet.fault.EnvironmentException;

/** Finds an MPI library: one to start, or the one that a host program has started. */
final class LibrarySearch {
  static final String OVERRIDE = "RAPNET_MPI_LIBRARY";

  private static final String LAUNCHERS =
      "hydra_pmi_proxy|orted|orterun|prted|prte|prterun|mpirun.*|mpiexec.*";

  /** The last is where Intel MPI keeps its library. */
  private static final List<String> LIBRARY_DIRECTORIES = List.of("lib", "lib64", "lib/release");

  // These are Linux's values.
  private static final long RTLD_DEFAULT = 0;
  private static final long RTLD_LAZY_NOLOAD = 5;

  private static @Nullable MpiLibrary running;

  private LibrarySearch() {}

  /** The library that someone else in this process has started. This loads none. */
  static synchronized MpiLibrary running() {
    if (running == null || running.isShutDown()) {
      Stream<Long> loaded =
          Stream.concat(
                  Stream.of(Family.values()).flatMap(Family::fileNames), Stream.of("libmpi.so"))
              .map(LibrarySearch::handleIfLoaded)
              .filter(handle -> handle != 0);
      // The global scope comes first: a program holds its own copies of Open MPI's constants.
      running =
          Stream.concat(Stream.of(RTLD_DEFAULT), loaded)
              .flatMap(handle -> MpiLibrary.of(name -> symbol(handle, name)).stream())
              .filter(mpi -> mpi.callForInt("MPI_Initialized") != 0 && !mpi.isShutDown())
              .findFirst()
              .orElseThrow(
                  () -> new BadInputException("neither Open MPI nor MPICH runs in this process"));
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
                      "%s names %s, which cannot be loaded as Open MPI's library or MPICH's"
                          .formatted(OVERRIDE, named)));
    }
    List<Path> directories = nearbyDirectories();
    Family wanted = families.getFirst();
    return Stream.concat(
            families.stream().flatMap(family -> places(family, directories)),
            Stream.of("libmpi.so"))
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

  /** Paths first, and then bare names for the system's loader. */
  private static Stream<String> places(Family family, List<Path> directories) {
    Stream<String> paths =
        directories.stream()
            .flatMap(directory -> family.fileNames().map(directory::resolve))
            .filter(Files::exists)
            .map(Path::toString);
    return Stream.concat(paths, family.fileNames());
  }

  /**
   * The library directories of the launcher that started this process, whose library is sure to
   * match, and then those of the mpirun on the PATH.
   */
  private static List<Path> nearbyDirectories() {
    Stream<Path> ancestor =
        Launch.ancestor(LAUNCHERS)
            .flatMap(process -> process.info().command())
            .map(Path::of)
            .stream();
    Stream<Path> onPath =
        Stream.of(System.getenv().getOrDefault("PATH", "").split(File.pathSeparator))
            .map(bin -> Path.of(bin, "mpirun"))
            .filter(Files::isExecutable)
            .limit(1);
    return Stream.concat(ancestor, onPath)
        .flatMap(program -> Stream.of(program.toAbsolutePath(), withoutLinks(program)))
        .distinct()
        .flatMap(
            program -> LIBRARY_DIRECTORIES.stream().map(lib -> program.resolveSibling("../" + lib)))
        .toList();
  }

  private static Path withoutLinks(Path program) {
    try {
      return program.toRealPath();
    } catch (IOException gone) {
      return program;
    }
  }
}
