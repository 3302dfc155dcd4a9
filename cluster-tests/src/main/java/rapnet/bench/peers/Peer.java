package rapnet.bench.peers;

import java.util.List;

/** The preconditioners that we are compared with, the likeliest winners first. */
enum Peer {
  HYPRE_AGGRESSIVE(
      "hypre-aggressive", Options.HYPRE + Options.HMIS + " -pc_hypre_boomeramg_agg_nl 1"),
  JACOBI("jacobi", "-pc_type jacobi"),
  HYPRE_HMIS("hypre-hmis", Options.HYPRE + Options.HMIS),
  GAMG("gamg", Options.GAMG),
  HYPRE_DEFAULT("hypre-default", Options.HYPRE);

  static final int MOST_ITERATIONS = 10_000;

  private final String label;
  private final String options;

  /** A direct coarse solve breaks down on a singular matrix, so all use a relaxation. */
  private static final class Options {
    static final String HYPRE =
        "-pc_type hypre -pc_hypre_type boomeramg -pc_hypre_boomeramg_relax_type_coarse symmetric-SOR/Jacobi";
    static final String HMIS =
        " -pc_hypre_boomeramg_coarsen_type HMIS -pc_hypre_boomeramg_interp_type ext+i -pc_hypre_boomeramg_P_max 4";
    static final String GAMG =
        "-pc_type gamg -mg_coarse_ksp_type preonly -mg_coarse_pc_type sor -mg_coarse_pc_sor_lits 4";
  }

  /** A peer in one order of the rows, with or without the constant null space attached. */
  record Variant(Peer peer, boolean rcm, boolean nullSpace) {
    String label() {
      return peer.label + (rcm ? ", RCM" : ", as given") + (nullSpace ? ", null space" : "");
    }
  }

  Peer(String label, String options) {
    this.label = label;
    this.options = options;
  }

  String label() {
    return label;
  }

  /**
   * PETSc's options around a preconditioner's. Both methods stop on the unpreconditioned residual.
   */
  static List<String> options(Facts facts, String preconditioner) {
    String krylov = facts.symmetric() ? "-ksp_type cg" : "-ksp_type gmres -ksp_pc_side right";
    String stop =
        " -ksp_norm_type unpreconditioned -ksp_max_it " + MOST_ITERATIONS + " -ksp_divtol 1e30 ";
    return List.of((krylov + stop + preconditioner).split(" "));
  }

  /** PETSc's options for the preconditioner alone. */
  String preconditioner(boolean singular) {
    // A singular matrix coarsened to one row is rounding error, which a relaxation divides by.
    boolean guard = singular && options.startsWith(Options.HYPRE);
    return options + (guard ? " -pc_hypre_boomeramg_min_coarse_size 2" : "");
  }
}
