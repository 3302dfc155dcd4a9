package rapnet.comm.mpi;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.ProcessBuilder.Redirect;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import rapnet.comm.Launch;
import rapnet.comm.mpi.Abi.Family;

/** Where an MPI library may be. Makers name theirs freely, such as libmpi_gnu_123.so.12. */
final class LibraryPlaces {
  private static final Pattern NAME = Pattern.compile("libmpi\\w*\\.so\\.\\d+");

  /** The last is where Intel MPI keeps its library. */
  private static final List<String> LIBRARY_DIRECTORIES = List.of("lib", "lib64", "lib/release");

  private LibraryPlaces() {}

  /**
   * For the loader to try in turn: the launcher's own library, which is sure to match; those that
   * the user's paths lead to; the system's; and those that the compiler wrapper links.
   */
  static Stream<String> of(Family family) {
    List<Supplier<Stream<String>>> sources =
        List.of(
            () -> within(family, nearLaunchers()),
            () -> within(family, listed("LD_LIBRARY_PATH")),
            family::usualNames,
            () -> within(family, linkedByWrapper()));
    return sources.stream().flatMap(Supplier::get);
  }

  /** Those that this process has loaded. */
  static Stream<String> loaded() {
    try {
      return Files.readAllLines(Path.of("/proc/self/maps")).stream()
          .filter(line -> NAME.matcher(line.substring(line.lastIndexOf('/') + 1)).lookingAt())
          .map(line -> line.substring(line.indexOf('/')))
          .distinct();
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }

  /** The shortest name first, since the bindings of Fortran and C++ lie beside the library. */
  private static Stream<String> within(Family family, Stream<Path> directories) {
    return directories.flatMap(
        directory ->
            Optional.ofNullable(directory.toFile().list()).stream()
                .flatMap(Stream::of)
                .filter(name -> NAME.matcher(name).matches() && Family.ofFile(name) == family)
                .sorted(Comparator.comparingInt(String::length))
                .limit(1)
                .map(name -> directory.resolve(name).toString()));
  }

  private static Stream<Path> nearLaunchers() {
    Stream<Path> ancestor =
        Launch.starter().flatMap(process -> process.info().command()).map(Path::of).stream();
    Stream<Path> onPath =
        listed("PATH").map(bin -> bin.resolve("mpirun")).filter(Files::isExecutable).limit(1);
    return Stream.concat(ancestor, onPath)
        .flatMap(program -> Stream.of(program.toAbsolutePath(), withoutLinks(program)))
        .distinct()
        .flatMap(
            program ->
                LIBRARY_DIRECTORIES.stream().map(lib -> program.resolveSibling("../" + lib)));
  }

  private static Stream<Path> linkedByWrapper() {
    String[] command =
        System.getenv("CRAYPE_VERSION") == null
            ? new String[] {System.getenv().getOrDefault("MPICC", "mpicc"), "-show"}
            : new String[] {"cc", "--cray-print-opts=libs"};
    try {
      Process wrapper = new ProcessBuilder(command).redirectError(Redirect.DISCARD).start();
      wrapper.getOutputStream().close();
      return Stream.of(wrapper.inputReader().readAllAsString().split("\\s+"))
          .filter(word -> word.startsWith("-L"))
          .map(word -> Path.of(word.substring(2).replace("\"", "")));
    } catch (IOException noWrapper) {
      return Stream.empty();
    }
  }

  private static Stream<Path> listed(String variable) {
    return Stream.of(System.getenv().getOrDefault(variable, "").split(File.pathSeparator))
        .filter(entry -> !entry.isEmpty())
        .map(Path::of);
  }

  private static Path withoutLinks(Path program) {
    try {
      return program.toRealPath();
    } catch (IOException gone) {
      return program;
    }
  }
}
