package rapnet.app.train;

/** Writes the words of the command that a model records. */
public final class ShellWords {
  private ShellWords() {}

  public static String quoted(String word) {
    return word.matches("[\\w./][\\w./+-]*") ? word : "'" + word.replace("'", "'\\''") + "'";
  }
}
