package rapnet;

/** How the multigrid hierarchy is built, or what takes its place. */
public enum Method {
  /** The solver's choice, which may change between versions; {@link #RAPNET} if given a model. */
  AUTO,
  /** The standard hierarchy, with a network's weights or a formula's; or a model of the paper's. */
  RAPNET,
  /** Plain aggregation. */
  AGG,
  /** Smoothed aggregation. */
  SA,
  /** Smoothed aggregation, with coarse levels as sparse as those of {@link #AGG}. */
  SPSA,
  /** No hierarchy: the diagonal alone. */
  JACOBI,
  /** No hierarchy: a Cholesky factor of a small symmetric matrix. */
  DIRECT,
  /** No hierarchy: a sparse LU factor of any matrix, as far as one rank can hold it. */
  LU
}
