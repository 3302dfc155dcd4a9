package rapnet.app.io;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;

/** Numbers of one type that follow each other in a binary file. Reading is not collective. */
record StoredNumbers(SeekableFile file, long offset, Kind kind, int width, ByteOrder order) {
  /** Integers are 1, 2, 4 or 8 bytes wide, and floats 2, 4 or 8. */
  enum Kind {
    SIGNED,
    UNSIGNED,
    FLOAT
  }

  /** Skips the first {@code count} numbers. */
  StoredNumbers after(long count) {
    return new StoredNumbers(file, offset + count * width, kind, width, order);
  }

  /** Reads integers. An unsigned one that does not fit comes out negative. */
  long[] longs(long from, int count) {
    ByteBuffer bytes = bytes(from, count);
    long[] numbers = new long[count];
    long mask = kind == Kind.UNSIGNED ? -1L >>> (Long.SIZE - Byte.SIZE * width) : -1L;
    for (int at = 0; at < count; at++) {
      long number =
          switch (width) {
            case 1 -> bytes.get(at);
            case 2 -> bytes.getShort(2 * at);
            case 4 -> bytes.getInt(4 * at);
            default -> bytes.getLong(8 * at);
          };
      numbers[at] = number & mask;
    }
    return numbers;
  }

  double[] doubles(long from, int count) {
    double[] numbers = new double[count];
    if (kind != Kind.FLOAT) {
      long[] whole = longs(from, count);
      Arrays.setAll(numbers, at -> toDouble(whole[at]));
      return numbers;
    }
    ByteBuffer bytes = bytes(from, count);
    switch (width) {
      case 2 -> Arrays.setAll(numbers, at -> Float.float16ToFloat(bytes.getShort(2 * at)));
      case 4 -> Arrays.setAll(numbers, at -> bytes.getFloat(4 * at));
      default -> bytes.asDoubleBuffer().get(numbers);
    }
    return numbers;
  }

  private double toDouble(long whole) {
    // The last bit is kept so that halving does not make a tie.
    return kind == Kind.UNSIGNED && whole < 0
        ? 2.0 * ((whole >>> 1) | (whole & 1))
        : (double) whole;
  }

  private ByteBuffer bytes(long from, int count) {
    return file.read(offset + from * width, count * width).order(order);
  }
}
