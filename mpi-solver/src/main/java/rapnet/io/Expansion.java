package rapnet.io;

import rapnet.fault.BadInputException;

/** How far compressed data may swell. Real matrices shrink to a fifth or a tenth. */
final class Expansion {
  private static final long ALWAYS_ALLOWED = 1L << 27;
  private static final long MOST_RATIO = 500;

  private Expansion() {}

  /** The most content that is accepted from that many compressed bytes. */
  static long mostBytes(long compressed) {
    return ALWAYS_ALLOWED + MOST_RATIO * compressed;
  }

  static BadInputException refusal(String place) {
    return new BadInputException(
        "%s: the data expand to more than %d times their size, as a compression bomb does; if the file is sound, decompress it first"
            .formatted(place, MOST_RATIO));
  }
}
