package rapnet;

/** The iteration around the preconditioner. */
public enum Krylov {
  /**
   * Conjugate gradients for a symmetric matrix; {@link #GMRES} for any other, and for a
   * saddle-point system.
   */
  AUTO,
  /** Restarted flexible GMRES. */
  GMRES,
  /** The preconditioner alone. */
  NONE,
  /** Conjugate gradients, even if the matrix is not quite symmetric. */
  CG,
  /** BiCGStab, which needs less memory than GMRES. */
  BICGSTAB
}
