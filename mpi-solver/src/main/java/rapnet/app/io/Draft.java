package rapnet.app.io;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.time.Duration;
import java.util.UUID;
import java.util.concurrent.ThreadLocalRandom;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The hidden name under which an output is written. A process that is killed cannot remove it, so
 * two others try: a shell that waits for that process to end, and the next writer in the directory.
 */
final class Draft implements AutoCloseable {
  private static final Pattern NAME =
      Pattern.compile("\\.rapnet-(?:(\\p{XDigit}+)-(\\d{1,18})-)?\\p{XDigit}+\\.part");
  private static final Duration ABANDONED_AFTER = Duration.ofDays(1);
  private static final String UNKNOWN_HOST = "0";
  private static final String HOST = host();

  // The pipe closes however its writer ends. A launcher signals a rank's whole process group.
  private static final String WATCH =
      """
      trap '' HUP INT TERM
      wait='echo; read -r _; rm -f -- "$0"'
      command -v setsid >/dev/null && exec setsid /bin/sh -c "$wait" "$0"
      eval "$wait"
      """;

  private final Path path;
  private @Nullable Process watcher;

  /** Chooses a name, and creates nothing. */
  Draft(Path target) {
    String unique = Long.toHexString(ThreadLocalRandom.current().nextLong());
    long process = ProcessHandle.current().pid();
    path = target.resolveSibling(".rapnet-" + HOST + "-" + process + "-" + unique + ".part");
  }

  Path path() {
    return path;
  }

  /** Has the file removed if this process ends before {@link #close}. */
  void watch() {
    path.toFile().deleteOnExit();
    try {
      watcher =
          new ProcessBuilder("/bin/sh", "-c", WATCH, path.toString())
              .redirectError(ProcessBuilder.Redirect.DISCARD)
              .start();
      // Its line says that it has left this process's group.
      int _ = watcher.getInputStream().read();
    } catch (IOException noShell) {
      // The output does not depend on it, and the next writer still tidies up.
      watcher = null;
    }
  }

  /** Removes the drafts beside this one whose writers are gone, as far as it is allowed to. */
  void removeAbandoned() {
    try (DirectoryStream<Path> drafts =
        Files.newDirectoryStream(path.resolveSibling("."), ".rapnet-*.part")) {
      for (Path other : drafts) {
        if (isAbandoned(other)) {
          other.toFile().delete();
        }
      }
    } catch (IOException | DirectoryIteratorException unlisted) {
      // A directory may be writable without being readable.
    }
  }

  /** Removes the file, unless it was renamed. */
  @Override
  public void close() throws IOException {
    try {
      if (Files.exists(path)) {
        Files.deleteIfExists(path);
      }
    } finally {
      if (watcher != null) {
        watcher.getOutputStream().close();
        watcher.onExit().join();
      }
    }
  }

  private static boolean isAbandoned(Path draft) {
    Matcher name = NAME.matcher(String.valueOf(draft.getFileName()));
    if (!name.matches() || !Files.isRegularFile(draft, LinkOption.NOFOLLOW_LINKS)) {
      return false;
    }
    if (HOST.equals(name.group(1))
        && !HOST.equals(UNKNOWN_HOST)
        && ProcessHandle.of(Long.parseLong(name.group(2))).isEmpty()) {
      return true;
    }
    // Another host's job cannot be asked, and may only be suspended.
    long modified = draft.toFile().lastModified();
    return modified > 0 && System.currentTimeMillis() - modified > ABANDONED_AFTER.toMillis();
  }

  /** Names the running kernel, container and user, within which a process can be looked up. */
  private static String host() {
    try {
      String where =
          Files.readString(Path.of("/proc/sys/kernel/random/boot_id"))
              + Files.readSymbolicLink(Path.of("/proc/self/ns/pid"))
              + System.getProperty("user.name");
      return Long.toHexString(
          UUID.nameUUIDFromBytes(where.getBytes(UTF_8)).getLeastSignificantBits());
    } catch (IOException notLinux) {
      return UNKNOWN_HOST;
    }
  }
}
