package rapnet.app.io;

import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Objects;
import rapnet.fault.BadInputException;
import rapnet.fault.EnvironmentException;

/** The wording that all messages about files share. */
final class FileFaults {
  private static final int LONGEST_QUOTE = 40;

  private FileFaults() {}

  static String place(Path file, long line) {
    return file + ", line " + line;
  }

  static BadInputException at(Path file, long line, String cause) {
    return new BadInputException(place(file, line) + ": " + cause);
  }

  static EnvironmentException unwritten(Path file, IOException failure) {
    return new EnvironmentException("cannot write " + file + ": " + reason(failure), failure);
  }

  /**
   * Turns a failure to read into a refusal. Decoders meet some damage with unchecked exceptions.
   *
   * @param packing the compression or archive that was being read, or empty for a plain file
   */
  static RuntimeException unreadable(Path file, String packing, Exception failure) {
    if (failure instanceof RuntimeException ours
        && (packing.isEmpty()
            || ours instanceof BadInputException
            || ours instanceof EnvironmentException)) {
      return ours;
    }
    String reason = failure instanceof IOException named ? reason(named) : "malformed";
    String cause;
    if (packing.isEmpty()) {
      cause = reason;
    } else if (failure instanceof EOFException || reason.matches("(?is).*(truncated|end of).*")) {
      cause = "the " + packing + " data end early; the file was cut short";
    } else {
      cause = "the " + packing + " data are damaged (" + printable(reason) + ")";
    }
    return new BadInputException(file + ": " + cause, failure);
  }

  static void close(Path file, Closeable open) {
    try {
      open.close();
    } catch (IOException failure) {
      throw new EnvironmentException(file + ": " + reason(failure), failure);
    }
  }

  /** Makes text from a file short and safe to print. The text has one char for each byte. */
  static String quote(String text) {
    boolean cut = text.length() > LONGEST_QUOTE;
    return "'" + printable(cut ? text.substring(0, LONGEST_QUOTE) + "..." : text) + "'";
  }

  /** Escapes all but printable ASCII. */
  static String printable(String text) {
    StringBuilder safe = new StringBuilder();
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      safe.append(c >= ' ' && c <= '~' ? String.valueOf(c) : "\\x%02x".formatted((int) c));
    }
    return safe.toString();
  }

  /** Returns the system's reason, without the path that Java puts in its place. */
  static String reason(IOException failure) {
    return switch (failure) {
      case NoSuchFileException _ -> "no such file or directory";
      case AccessDeniedException _ -> "permission denied";
      case FileSystemException named -> Objects.toString(named.getReason(), "refused");
      default -> Objects.toString(failure.getMessage(), "input or output failed");
    };
  }
}
