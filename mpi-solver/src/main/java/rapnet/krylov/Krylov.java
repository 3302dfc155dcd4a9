package rapnet.krylov;

import java.util.Locale;

/** The outer iterations. */
public enum Krylov {
  CG,
  GMRES,
  BICGSTAB,
  /** The preconditioner alone. */
  NONE;

  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }
}
