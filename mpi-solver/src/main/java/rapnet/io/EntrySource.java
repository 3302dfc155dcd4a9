package rapnet.io;

import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A matrix in a file of any format, opened on all ranks. */
interface EntrySource extends AutoCloseable {
  /**
   * What the file claims about itself, the same on every rank.
   *
   * @param entries how many it stores; a low guess, if only reading them can tell
   * @param mirrored whether those off the diagonal imply a second one
   * @param place the file, and where in it the claim is made
   */
  record Shape(long rows, long columns, long entries, boolean mirrored, String place) {
    /** A bound on the entries that the batches hold. */
    long mostEntries() {
      return mirrored ? 2 * entries : entries;
    }
  }

  Shape shape();

  /** For people, such as "PETSc binary". */
  String format();

  /**
   * Collective. A bounded batch of entries within the shape, of any rows; null on all ranks after
   * the last. The ranks' batches follow each other in the file, so sums can be taken in its order.
   */
  @Nullable Entries next();

  /** Collective, after the last batch. The right-hand side stored with the matrix, to be closed. */
  default Optional<EntrySource> rightSide() {
    return Optional.empty();
  }

  /**
   * After the last batch. How the file was understood, where it could have been meant otherwise.
   */
  default List<String> notes() {
    return List.of();
  }

  /** Collective. Applies whatever rules of the format need the whole matrix. */
  default MatrixFile complete(MatrixFile listed) {
    return listed;
  }

  /** Not collective. */
  @Override
  void close();
}
