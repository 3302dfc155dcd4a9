package rapnet.io;

import java.io.IOException;
import java.io.InputStream;
import java.util.function.LongConsumer;

/** Counts the bytes that pass, and lets a check refuse the count. */
final class MeteredStream extends InputStream {
  private final InputStream source;
  private final LongConsumer check;
  private long count;

  MeteredStream(InputStream source, LongConsumer check) {
    this.source = source;
    this.check = check;
  }

  long count() {
    return count;
  }

  @Override
  public int read() throws IOException {
    int symbol = source.read();
    if (symbol >= 0) {
      check.accept(++count);
    }
    return symbol;
  }

  @Override
  public int read(byte[] bytes, int from, int length) throws IOException {
    int read = source.read(bytes, from, length);
    count += Math.max(read, 0);
    check.accept(count);
    return read;
  }

  @Override
  public void close() throws IOException {
    source.close();
  }
}
