package rapnet.app.io;

import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import rapnet.comm.Communicator;
import rapnet.comm.Together;

/** The formats that are written. A file's extension chooses among them. */
enum OutputFormat {
  MATRIX_MARKET(".mtx"),
  NPY(".npy"),
  CSV(".csv"),
  PETSC(".petsc, .bin, .dat");

  private final String extensions;

  OutputFormat(String extensions) {
    this.extensions = extensions;
  }

  /** Collective. Refuses a place that cannot be written. A pipe or a device needs no extension. */
  static OutputFormat choose(Communicator comm, Path path, OutputFormat... offered) {
    String name = path.toString().toLowerCase(Locale.ROOT).replaceFirst("\\.gz$", "");
    Optional<OutputFormat> named =
        Stream.of(offered)
            .filter(format -> Stream.of(format.extensions.split(", ")).anyMatch(name::endsWith))
            .findFirst();
    Together.onFirstRank(
        comm,
        () -> {
          AtomicFile.checkWritable(path);
          if (named.isEmpty() && !Destination.of(path).isStream()) {
            List<String> known = Stream.of(offered).map(format -> format.extensions).toList();
            throw Destination.refusal(
                path,
                "the extension chooses the format; use %s, or one of them with .gz"
                    .formatted(String.join(", ", known)));
          }
        });
    return named.orElse(MATRIX_MARKET);
  }
}
