package rapnet.app.io;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Map;
import java.util.zip.GZIPOutputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveOutputStream;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorOutputStream;
import org.apache.commons.compress.compressors.xz.XZCompressorOutputStream;
import org.apache.commons.compress.compressors.zstandard.ZstdCompressorOutputStream;

/** Compresses and archives what tests have made. */
final class Packing {
  private Packing() {}

  static byte[] gzip(byte[] content) throws IOException {
    return compress(Compression.GZIP, content);
  }

  static byte[] compress(Compression kind, byte[] content) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (OutputStream packed =
        switch (kind) {
          case GZIP -> new GZIPOutputStream(bytes);
          case BZIP2 -> new BZip2CompressorOutputStream(bytes, 1);
          case XZ -> new XZCompressorOutputStream(bytes);
          case ZSTD -> new ZstdCompressorOutputStream(bytes);
        }) {
      packed.write(content);
    }
    return bytes.toByteArray();
  }

  /** From names and texts in turn. */
  static byte[] tar(String... members) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (TarArchiveOutputStream archive = new TarArchiveOutputStream(bytes)) {
      archive.setLongFileMode(TarArchiveOutputStream.LONGFILE_POSIX);
      for (int at = 0; at < members.length; at += 2) {
        byte[] content = members[at + 1].getBytes(UTF_8);
        TarArchiveEntry entry = new TarArchiveEntry(members[at]);
        entry.setSize(content.length);
        entry.setModTime(0);
        archive.putArchiveEntry(entry);
        archive.write(content);
        archive.closeArchiveEntry();
      }
    }
    return bytes.toByteArray();
  }

  /** Compressed streams may follow each other in one file. */
  static byte[] repeated(byte[] first, byte[] others, int times) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    bytes.writeBytes(first);
    for (int time = 0; time < times; time++) {
      bytes.writeBytes(others);
    }
    return bytes.toByteArray();
  }

  static byte[] zip(Map<String, byte[]> members) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ZipOutputStream archive = new ZipOutputStream(bytes)) {
      for (Map.Entry<String, byte[]> member : members.entrySet()) {
        ZipEntry entry = new ZipEntry(member.getKey());
        entry.setTime(0);
        archive.putNextEntry(entry);
        archive.write(member.getValue());
      }
    }
    return bytes.toByteArray();
  }
}
