package rapnet.app.io;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.SeekableByteChannel;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.ZipEntry;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.apache.commons.io.channels.CloseShieldChannel;
import org.apache.commons.io.function.IOFunction;
import rapnet.comm.Together;

/** The arrays of an .npz file. Stored ones are read in place, and deflated ones unpacked first. */
final class NpzArchive {
  static final String MAGIC = "PK\003\004";

  private static final Pattern SPARSE_ARRAYS =
      Pattern.compile("(format|shape|data|indices|indptr|row|col|coords|offsets)\\.npy");
  private static final int CHUNK_BYTES = 1 << 16;

  private final SeekableFile file;
  private final Map<String, Member> members = new HashMap<>();

  private record Member(String name, long offset, long bytes, boolean deflated) {}

  /** Collective. Checks the checksums of the arrays that a matrix may need. */
  NpzArchive(Input input) {
    SeekableFile zip = input.seekable();
    List<Member> needed =
        List.of(FirstRank.broadcast(input.comm(), Member[].class, () -> list(zip)));
    boolean inPlace = needed.stream().noneMatch(Member::deflated);
    if (inPlace) {
      Together.onFirstRank(input.comm(), () -> unpack(zip, needed, _ -> {}));
    }
    file = inPlace ? zip : input.spool(spool -> unpack(zip, needed, spool::append));
    long offset = 0;
    for (Member member : needed) {
      members.put(
          member.name, inPlace ? member : new Member(member.name, offset, member.bytes, false));
      offset += member.bytes;
    }
  }

  SeekableFile file() {
    return file;
  }

  boolean has(String name) {
    return members.containsKey(name + ".npy");
  }

  /** Collective. Returns the archive's array if it has just one, whatever that was saved as. */
  Optional<NpyArray> onlyArray() {
    return members.values().stream()
        .findAny()
        .filter(_ -> members.size() == 1)
        .map(member -> NpyArray.read(file, "the array", member.offset, member.bytes));
  }

  /** Collective. */
  NpyArray array(String name) {
    Member member = members.get(name + ".npy");
    if (member == null) {
      throw file.fault(
          "the archive has no array '%s'; save the matrix with scipy.sparse.save_npz"
              .formatted(name));
    }
    return NpyArray.read(file, member.name, member.offset, member.bytes);
  }

  private static Member[] list(SeekableFile zip) {
    List<ZipArchiveEntry> arrays = reading(zip, all -> Collections.list(all.getEntries()));
    arrays.removeIf(entry -> !entry.getName().endsWith(".npy"));
    if (arrays.isEmpty()) {
      throw zip.fault("the file is a zip archive, but not an .npz; extract the matrix from it");
    }
    Member[] needed =
        arrays.stream()
            .filter(entry -> arrays.size() == 1 || SPARSE_ARRAYS.matcher(entry.getName()).matches())
            .map(entry -> member(zip, entry))
            .toArray(Member[]::new);
    if (Stream.of(needed).map(Member::name).distinct().count() < needed.length) {
      throw zip.fault("the archive has two arrays of one name");
    }
    Compression.refuseBomb(
        zip.path(), zip.size(), Stream.of(needed).mapToDouble(Member::bytes).sum());
    if (arrays.size() > 1 && needed.length < 2) {
      throw zip.fault(
          "the archive has %s arrays, and is not a sparse matrix of scipy.sparse.save_npz; save the one to read with numpy.save"
              .formatted(arrays.size()));
    }
    return needed;
  }

  private static Member member(SeekableFile zip, ZipArchiveEntry entry) {
    boolean deflated = entry.getMethod() == ZipEntry.DEFLATED;
    if (entry.getGeneralPurposeBit().usesEncryption()
        || !(deflated || entry.getMethod() == ZipEntry.STORED)) {
      throw zip.fault(
          "the zip member %s is encrypted, or compressed by another method than deflate"
              .formatted(FileFaults.quote(entry.getName())));
    }
    return new Member(entry.getName(), entry.getDataOffset(), entry.getSize(), deflated);
  }

  /** Hands over the members' content, and fails if it is not what the directory promised. */
  private static void unpack(SeekableFile zip, List<Member> needed, Consumer<ByteBuffer> receiver) {
    for (Member member : needed) {
      String name = FileFaults.quote(member.name);
      reading(
          zip,
          all -> {
            ZipArchiveEntry entry = all.getEntry(member.name);
            CheckedInputStream content =
                new CheckedInputStream(all.getInputStream(entry), new CRC32());
            try (content) {
              long left = member.bytes;
              byte[] chunk = content.readNBytes(CHUNK_BYTES);
              while (chunk.length > 0 && left >= 0) {
                receiver.accept(ByteBuffer.wrap(chunk));
                left -= chunk.length;
                chunk = content.readNBytes(CHUNK_BYTES);
              }
              if (left != 0 || content.getChecksum().getValue() != entry.getCrc()) {
                throw new IOException((left != 0 ? "the size of " : "the checksum of ") + name);
              }
            }
            return entry;
          });
    }
  }

  private static <T> T reading(SeekableFile zip, IOFunction<ZipFile, T> work) {
    SeekableByteChannel channel = CloseShieldChannel.wrap((SeekableByteChannel) zip.channel());
    try (ZipFile all = directory(zip, channel)) {
      return work.apply(all);
    } catch (IOException | RuntimeException failure) {
      throw FileFaults.unreadable(zip.path(), "zip", failure);
    }
  }

  private static ZipFile directory(SeekableFile zip, SeekableByteChannel channel) {
    try {
      return ZipFile.builder().setSeekableByteChannel(channel).get();
    } catch (IOException unlisted) {
      throw zip.fault(
          "the zip archive's directory cannot be read; the file was cut short or is damaged");
    }
  }
}
