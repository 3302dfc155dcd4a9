package rapnet.solve;

import java.util.Optional;
import rapnet.analysis.NearNullSpace;

/**
 * What a plan must know of a matrix.
 *
 * @param symmetricForm whether it is symmetric, or so but for Dirichlet rows and a row scaling
 * @param fields its block size if no near-null vectors are known, and otherwise one
 */
record Traits(boolean symmetric, boolean symmetricForm, Unknowns unknowns, int fields) {
  /** What the rows stand for. */
  enum Unknowns {
    SCALAR,
    /** Several fields, each with smooth errors of its own. */
    FIELDS,
    /** Several fields that exchange within a node, as reacting species do. */
    TIED_FIELDS,
    /** Anything whose near-null vectors are known. */
    MODES
  }

  static Traits scalar(boolean symmetric) {
    return new Traits(symmetric, symmetric, Unknowns.SCALAR, 1);
  }

  /** Collective. */
  static Traits of(PreparedMatrix matrix) {
    boolean symmetric = matrix.level().symmetric();
    boolean form = symmetric || matrix.analysis().symmetricForm().isPresent();
    Optional<NearNullSpace> nearNull = matrix.nearNull();
    if (nearNull.isEmpty()) {
      return new Traits(symmetric, form, Unknowns.SCALAR, 1);
    }
    int size = nearNull.get().blockSize();
    if (size == 1 || nearNull.get().vectors().length > size) {
      return new Traits(symmetric, form, Unknowns.MODES, 1);
    }
    boolean tied = matrix.analysis().tiesFields(size);
    return new Traits(symmetric, form, tied ? Unknowns.TIED_FIELDS : Unknowns.FIELDS, size);
  }

  /** Whether {@code auto} aggregates whole nodes. */
  boolean wantsNodes() {
    return unknowns == Unknowns.MODES || unknowns == Unknowns.TIED_FIELDS;
  }
}
