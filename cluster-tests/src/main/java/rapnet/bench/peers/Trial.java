package rapnet.bench.peers;

/** The ways in which our solver is timed. */
enum Trial {
  /** No options, and one right-hand side. */
  AUTO,
  /** No options, and {@link SystemFiles#MANY} right-hand sides. */
  MANY,
  /** As {@link #AUTO}, through the launcher in a fresh JVM. All the others are warm. */
  COLD,
  /** With the model of the system's family. */
  FAMILY,
  /** As auto, for {@link RepeatedSolves#SOLVES} separate solves that it is told to expect. */
  REPEATED,
  /** The same, with the model "none". */
  NO_NETWORK
}
