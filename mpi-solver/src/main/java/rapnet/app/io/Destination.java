package rapnet.app.io;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Objects;
import rapnet.fault.BadInputException;

/**
 * Where an output's name leads, once links are followed.
 *
 * @param isStream whether it is a device, a pipe or an open descriptor, which cannot be replaced
 */
record Destination(Path target, boolean isStream) {
  private static final int MOST_LINKS = 40;

  /** Refuses a name that cannot be written. */
  static Destination of(Path path) {
    if (Files.isDirectory(path)) {
      throw refusal(path, "it is a directory");
    }
    try {
      Destination found = follow(path);
      if (!found.isStandard() && Files.exists(path) && !Files.isWritable(path)) {
        throw refusal(path, "permission denied");
      }
      return found;
    } catch (IOException failure) {
      throw refusal(path, FileFaults.reason(failure));
    }
  }

  static BadInputException refusal(Path path, String cause) {
    return new BadInputException("cannot write " + path + ": " + cause);
  }

  /** Standard output and error are shared, as a second opening would write over the first. */
  OutputStream openStream() throws IOException {
    if (!isStandard()) {
      return Files.newOutputStream(target, StandardOpenOption.WRITE, StandardOpenOption.APPEND);
    }
    System.out.flush();
    return new FileOutputStream(target.endsWith("1") ? FileDescriptor.out : FileDescriptor.err) {
      @Override
      public void close() {}
    };
  }

  private boolean isStandard() {
    return isDescriptor(target) && (target.endsWith("1") || target.endsWith("2"));
  }

  private static Destination follow(Path path) throws IOException {
    Path target = path.toAbsolutePath();
    for (int links = 0; links < MOST_LINKS; links++) {
      Path directory = Objects.requireNonNullElse(target.getParent(), target);
      if (!Files.isDirectory(directory)) {
        throw refusal(path, "the directory " + directory + " does not exist");
      }
      target = directory.toRealPath().resolve(target.getFileName());
      // A descriptor's link may lead to a regular file, which someone else has open.
      if (isDescriptor(target)) {
        return new Destination(target, true);
      }
      if (!Files.isSymbolicLink(target)) {
        return new Destination(target, Files.exists(target) && !Files.isRegularFile(target));
      }
      target = target.resolveSibling(Files.readSymbolicLink(target));
    }
    throw refusal(path, "its symbolic links form a loop");
  }

  private static boolean isDescriptor(Path real) {
    return real.startsWith("/dev/fd")
        || real.startsWith("/proc/" + ProcessHandle.current().pid() + "/fd");
  }
}
