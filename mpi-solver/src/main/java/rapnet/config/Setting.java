package rapnet.config;

import org.jspecify.annotations.Nullable;
import rapnet.fault.BadInputException;

/**
 * The declaration of one setting. {@link Settings} lists them all.
 *
 * @param name as in {@code --name}; PETSc's option is {@code -pc_rapnet_name}
 * @param usual the value when none is given, or null if the solver then chooses
 */
public record Setting<T>(
    String name, Scope scope, Syntax<T> syntax, @Nullable T usual, String help) {
  /** What a setting acts on, which decides the doors that offer it. */
  public enum Scope {
    /** How the preconditioner is built. */
    PRECONDITIONER,
    /** The preconditioner when the caller applies it alone. */
    APPLIED_ALONE,
    /** The iteration of a linear solve. */
    KRYLOV,
    /** When an iteration ends, whether it solves a system or finds eigenpairs. */
    STOP,
    /** Where the arithmetic runs. Each rank may name its own device. */
    BACKEND,
    /** One process. These may differ between the ranks. */
    RANK
  }

  public String flag() {
    return "--" + name;
  }

  /** Reads a value from text. */
  T parse(String text) {
    try {
      return syntax.parser().apply(text);
    } catch (IllegalArgumentException malformed) {
      throw new BadInputException(
          "%s must be %s, not '%s'".formatted(flag(), syntax.expected(), text), malformed);
    }
  }
}
