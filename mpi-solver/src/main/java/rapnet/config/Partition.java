package rapnet.config;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.ServiceLoader;
import java.util.stream.Stream;
import rapnet.dist.RowLayout;
import rapnet.fault.BadInputException;
import rapnet.fault.EnvironmentException;
import rapnet.partition.Metis;

/**
 * Which rank should work on each row.
 *
 * @param file present for {@link Kind#FILE}
 * @param owners the rank of each owned row, once that file has been read
 */
public record Partition(Kind kind, Optional<Path> file, Optional<int[]> owners) {
  /** The choices. */
  public enum Kind {
    AUTO,
    /** The rows stay where they are. */
    ROWS,
    NONZEROS,
    BISECTION,
    METIS,
    FILE
  }

  /** The reader of partition files. It is a service, because it comes with the command line. */
  public interface Reader {
    /** Collective. The rank of each owned row. */
    int[] read(RowLayout rows, Path file);
  }

  public Partition(Kind kind) {
    this(kind, Optional.empty(), Optional.empty());
  }

  static Partition parse(String text) {
    return Stream.of(Kind.values())
        .filter(kind -> kind != Kind.FILE && kind.name().equalsIgnoreCase(text))
        .map(Partition::new)
        .findFirst()
        .orElseGet(() -> new Partition(Kind.FILE, Optional.of(Path.of(text)), Optional.empty()));
  }

  /** Collective. With the owners of these rows, if they come from a file. */
  public Partition read(RowLayout rows) {
    if (file.isEmpty() || owners.isPresent()) {
      return this;
    }
    try {
      Reader reader =
          ServiceLoader.load(Reader.class, Reader.class.getClassLoader()).iterator().next();
      return new Partition(kind, file, Optional.of(reader.read(rows, file.get())));
    } catch (NoClassDefFoundError missing) {
      throw new EnvironmentException(
          "a partition file needs the command line's jars on the class path", missing);
    }
  }

  void requireAvailable() {
    if (kind == Kind.METIS) {
      Metis.locate();
    } else if (file.isPresent() && !Files.exists(file.get())) {
      throw new BadInputException(
          "--partition must be auto, rows, nonzeros, bisection, metis or a file, and there is no file '%s'"
              .formatted(file.get()));
    }
  }

  /** Ranks compare their settings by this text. */
  @Override
  public String toString() {
    return Labels.of(kind);
  }
}
