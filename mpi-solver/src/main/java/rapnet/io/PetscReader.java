package rapnet.io;

/** Reads what PETSc's binary viewer writes: a Mat with its right-hand side, or a series of Vecs. */
final class PetscReader {
  private static final String FORMAT = "PETSc binary";

  private final BinaryInput file;
  private final PetscLayout layout;

  private PetscReader(BinaryInput file, PetscLayout layout) {
    this.file = file;
    this.layout = layout;
  }

  static boolean recognises(String head) {
    return PetscLayout.integerBytes(head) > 0;
  }

  /** Collective. */
  static EntrySource open(Input input) {
    int integer = PetscLayout.integerBytes(input.head());
    return BinaryInput.open(
        input, file -> new PetscReader(file, PetscLayout.read(file, integer)).source());
  }

  private EntrySource source() {
    boolean matrix = layout.entries() != PetscLayout.NO_MATRIX;
    long vectors = matrix ? Math.min(1, layout.vectors()) : layout.vectors();
    BinarySource source = matrix ? matrix() : vectors(vectors);
    if (matrix && vectors > 0) {
      source.bring(vectors(vectors));
    }
    if (layout.scalar() == Float.BYTES) {
      source.note("the values are stored in single precision");
    }
    long unread = file.size() - layout.vectorStart() - vectors * layout.vectorBytes();
    if (unread > 0) {
      source.note("the last " + unread + " bytes hold further PETSc objects, which are not used");
    }
    return source;
  }

  private BinarySource matrix() {
    long rows = layout.rows();
    long columns = layout.columns();
    boolean dense = layout.entries() == PetscLayout.DENSE;
    long entries = dense ? rows * columns : layout.entries();
    StoredNumbers values = layout.values(file, layout.vectorStart() - entries * layout.scalar());
    EntryRuns runs = dense ? EntryRuns.dense(values, rows, columns, false) : sparse(values);
    BinarySource source = new BinarySource(file, FORMAT, rows, columns, entries, runs);
    inspect(source, values, entries, !dense && layout.vectorStart() == file.size());
    return source;
  }

  private EntryRuns sparse(StoredNumbers values) {
    StoredNumbers lengths = layout.integers(file).after(4);
    StoredNumbers columns = lengths.after(layout.rows());
    RowRuns rows = new RowRuns(file, lengths::longs, layout.rows(), layout.entries(), "row");
    return (from, count) ->
        new Entries(
            rows.rowsOf(from, count), columns.longs(from, count), values.doubles(from, count));
  }

  private BinarySource vectors(long columns) {
    long rows = layout.rows();
    EntryRuns runs =
        (from, count) -> {
          double[] values = new double[count];
          for (int filled = 0; filled < count; ) {
            long row = (from + filled) % rows;
            int length = (int) Math.min(count - filled, rows - row);
            double[] piece = vector((from + filled) / rows).doubles(row, length);
            System.arraycopy(piece, 0, values, filled, length);
            filled += length;
          }
          return EntryRuns.dense(values, from, rows, true);
        };
    BinarySource source = new BinarySource(file, FORMAT, rows, columns, rows * columns, runs);
    inspect(source, vector(0), rows, false);
    return source;
  }

  private StoredNumbers vector(long number) {
    return layout.values(
        file, layout.vectorStart() + number * layout.vectorBytes() + 2L * layout.integer());
  }

  private void inspect(BinarySource source, StoredNumbers values, long count, boolean sparseEnd) {
    long[] doubt =
        file.survey(
            () -> {
              PetscScalars sample = new PetscScalars(values, count);
              sample.refuseComplex();
              if (sparseEnd) {
                sample.refuseHalvedDoubles();
              }
              return new long[] {sample.mayBeComplex() ? 1 : 0};
            });
    if (doubt[0] == 1) {
      source.note(
          "the values are taken for real doubles; a PETSc built for complex single precision would write the same sizes");
    }
  }
}
