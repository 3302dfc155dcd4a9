package rapnet.io;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.Locale;

/** What a file's name suggests, for when its content leaves a doubt. */
final class FileNames {
  private FileNames() {}

  /** In any letter case, and before or without that of a compression. */
  static boolean hasExtension(Path path, String... extensions) {
    String name = path.toString().toLowerCase(Locale.ROOT).replaceFirst("\\.(gz|bz2)$", "");
    return Arrays.stream(extensions).anyMatch(extension -> name.endsWith("." + extension));
  }
}
