package rapnet.io;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.zip.CRC32;
import java.util.zip.DataFormatException;
import java.util.zip.Inflater;
import rapnet.fault.BadInputException;

/**
 * A file in a zip archive. The JDK's classes do not say where a stored one lies, which ranks must
 * know to read their own parts of it. Nothing here is collective.
 *
 * @param offset where its data start in the archive
 * @param packed how many bytes they take there
 */
record ZipMember(String name, boolean deflated, long offset, long packed, long size, int checksum) {
  private static final int END = 0x06054b50;
  private static final int END_BYTES = 22;
  private static final int LOCATOR = 0x07064b50;
  private static final int LOCATOR_BYTES = 20;
  private static final int LISTING = 0x02014b50;
  private static final int LISTING_BYTES = 46;
  private static final int LOCAL_BYTES = 30;
  private static final long SEE_ZIP64 = 0xffffffffL;
  private static final int DEFLATE = 8;
  private static final int MOST_MEMBERS = 1000;
  private static final int CHUNK_BYTES = 1 << 16;

  /** The members that the archive's directory lists. */
  static List<ZipMember> list(BinaryInput file) {
    long end = findEnd(file);
    ByteBuffer summary = fields(file, end, END_BYTES);
    long count = summary.getChar(10);
    long position = unsigned(summary, 16);
    if (end >= LOCATOR_BYTES && fields(file, end - LOCATOR_BYTES, 4).getInt() == LOCATOR) {
      ByteBuffer wide = fields(file, fields(file, end - LOCATOR_BYTES, 16).getLong(8), 56);
      count = wide.getLong(32);
      position = wide.getLong(48);
    }
    if (count > MOST_MEMBERS) {
      throw file.fault("the zip archive has " + count + " members, so it is not a matrix's .npz");
    }
    List<ZipMember> members = new ArrayList<>();
    while (members.size() < count) {
      ByteBuffer fixed = fields(file, position, LISTING_BYTES);
      if (fixed.getInt(0) != LISTING) {
        throw damaged(file, "its directory");
      }
      int bytes = LISTING_BYTES + fixed.getChar(28) + fixed.getChar(30);
      members.add(listed(file, fields(file, position, bytes)));
      position += bytes + fixed.getChar(32);
    }
    return members;
  }

  /** Hands over the content in pieces, and then fails if it is not what the directory promised. */
  void unpack(BinaryInput file, Consumer<ByteBuffer> receiver) {
    CRC32 sum = new CRC32();
    Consumer<ByteBuffer> checking =
        piece -> {
          sum.update(piece.duplicate());
          receiver.accept(piece);
        };
    if (deflated) {
      inflate(file, checking);
    } else {
      for (long done = 0; done < packed; done += CHUNK_BYTES) {
        checking.accept(chunk(file, done));
      }
    }
    if ((int) sum.getValue() != checksum) {
      throw damaged(file, "the checksum of " + FileFaults.quote(name));
    }
  }

  private void inflate(BinaryInput file, Consumer<ByteBuffer> receiver) {
    try (Inflater inflater = new Inflater(true)) {
      ByteBuffer piece = ByteBuffer.allocate(CHUNK_BYTES);
      while (!inflater.finished() && inflater.getBytesWritten() <= size) {
        if (inflater.inflate(piece.clear()) > 0) {
          receiver.accept(piece.flip());
        } else if (inflater.needsInput() && inflater.getBytesRead() < packed) {
          inflater.setInput(chunk(file, inflater.getBytesRead()));
        } else {
          break;
        }
      }
      if (inflater.getBytesWritten() != size) {
        throw damaged(file, "the size of " + FileFaults.quote(name));
      }
    } catch (DataFormatException failure) {
      throw damaged(file, "the data of " + FileFaults.quote(name) + ": " + failure.getMessage());
    }
  }

  private ByteBuffer chunk(BinaryInput file, long from) {
    return file.read(offset + from, (int) Math.min(CHUNK_BYTES, packed - from));
  }

  private static long findEnd(BinaryInput file) {
    // A comment of up to 64 KB may follow.
    int bytes = (int) Math.min(file.size(), END_BYTES + Character.MAX_VALUE);
    ByteBuffer tail = fields(file, file.size() - bytes, bytes);
    for (int at = bytes - END_BYTES; at >= 0; at--) {
      if (tail.getInt(at) == END) {
        return file.size() - bytes + at;
      }
    }
    throw file.fault("the zip archive has no directory at its end; the file was cut short");
  }

  private static ZipMember listed(BinaryInput file, ByteBuffer listing) {
    String name = ISO_8859_1.decode(listing.slice(LISTING_BYTES, listing.getChar(28))).toString();
    int method = listing.getChar(10);
    if ((listing.getChar(8) & 1) != 0 || (method != 0 && method != DEFLATE)) {
      throw file.fault(
          "the zip member %s is encrypted, or compressed by another method than deflate"
              .formatted(FileFaults.quote(name)));
    }
    long[] place = {unsigned(listing, 24), unsigned(listing, 20), unsigned(listing, 42)};
    widen(place, listing.position(LISTING_BYTES + name.length()));
    ByteBuffer local = fields(file, place[2], LOCAL_BYTES);
    long offset = place[2] + LOCAL_BYTES + local.getChar(26) + local.getChar(28);
    boolean fits = place[0] >= 0 && place[1] >= 0 && place[1] <= file.size() - offset;
    if (!fits || (method == 0 && place[0] != place[1])) {
      throw damaged(file, "the size of " + FileFaults.quote(name));
    }
    return new ZipMember(name, method == DEFLATE, offset, place[1], place[0], listing.getInt(16));
  }

  /** Takes the numbers that did not fit in 32 bits from the extra field that holds them. */
  private static void widen(long[] numbers, ByteBuffer extra) {
    while (extra.remaining() >= 4) {
      boolean zip64 = extra.getChar() == 1;
      int length = extra.getChar();
      int end = Math.min(extra.position() + length, extra.limit());
      for (int at = 0; zip64 && at < numbers.length; at++) {
        if (numbers[at] == SEE_ZIP64 && extra.position() + Long.BYTES <= end) {
          numbers[at] = extra.getLong();
        }
      }
      extra.position(end);
    }
  }

  private static ByteBuffer fields(BinaryInput file, long position, int bytes) {
    return file.read(position, bytes).order(ByteOrder.LITTLE_ENDIAN);
  }

  private static long unsigned(ByteBuffer fields, int at) {
    return Integer.toUnsignedLong(fields.getInt(at));
  }

  private static BadInputException damaged(BinaryInput file, String where) {
    return file.fault("the zip archive is damaged (" + where + ")");
  }
}
