package rapnet.app.train;

/** What training minimises. */
public enum Loss {
  /** The paper's: the share of the squared error that one cycle leaves, after plain AGG cycles. */
  PAPER,
  /** The logarithm of the share that several cycles leave, after the corrected cycle itself. */
  ITERATED,
  /** The logarithm of the iterations under CG or GMRES, judged by their first steps. */
  KRYLOV
}
