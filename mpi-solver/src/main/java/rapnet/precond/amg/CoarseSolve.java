package rapnet.precond.amg;

import java.util.Locale;
import rapnet.fault.BadInputException;

/**
 * How the coarsest level is solved: by smoothing sweeps, or directly if there are none.
 *
 * @param directRows a level of at most this many rows is solved directly in any case
 */
public record CoarseSolve(int sweeps, int directRows) {
  public static final CoarseSolve DIRECT = new CoarseSolve(0);

  public CoarseSolve(int sweeps) {
    this(sweeps, 0);
  }

  /** Solves directly if the level is small enough, and otherwise by smoothing. */
  public static CoarseSolve directOr(int sweeps) {
    return new CoarseSolve(sweeps, CoarseInverse.MOST_ROWS);
  }

  /** Reads {@code direct} or {@code jacobi:N}. */
  public static CoarseSolve parse(String text) {
    String lower = text.toLowerCase(Locale.ROOT);
    if (lower.equals("direct")) {
      return DIRECT;
    }
    if (!lower.matches("jacobi:[1-9][0-9]{0,5}")) {
      throw new BadInputException(
          "the coarse solve is 'direct' or 'jacobi:N' with N from 1, not '" + text + "'");
    }
    return new CoarseSolve(Integer.parseInt(lower.substring("jacobi:".length())));
  }

  public CoarseSolve forRows(long rows) {
    return rows <= directRows ? DIRECT : new CoarseSolve(sweeps);
  }

  public boolean isDirect() {
    return sweeps == 0;
  }

  @Override
  public String toString() {
    return isDirect() ? "direct" : "jacobi:" + sweeps;
  }
}
