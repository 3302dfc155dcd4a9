package rapnet.app.io;

import java.io.IOException;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import rapnet.comm.Communicator;
import rapnet.fault.BadInputException;

/** hypre writes a file for each rank, named PREFIX.00000 or PREFIX.00000.bin. */
final class HypreNames {
  private static final Pattern PART =
      Pattern.compile("(.+)\\.(\\d{5}|[1-9]\\d{5})(\\.bin)?(" + Compression.EXTENSION + ")?");
  private static final int USUAL_RANKS = 100_000;

  private record Part(Path path, String prefix, int rank, boolean binary, String compression) {
    static Optional<Part> of(Path path) {
      Matcher name = PART.matcher(String.valueOf(path.getFileName()));
      return name.matches()
          ? Optional.of(
              new Part(
                  path,
                  name.group(1),
                  Integer.parseInt(name.group(2)),
                  name.group(3) != null,
                  Objects.toString(name.group(4), "")))
          : Optional.empty();
    }

    Path sibling(int otherRank) {
      return path.resolveSibling(
          String.format(
              Locale.ROOT, "%s.%05d%s%s", prefix, otherRank, binary ? ".bin" : "", compression));
    }
  }

  private HypreNames() {}

  /** Six digits are more likely a date, unless there is a first part. */
  static boolean isNumbered(Path name) {
    return Part.of(name)
        .filter(part -> part.rank() < USUAL_RANKS || Files.exists(part.sibling(0)))
        .isPresent();
  }

  /** Collective. Returns the first part if the name is the prefix of some, and else the name. */
  static Path resolve(Communicator comm, Path name) {
    String first = FirstRank.broadcast(comm, () -> firstPart(name));
    return first.isEmpty() ? name : Path.of(first);
  }

  private static String firstPart(Path name) {
    List<Part> parts =
        Files.exists(name) ? List.of() : withPrefix(name, String.valueOf(name.getFileName()));
    if (parts.stream().map(Part::binary).distinct().count() > 1) {
      throw new BadInputException(
          name
              + ": there are hypre files in text and in binary with this prefix; name one of them");
    }
    return parts.isEmpty() ? "" : parts.getFirst().path().toString();
  }

  /** Lists all parts that may belong to a part's name or to a prefix, even if some are missing. */
  static List<Path> related(Path name) {
    String prefix = Part.of(name).map(Part::prefix).orElse(String.valueOf(name.getFileName()));
    boolean ordinary = Files.exists(name) && !isNumbered(name);
    return ordinary ? List.of() : withPrefix(name, prefix).stream().map(Part::path).toList();
  }

  /** Lists a file for each rank, in order. It prefers those compressed like the named one. */
  static List<Path> parts(Path name) {
    Part named = Part.of(name).orElseThrow();
    TreeMap<Integer, Path> byRank = new TreeMap<>(Map.of(named.rank(), name));
    for (Part part : withPrefix(name, named.prefix())) {
      if (part.binary() == named.binary()
          && (part.compression().equals(named.compression()) || !byRank.containsKey(part.rank()))) {
        byRank.put(part.rank(), part.path());
      }
    }
    for (int rank = 0; rank < byRank.size(); rank++) {
      if (!byRank.containsKey(rank)) {
        throw new BadInputException(
            "%s: this part of the hypre files is missing, though %s is there"
                .formatted(named.sibling(rank), byRank.lastEntry().getValue().getFileName()));
      }
    }
    return List.copyOf(byRank.values());
  }

  private static List<Part> withPrefix(Path beside, String prefix) {
    List<Part> parts = new ArrayList<>();
    try (DirectoryStream<Path> files = Files.newDirectoryStream(beside.resolveSibling("."))) {
      for (Path file : files) {
        Part.of(beside.resolveSibling(file.getFileName()))
            .filter(part -> part.prefix().equals(prefix))
            .ifPresent(parts::add);
      }
    } catch (IOException | DirectoryIteratorException unlisted) {
      // The files of a directory that cannot be listed may still be opened by name.
      Part first = Part.of(beside).orElse(new Part(beside, prefix, 0, false, ""));
      for (int rank = 0; Files.exists(first.sibling(rank)); rank++) {
        Part.of(first.sibling(rank)).ifPresent(parts::add);
      }
    }
    parts.sort(Comparator.comparing(Part::path));
    return parts;
  }
}
