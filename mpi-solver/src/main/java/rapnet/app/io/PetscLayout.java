package rapnet.app.io;

import java.nio.ByteOrder;
import java.util.Arrays;

/**
 * Where the objects of a PETSc binary file lie. The first class number shows how wide integers are.
 * Nothing says how wide values are, but only at the true width does an object end where another
 * begins or the file ends.
 *
 * @param integer the bytes of an integer
 * @param scalar the bytes of a value
 * @param entries how many a sparse matrix stores, {@link #DENSE}, or {@link #NO_MATRIX}
 * @param vectorStart where the matrix ends
 * @param vectors how many Vecs of {@code rows} values follow each other from there on
 */
record PetscLayout(
    int integer,
    int scalar,
    long rows,
    long columns,
    long entries,
    long vectorStart,
    long vectors) {
  static final int MAT = 1_211_216;
  static final int VEC = 1_211_214;
  static final long DENSE = -1;
  static final long NO_MATRIX = -2;

  private static final int ROWS_AT_ONCE = 1 << 16;
  // The numbers of all classes that PETSc stores, such as IS, Bag and DM, are in this range.
  private static final int FIRST_CLASS = 1_211_211;
  private static final int LAST_CLASS = 1_211_230;

  /** Returns the bytes of an integer if the file begins with a Mat or a Vec, and otherwise 0. */
  static int integerBytes(String head) {
    for (int bytes : new int[] {Integer.BYTES, Long.BYTES}) {
      String zeros = "\0".repeat(bytes - 3);
      if (head.startsWith(zeros + "\022{P") || head.startsWith(zeros + "\022{N")) {
        return bytes;
      }
    }
    return 0;
  }

  /** Collective. */
  static PetscLayout read(SeekableFile file, int integer) {
    return FirstRank.broadcast(file.comm(), PetscLayout.class, new Walk(file, integer)::layout);
  }

  long vectorBytes() {
    return 2L * integer + rows * scalar;
  }

  static StoredNumbers integers(SeekableFile file, long offset, int bytes) {
    return new StoredNumbers(file, offset, StoredNumbers.Kind.SIGNED, bytes, ByteOrder.BIG_ENDIAN);
  }

  /** Goes from object to object, on rank 0. */
  private static final class Walk {
    private final SeekableFile file;
    private final int integer;
    private int scalar;
    private long position;

    Walk(SeekableFile file, int integer) {
      this.file = file;
      this.integer = integer;
    }

    PetscLayout layout() {
      long[] header = at(0, 2);
      long rows = header[1];
      long columns = 0;
      long entries = NO_MATRIX;
      if (header[0] == MAT) {
        header = at(0, 4);
        columns = header[2];
        // PETSc writes the largest int for a count that 32 bits cannot hold.
        entries = header[3] == Integer.MAX_VALUE ? sumOfLengths(rows) : header[3];
        passMatrix(rows, columns, entries);
      } else if (rows < 0) {
        throw file.fault("the PETSc header gives a Vec of " + rows + " values");
      }
      long vectorStart = position;
      long vectors = 0;
      while (position < file.size() && Arrays.equals(at(position, 2), new long[] {VEC, rows})) {
        position += 2L * integer;
        passValues(rows, "Vec");
        vectors++;
      }
      return new PetscLayout(
          integer,
          scalar == 0 ? Double.BYTES : scalar,
          rows,
          columns,
          entries,
          vectorStart,
          vectors);
    }

    private long sumOfLengths(long rows) {
      if (rows > file.size() / integer - 4) {
        throw file.fault("the PETSc header gives " + rows + " rows; was the file cut short?");
      }
      long sum = 0;
      for (long row = 0; row < rows; row += ROWS_AT_ONCE) {
        int count = (int) Math.min(ROWS_AT_ONCE, rows - row);
        sum += Arrays.stream(at(integer * (4 + row), count)).sum();
      }
      return Math.max(0, sum);
    }

    private void passMatrix(long rows, long columns, long entries) {
      String claim = "the PETSc header gives a matrix of %s x %s".formatted(rows, columns);
      if (rows < 0 || columns < 0 || entries < DENSE) {
        throw file.fault(claim + " with " + entries + " entries");
      }
      double values = entries == DENSE ? (double) rows * columns : entries;
      double indices = entries == DENSE ? 0 : (double) rows + entries;
      if (integer * (4 + indices) + Float.BYTES * values > file.size()) {
        throw file.fault(
            "%s with %s entries, too many for a file of %s bytes; was it cut short?"
                .formatted(claim, (long) values, file.size()));
      }
      position = integer * (4 + (long) indices);
      passValues((long) values, "matrix");
    }

    private void passValues(long count, String what) {
      // The narrowest comes first: a wider guess may step over whole objects to a true boundary.
      for (int width : scalar == 0 ? new int[] {4, 8, 16, 32} : new int[] {scalar}) {
        if (count <= file.size() / width && isBoundary(position + count * width)) {
          if (width > Double.BYTES) {
            throw file.fault(
                "the PETSc file holds complex or quadruple-precision values, which are not read");
          }
          scalar = count == 0 ? scalar : width;
          position += count * width;
          return;
        }
      }
      throw file.fault(
          "the %s values of the PETSc %s do not end with the file or at another object; the file was cut short or is damaged"
              .formatted(count, what));
    }

    private boolean isBoundary(long offset) {
      if (offset > file.size() - integer) {
        return offset == file.size();
      }
      long number = at(offset, 1)[0];
      return number >= FIRST_CLASS && number <= LAST_CLASS;
    }

    private long[] at(long offset, int count) {
      return integers(file, offset, integer).longs(0, count);
    }
  }
}
