package rapnet.backend;

/** One or many columns, held by a {@link Workspace}. */
public interface Vector {
  Precision precision();
}
