package rapnet.app.io;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import rapnet.comm.Communicator;
import rapnet.fault.BadInputException;

/** The file of options that PETSc writes beside a binary one, with ".info" added to its name. */
public final class PetscInfo {
  private static final Pattern BLOCK_SIZE =
      Pattern.compile("(?m)^-\\w*matload_block_size[ \\t]+(\\d{1,9})\\s*$");

  private PetscInfo() {}

  /** Collective. The block size that is noted for a matrix that was read from there, or one. */
  public static int blockSize(MatrixFile loaded, Path file) {
    Communicator comm = loaded.matrix().comm();
    Path info = Path.of(file.toString().replaceFirst("\\.gz$", "") + ".info");
    return loaded.format().equals(PetscReader.FORMAT)
        ? FirstRank.broadcast(comm, Integer.class, () -> Files.isRegularFile(info) ? read(info) : 1)
        : 1;
  }

  private static int read(Path info) {
    try {
      Matcher size = BLOCK_SIZE.matcher(Files.readString(info, ISO_8859_1));
      return size.find() ? Integer.parseInt(size.group(1)) : 1;
    } catch (IOException failure) {
      throw new BadInputException(info + ": " + FileFaults.reason(failure), failure);
    }
  }
}
