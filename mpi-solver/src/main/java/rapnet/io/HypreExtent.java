package rapnet.io;

import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import rapnet.comm.Communicator;
import rapnet.comm.Gather;
import rapnet.comm.Together;
import rapnet.fault.BadInputException;
import rapnet.io.HypreHeader.Range;

/**
 * What the parts of a hypre matrix or vector make up together.
 *
 * @param entries a low guess, for text
 */
record HypreExtent(boolean vector, boolean binary, Range rows, Range columns, long entries) {
  private static final int LONG_LINE_BYTES = 48;

  /** Collective. Rank 0 has the parts' names and their headers, and checks that they fit. */
  static HypreExtent of(Communicator comm, List<Path> parts, Function<Path, String> heads) {
    long[] found =
        Gather.everywhere(
            comm, Together.get(comm, () -> comm.rank() == 0 ? survey(parts, heads) : new long[0]));
    return new HypreExtent(
        found[0] == 1,
        found[1] == 1,
        new Range(found[2], found[3]),
        new Range(found[4], found[5]),
        found[6]);
  }

  private static long[] survey(List<Path> parts, Function<Path, String> heads) {
    List<HypreHeader> headers =
        parts.stream().map(part -> HypreHeader.parse(part, heads.apply(part))).toList();
    HypreHeader first = headers.getFirst();
    Range rows = rows(parts, headers);
    Range columns = first.columns();
    double entries = 0;
    for (int at = 0; at < parts.size(); at++) {
      HypreHeader header = headers.get(at);
      Path part = parts.get(at);
      if (header.vector() != first.vector()
          || header.binary().isPresent() != first.binary().isPresent()
          || (header.vector() && !header.columns().equals(columns))) {
        throw new BadInputException(
            part + ": this part is of another kind than " + parts.getFirst());
      }
      long allRows = header.allRows().orElse(rows.size());
      if (allRows != rows.size()) {
        throw new BadInputException(
            "%s: the header gives %s rows in all, but the %s parts found have %s; a part is missing or stale"
                .formatted(part, allRows, parts.size(), rows.size()));
      }
      columns = columns.with(header.columns());
      entries +=
          Math.max(
              0,
              header
                  .binary()
                  .map(HypreHeader.Binary::entries)
                  .orElse(part.toFile().length() / LONG_LINE_BYTES));
    }
    return new long[] {
      first.vector() ? 1 : 0,
      first.binary().isPresent() ? 1 : 0,
      rows.first(),
      rows.end(),
      columns.first(),
      columns.end(),
      (long) entries
    };
  }

  private static Range rows(List<Path> parts, List<HypreHeader> headers) {
    // Some writers of text vectors give the end of a range in place of its last index.
    int excess = overlapByOne(headers) ? 1 : 0;
    Range all = new Range(0, 0);
    for (int at = 0; at < parts.size(); at++) {
      Range own = new Range(headers.get(at).rows().first(), headers.get(at).rows().end() - excess);
      if (own.size() > 0 && all.size() > 0 && own.first() != all.end()) {
        throw new BadInputException(
            "%s: its rows start at %s, but those of the parts before it end at %s; a part is missing or stale"
                .formatted(parts.get(at), own.first(), all.end() - 1));
      }
      all = all.with(own);
    }
    return all;
  }

  private static boolean overlapByOne(List<HypreHeader> headers) {
    return headers.size() > 1
        && headers.stream()
            .allMatch(part -> part.vector() && part.allRows().isEmpty() && part.rows().size() > 0)
        && IntStream.range(1, headers.size())
            .allMatch(at -> headers.get(at).rows().first() == headers.get(at - 1).rows().end() - 1);
  }
}
