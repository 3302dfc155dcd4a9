package rapnet.io;

import org.jspecify.annotations.Nullable;

/** Hands out the rest of a text file in rounds, in which the ranks' parts follow each other. */
interface TextRounds {
  /**
   * Collective. This rank's whole lines of the next round, each with an end, perhaps none; null on
   * all ranks after the last round.
   *
   * @param firstLine the number of the round's first line, for messages
   */
  byte @Nullable [] next(long firstLine);

  /** How much of the file the rounds so far hold, as far as this rank knows. */
  double fractionRead();
}
