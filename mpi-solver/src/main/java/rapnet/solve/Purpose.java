package rapnet.solve;

/** What a set-up is for, which decides what it may choose and what it keeps. */
public enum Purpose {
  /** Solves with one matrix. The unpacked hierarchy is let go, which saves memory. */
  ONE_MATRIX,
  /** Solves with a matrix whose values may change, and perhaps the preconditioner alone. */
  CHANGING_MATRIX,
  /** Only the preconditioner alone, as one fixed linear operator. The values may change. */
  PRECONDITIONER,
  /** One diagonal block of a block preconditioner. */
  BLOCK;

  boolean keepsHierarchy() {
    return this == CHANGING_MATRIX || this == PRECONDITIONER;
  }
}
