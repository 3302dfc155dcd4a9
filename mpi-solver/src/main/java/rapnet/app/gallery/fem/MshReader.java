package rapnet.app.gallery.fem;

import java.io.IOException;
import java.nio.channels.ReadableByteChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.DoubleStream;
import java.util.stream.LongStream;
import rapnet.fault.BadInputException;

/** Reads the linear tetrahedra of a Gmsh file: MSH 4.1 or 2.2, text or binary. */
final class MshReader {
  private static final int TETRAHEDRON = 4;
  private static final String UTF_8_MARK = "\357\273\277";

  private final MshInput input;
  private final LongStream.Builder nodeTags = LongStream.builder();
  private final DoubleStream.Builder coordinates = DoubleStream.builder();
  private final LongStream.Builder cornerTags = LongStream.builder();

  private MshReader(MshInput input) {
    this.input = input;
  }

  static Mesh read(Path file) {
    // Several ranks cannot share a pipe.
    if (!Files.isRegularFile(file)) {
      throw new BadInputException(
          file + (Files.exists(file) ? ": is not a regular file" : ": no such file or directory"));
    }
    try (ReadableByteChannel channel = Files.newByteChannel(file)) {
      MshReader reader = new MshReader(new MshInput(file, channel));
      reader.readSections();
      return new TaggedMesh(
              file,
              reader.nodeTags.build().toArray(),
              reader.coordinates.build().toArray(),
              reader.cornerTags.build().toArray())
          .toMesh();
    } catch (IOException failure) {
      String reason =
          failure instanceof AccessDeniedException ? "permission denied" : failure.getMessage();
      throw new BadInputException(file + ": " + reason, failure);
    }
  }

  private void readSections() throws IOException {
    boolean inBlocks = readFormat();
    for (String section = input.word(); !section.isEmpty(); section = input.word()) {
      switch (section) {
        case "$Nodes" -> {
          input.endLine();
          if (inBlocks) {
            readNodeBlocks();
          } else {
            readNodeList();
          }
          input.expect("$EndNodes");
        }
        case "$Elements" -> {
          input.endLine();
          if (inBlocks) {
            readElementBlocks();
          } else {
            readElementList();
          }
          input.expect("$EndElements");
        }
        default -> skip(section);
      }
    }
  }

  /** Whether this is version 4.1, which lists nodes and elements in blocks. */
  private boolean readFormat() throws IOException {
    String first = input.word().replace(UTF_8_MARK, "");
    if (!first.equals("$MeshFormat")) {
      throw input.unexpected(first, "the $MeshFormat that begins a Gmsh mesh");
    }
    String version = input.word();
    if (!version.equals("4.1") && !version.equals("2.2")) {
      throw input.unexpected(version, "MSH version 4.1 or 2.2");
    }
    long binary = input.wholeWord();
    long sizeBytes = input.wholeWord();
    if ((binary != 0 && binary != 1) || (sizeBytes != 4 && sizeBytes != 8)) {
      throw input.fault("the version must be followed by 0 or 1, and then by 4 or 8");
    }
    if (binary == 1) {
      input.switchToBinary((int) sizeBytes);
    }
    input.expect("$EndMeshFormat");
    return version.equals("4.1");
  }

  private void skip(String section) throws IOException {
    if (!section.startsWith("$")) {
      throw input.unexpected(section, "a section, such as $Nodes");
    }
    String end = "$End" + section.substring(1);
    for (String word = input.word(); !word.equals(end); word = input.word()) {
      if (word.isEmpty()) {
        throw input.unexpected(word, MshInput.printable(end));
      }
    }
  }

  private void readNodeBlocks() throws IOException {
    for (long blocks = readBlockCount(); blocks > 0; blocks--) {
      long dimension = input.integer();
      long _ = input.integer();
      long parameters = input.integer() == 0 ? 0 : dimension;
      long nodes = input.size();
      for (long node = 0; node < nodes; node++) {
        nodeTags.add(input.size());
      }
      for (long node = 0; node < nodes; node++) {
        readPoint();
        for (long parameter = 0; parameter < parameters; parameter++) {
          double _ = input.real();
        }
      }
    }
  }

  private void readNodeList() throws IOException {
    for (long nodes = readListLength(); nodes > 0; nodes--) {
      nodeTags.add(input.integer());
      readPoint();
    }
  }

  private void readPoint() throws IOException {
    for (int axis = 0; axis < 3; axis++) {
      double coordinate = input.real();
      if (!Double.isFinite(coordinate)) {
        throw input.fault("a coordinate is " + coordinate);
      }
      coordinates.add(coordinate);
    }
  }

  private void readElementBlocks() throws IOException {
    for (long blocks = readBlockCount(); blocks > 0; blocks--) {
      skipIntegers(2);
      long type = input.integer();
      int corners = cornersOf(type);
      for (long elements = input.size(); elements > 0; elements--) {
        long _ = input.size();
        for (int corner = 0; corner < corners; corner++) {
          keep(type, input.size());
        }
      }
    }
  }

  /** Text gives each element's type after its number; binary gives it before a run of elements. */
  private void readElementList() throws IOException {
    boolean binary = input.isBinary();
    for (long left = readListLength(); left > 0; ) {
      skipIntegers(binary ? 0 : 1);
      long type = input.integer();
      int corners = cornersOf(type);
      long run = binary ? input.integer() : 1;
      long labels = input.integer();
      if (run < 1 || run > left || labels < 0) {
        throw input.fault("the counts of elements and their tags do not add up");
      }
      for (long element = 0; element < run; element++) {
        skipIntegers(binary ? labels + 1 : labels);
        for (int corner = 0; corner < corners; corner++) {
          keep(type, input.integer());
        }
      }
      left -= run;
    }
  }

  private void keep(long type, long nodeTag) {
    if (type == TETRAHEDRON) {
      cornerTags.add(nodeTag);
    }
  }

  /** Points, lines, triangles and quadrangles only label parts of a volume, and are passed over. */
  private int cornersOf(long type) {
    return switch (Math.clamp(type, 0, Integer.MAX_VALUE)) {
      case 15 -> 1;
      case 1 -> 2;
      case 2 -> 3;
      case 3, TETRAHEDRON -> 4;
      case 5 -> throw unsupported("hexahedra");
      case 6 -> throw unsupported("prisms");
      case 7 -> throw unsupported("pyramids");
      default -> throw unsupported("elements of higher order or unknown kind (type " + type + ")");
    };
  }

  private BadInputException unsupported(String elements) {
    return input.fault("the mesh has " + elements + "; only linear tetrahedra can be used");
  }

  /** The total and the range of tags that follow it are not needed. */
  private long readBlockCount() throws IOException {
    long blocks = input.size();
    for (int field = 0; field < 3; field++) {
      long _ = input.size();
    }
    return blocks;
  }

  private long readListLength() throws IOException {
    long length = input.wholeWord();
    input.endLine();
    return length;
  }

  private void skipIntegers(long count) throws IOException {
    for (long skipped = 0; skipped < count; skipped++) {
      long _ = input.integer();
    }
  }
}
