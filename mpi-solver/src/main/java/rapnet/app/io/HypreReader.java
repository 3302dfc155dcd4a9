package rapnet.app.io;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import rapnet.app.io.HypreHeader.Range;
import rapnet.app.io.StoredNumbers.Kind;
import rapnet.comm.Communicator;
import rapnet.comm.Gather;
import rapnet.comm.Reduction;
import rapnet.fault.BadInputException;
import rapnet.threads.Workers;

/**
 * Reads hypre's IJ files. All ranks read one part after another, however many ranks wrote them.
 *
 * @param rows those of all parts together
 * @param columns likewise; for a vector, its components
 * @param entries a low guess, for text
 */
record HypreReader(boolean vector, boolean binary, Range rows, Range columns, long entries)
    implements LineFormat {
  private static final int LONG_LINE_BYTES = 48;

  /** Collective. A file whose name is not numbered, such as a pipe, must be the only part. */
  static EntrySource open(Input named, Workers workers, boolean numbered) {
    Communicator comm = named.comm();
    List<Path> parts =
        FirstRank.keep(
                comm, () -> numbered ? HypreNames.parts(named.path()) : List.of(named.path()))
            .orElse(List.of());
    HypreReader whole =
        FirstRank.broadcast(
            comm,
            HypreReader.class,
            () -> of(parts, parts.stream().map(part -> header(part, named)).toList()));
    long row = whole.rows.first();
    long column = whole.columns.first();
    String note =
        "the first row has the index %s in the hypre files%s"
            .formatted(row, whole.vector ? "" : ", and the first column " + column);
    return new EntrySource(
        whole.binary ? "hypre IJ binary" : "hypre IJ",
        new EntrySource.Shape(
            whole.rows.size(), whole.columns.size(), whole.entries, false, named.path().toString()),
        receiver -> whole.readParts(named, workers, numbered, parts, receiver),
        row == 0 && column == 0 ? List.of() : List.of(note));
  }

  @Override
  public void read(FieldScanner line, Entries.Builder into) {
    long row = index(line, "row", rows);
    if (vector) {
      for (long component = 0; component < columns.size(); component++) {
        into.add(row, component, line.nextDouble("value"));
      }
    } else {
      into.add(row, index(line, "column", columns), line.nextDouble("value"));
    }
    if (line.hasField()) {
      String field = line.quoteField();
      throw new BadInputException(
          field.equals("','")
              ? "the values are complex, which is not read"
              : "the entry of this hypre %s has an extra field, %s"
                  .formatted(vector ? "vector" : "matrix", field));
    }
  }

  /** Checks that the parts fit together. */
  private static HypreReader of(List<Path> parts, List<HypreHeader> headers) {
    HypreHeader first = headers.getFirst();
    Range rows = joinRows(parts, headers);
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
      long guess = part.toFile().length() / LONG_LINE_BYTES;
      entries += Math.max(0, header.binary().map(HypreHeader.Binary::entries).orElse(guess));
    }
    return new HypreReader(
        first.vector(), first.binary().isPresent(), rows, columns, (long) entries);
  }

  private static Range joinRows(List<Path> parts, List<HypreHeader> headers) {
    // Some writers of text vectors give the end of a range in place of its last index.
    boolean overlapByOne =
        headers.size() > 1
            && headers.stream()
                .allMatch(
                    part -> part.vector() && part.allRows().isEmpty() && part.rows().size() > 0)
            && IntStream.range(1, headers.size())
                .allMatch(
                    at -> headers.get(at).rows().first() == headers.get(at - 1).rows().end() - 1);
    Range all = new Range(0, 0);
    for (int at = 0; at < parts.size(); at++) {
      Range stated = headers.get(at).rows();
      Range own = new Range(stated.first(), stated.end() - (overlapByOne ? 1 : 0));
      if (own.size() > 0 && all.size() > 0 && own.first() != all.end()) {
        throw new BadInputException(
            "%s: its rows start at %s, but those of the parts before it end at %s; a part is missing or stale"
                .formatted(parts.get(at), own.first(), all.end() - 1));
      }
      all = all.with(own);
    }
    return all;
  }

  private static HypreHeader header(Path part, Input named) {
    if (part.equals(named.path())) {
      return HypreHeader.parse(part, named.head());
    }
    try (InputFile file = InputFile.open(part, "")) {
      return HypreHeader.parse(part, file.head());
    }
  }

  /** Only rank 0 has the names of the parts. */
  private void readParts(
      Input named,
      Workers workers,
      boolean numbered,
      List<Path> parts,
      Consumer<Entries> receiver) {
    Communicator comm = named.comm();
    long count = comm.reduce((long) parts.size(), Reduction.MAX);
    long lines = 0;
    for (int at = 0; at < count; at++) {
      Path path = Path.of(Gather.everywhere(comm, parts.isEmpty() ? "" : parts.get(at).toString()));
      try (Input part = numbered ? new Input(comm, path) : named) {
        HypreHeader header = HypreHeader.parse(part.path(), part.head());
        if (binary) {
          readBinary(part.seekable(), header, receiver);
        } else {
          IntStream.range(0, header.lines()).forEach(_ -> part.nextLine(line -> !line.isBlank()));
          TextBody body = new TextBody(part, workers, this);
          body.forEach(receiver);
          lines += body.recordsRead();
        }
      }
    }
    if (vector && !binary && lines < rows.size()) {
      throw new BadInputException(
          "%s: the parts of this hypre vector list %s of its %s rows; was one cut short?"
              .formatted(named.path(), lines, rows.size()));
    }
  }

  private void readBinary(SeekableFile file, HypreHeader header, Consumer<Entries> receiver) {
    HypreHeader.Binary stored = header.binary().orElseThrow();
    long count = stored.entries();
    int index = stored.indexBytes();
    if (header.bytes() + (2.0 * index + stored.valueBytes()) * count != file.size()) {
      throw file.fault(
          "the hypre header promises %s entries, which do not make a file of %s bytes; it was cut short or is damaged"
              .formatted(count, file.size()));
    }
    StoredNumbers indices =
        new StoredNumbers(file, header.bytes(), Kind.SIGNED, index, LITTLE_ENDIAN);
    StoredNumbers values =
        new StoredNumbers(
            file,
            indices.after(2 * count).offset(),
            Kind.FLOAT,
            stored.valueBytes(),
            LITTLE_ENDIAN);
    EntryRuns own =
        vector
            ? EntryRuns.dense(
                values::doubles, header.rows().size(), columns.size(), stored.byColumn())
            : EntryRuns.coordinate(indices, indices.after(count), values);
    long rowShift = (vector ? header.rows().first() : 0) - rows.first();
    EntryRuns shifted = (from, length) -> own.read(from, length).shift(rowShift, -columns.first());
    shifted
        .source(file, "", rows.size(), columns.size(), count, List.of())
        .batches()
        .forEach(receiver);
  }

  private static long index(FieldScanner line, String what, Range range) {
    long index = line.nextLong(what);
    if (index < range.first() || index >= range.end()) {
      throw new BadInputException(
          "%s %s is outside the %s to %s that the hypre files cover; is a part missing?"
              .formatted(what, index, range.first(), range.end() - 1));
    }
    return index - range.first();
  }
}
