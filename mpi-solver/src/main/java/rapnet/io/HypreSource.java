package rapnet.io;

import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import rapnet.comm.Communicator;
import rapnet.comm.Gather;
import rapnet.comm.Reduction;
import rapnet.comm.Together;
import rapnet.fault.BadInputException;
import rapnet.threads.Workers;

/** Reads hypre's IJ files. All ranks read one part after another, however many ranks wrote them. */
final class HypreSource implements EntrySource {
  // A line yields one entry, so a text file is read once for each of its components.
  private static final int MOST_TEXT_COMPONENTS = 100;

  private final Input named;
  private final Workers workers;
  private final boolean numbered;
  private final List<Path> parts;
  private final HypreExtent extent;
  private final int passesOfPart;
  private final long passes;
  private long pass;
  private Supplier<@Nullable Entries> batches = () -> null;
  private Runnable closePart = () -> {};
  private long entriesRead;

  /** Collective. A file whose name is not numbered, such as a pipe, must be the only part. */
  HypreSource(Input named, Workers workers, boolean numbered) {
    this.named = named;
    this.workers = workers;
    this.numbered = numbered;
    Communicator comm = named.comm();
    Path path = named.path();
    parts =
        Together.get(
            comm, () -> numbered && comm.rank() == 0 ? HypreNames.parts(path) : List.of(path));
    extent = HypreExtent.of(comm, parts, part -> part.equals(path) ? named.head() : headOf(part));
    long components = extent.vector() && !extent.binary() ? extent.columns().size() : 1;
    if (components > MOST_TEXT_COMPONENTS) {
      throw FileFaults.at(
          path,
          2,
          "a hypre text vector may have %s components, not %s"
              .formatted(MOST_TEXT_COMPONENTS, components));
    }
    passesOfPart = (int) components;
    passes = comm.reduce(parts.size() * components, Reduction.MAX);
  }

  @Override
  public Shape shape() {
    return new Shape(
        extent.rows().size(),
        extent.columns().size(),
        extent.entries(),
        false,
        named.path().toString());
  }

  @Override
  public String format() {
    return extent.binary() ? "hypre IJ binary" : "hypre IJ";
  }

  @Override
  public @Nullable Entries next() {
    Entries batch = batches.get();
    while (batch == null && pass < passes) {
      closePart.run();
      openPart((int) (pass / passesOfPart), (int) (pass % passesOfPart));
      pass++;
      batch = batches.get();
    }
    if (batch != null) {
      entriesRead += batch.size();
    } else if (extent.vector() && !extent.binary()) {
      long lines = named.comm().reduce(entriesRead, Reduction.SUM) / passesOfPart;
      if (lines < extent.rows().size()) {
        throw new BadInputException(
            "%s: the parts of this hypre vector list %s of its %s rows; was one cut short?"
                .formatted(named.path(), lines, extent.rows().size()));
      }
    }
    return batch;
  }

  @Override
  public List<String> notes() {
    long row = extent.rows().first();
    long column = extent.columns().first();
    return row == 0 && column == 0
        ? List.of()
        : List.of(
            "the first row has the index %s in the hypre files%s"
                .formatted(row, extent.vector() ? "" : ", and the first column " + column));
  }

  @Override
  public void close() {
    try {
      closePart.run();
    } finally {
      named.close();
    }
  }

  private void openPart(int number, int component) {
    Communicator comm = named.comm();
    String name = Gather.everywhere(comm, comm.rank() == 0 ? parts.get(number).toString() : "");
    Input part = numbered ? Input.open(comm, Path.of(name)) : named;
    closePart = part::close;
    HypreHeader header = HypreHeader.parse(part.path(), part.head());
    if (header.binary().isPresent()) {
      EntrySource source = BinaryInput.open(part, file -> binary(file, header));
      closePart = source::close;
      batches = source::next;
    } else {
      long lines = part.header(reader -> new long[] {skip(reader, header.lines())})[0];
      TextBody body = new TextBody(part, workers, new HypreLines(extent, component), lines);
      batches =
          () -> {
            TextBody.Batch batch = body.next();
            return batch == null ? null : batch.entries();
          };
    }
  }

  private EntrySource binary(BinaryInput file, HypreHeader header) {
    HypreHeader.Binary stored = header.binary().orElseThrow();
    long entries = stored.entries();
    int index = stored.indexBytes();
    if (header.bytes() + (2.0 * index + stored.valueBytes()) * entries != file.size()) {
      throw file.fault(
          "the hypre header promises %s entries, which do not make a file of %s bytes; it was cut short or is damaged"
              .formatted(entries, file.size()));
    }
    ByteOrder order = ByteOrder.LITTLE_ENDIAN;
    StoredNumbers rows =
        new StoredNumbers(file, header.bytes(), StoredNumbers.Kind.SIGNED, index, order);
    StoredNumbers values =
        new StoredNumbers(
            file,
            rows.after(2 * entries).offset(),
            StoredNumbers.Kind.FLOAT,
            stored.valueBytes(),
            order);
    EntryRuns runs =
        header.vector()
            ? EntryRuns.dense(
                    values, header.rows().size(), header.columns().size(), stored.byColumn())
                .countedFrom(extent.rows().first() - header.rows().first(), 0)
            : EntryRuns.listed(rows, rows.after(entries), values)
                .countedFrom(extent.rows().first(), extent.columns().first());
    return new BinarySource(file, format(), shape().rows(), shape().columns(), entries, runs);
  }

  /** Returns how many lines it took to pass that many that are not blank. */
  private static long skip(LineReader reader, int wanted) {
    long lines = 0;
    for (int found = 0; found < wanted; lines++) {
      String line = reader.nextLine(lines + 1);
      found += line == null || !line.isBlank() ? 1 : 0;
    }
    return lines;
  }

  private static String headOf(Path part) {
    try (InputFile file = InputFile.open(part)) {
      return file.head();
    }
  }
}
