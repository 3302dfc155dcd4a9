package rapnet.fault;

import rapnet.text.Escapes;

/**
 * The user's data or options are at fault. The message is one line with the cause and place,
 * whatever it quotes.
 */
public final class BadInputException extends RuntimeException {
  public BadInputException(String message) {
    super(Escapes.line(message));
  }

  public BadInputException(String message, Throwable cause) {
    super(Escapes.line(message), cause);
  }
}
