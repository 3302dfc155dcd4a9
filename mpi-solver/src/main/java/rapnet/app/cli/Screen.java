package rapnet.app.cli;

import java.io.PrintWriter;
import java.io.Writer;
import rapnet.text.Escapes;

/** Shares a terminal between lines that stay and one last line that is redrawn. */
final class Screen {
  private static final String ERASE = "\r\033[K";
  // A line that wrapped in a narrow window could not be erased.
  private static final String STOP_WRAPPING = "\033[?7l";
  private static final String WRAP = "\033[?7h";

  private final PrintWriter terminal;
  private boolean drawn;
  private boolean midLine;
  private boolean closed;

  Screen(PrintWriter terminal) {
    this.terminal = terminal;
  }

  /** Writes to {@code target} after erasing the last line, and spells control characters out. */
  PrintWriter guarding(PrintWriter target) {
    return new PrintWriter(
        new Writer() {
          @Override
          public void write(char[] text, int from, int length) {
            print(target, new String(text, from, length));
          }

          @Override
          public void flush() {
            target.flush();
          }

          @Override
          public void close() {
            target.flush();
          }
        },
        true);
  }

  synchronized void draw(String line) {
    if (!midLine && !closed) {
      send(ERASE + STOP_WRAPPING + Escapes.line(line) + WRAP);
      drawn = true;
    }
  }

  synchronized void erase() {
    if (drawn) {
      send(ERASE);
      drawn = false;
    }
  }

  /** Nothing is drawn after this. */
  synchronized void close() {
    erase();
    closed = true;
  }

  private synchronized void print(PrintWriter target, String text) {
    if (!text.isEmpty()) {
      erase();
      target.print(Escapes.lines(text));
      midLine = !text.endsWith("\n");
      if (!midLine) {
        target.flush();
      }
    }
  }

  private void send(String codes) {
    terminal.print(codes);
    terminal.flush();
  }
}
