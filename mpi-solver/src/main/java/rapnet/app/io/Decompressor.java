package rapnet.app.io;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.zip.GZIPInputStream;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorInputStream;
import org.apache.commons.compress.compressors.xz.XZCompressorInputStream;
import org.apache.commons.compress.compressors.zstandard.ZstdCompressorInputStream;
import org.apache.commons.io.input.BoundedInputStream;
import rapnet.fault.EnvironmentException;

/** Opens compressed data. It is a class of its own, so that a plain file loads no decoder. */
final class Decompressor {
  private static final int BUFFER_BYTES = 1 << 16;

  private Decompressor() {}

  /** Returns the content, which is refused as soon as it outgrows what real data would. */
  static InputStream open(Path path, Compression kind, InputStream compressed) throws IOException {
    BoundedInputStream counted = BoundedInputStream.builder().setInputStream(compressed).get();
    long[] expanded = {0};
    return BoundedInputStream.builder()
        .setInputStream(decoder(kind, counted))
        .setAfterRead(
            bytes -> {
              expanded[0] += bytes;
              Compression.refuseBomb(path, counted.getCount(), (double) expanded[0]);
            })
        .get();
  }

  /** Each decoder also reads streams that follow each other, as parallel compressors write them. */
  private static InputStream decoder(Compression kind, InputStream compressed) throws IOException {
    InputStream buffered = new BufferedInputStream(compressed, BUFFER_BYTES);
    try {
      return switch (kind) {
        // The JDK's decoder accepts zeros after the data, with which tar may pad its last block.
        case GZIP -> new GZIPInputStream(compressed, BUFFER_BYTES);
        case BZIP2 -> new BZip2CompressorInputStream(buffered, true);
        case XZ ->
            XZCompressorInputStream.builder()
                .setInputStream(buffered)
                .setDecompressConcatenated(true)
                .setMemoryLimitKiB((int) (Runtime.getRuntime().maxMemory() / 2 / 1024))
                .get();
        case ZSTD -> new ZstdCompressorInputStream(buffered);
      };
    } catch (UnsatisfiedLinkError unloaded) {
      throw new EnvironmentException(
          "the zstd decoder needs a java.io.tmpdir from which programs may run; decompress the file first",
          unloaded);
    }
  }
}
