package rapnet.app.io;

import java.util.List;
import java.util.Optional;
import java.util.Queue;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;

/**
 * A matrix in a file of any format, whose header all ranks have read. Its input must stay open.
 *
 * @param format its name for people, such as "PETSc binary"
 * @param notes how the file was understood, where it could have been meant otherwise
 * @param rightSide opens the one stored with the matrix; collective, and for after the batches
 * @param completion applies the format's rules that need the whole matrix; collective
 */
record EntrySource(
    String format,
    Shape shape,
    Batches batches,
    List<String> notes,
    Supplier<Optional<EntrySource>> rightSide,
    UnaryOperator<MatrixFile> completion) {
  /**
   * What the file claims about itself.
   *
   * @param entries how many it stores, or a low guess if only reading them can tell
   * @param mirrored whether each entry off the diagonal implies a second one
   * @param place the file, and where in it the claim is made
   */
  record Shape(long rows, long columns, long entries, boolean mirrored, String place) {
    long mostEntries() {
      return mirrored ? 2 * entries : entries;
    }
  }

  /** The entries of a file, which can be read once. */
  @FunctionalInterface
  interface Batches {
    /**
     * Collective. Gives the receiver equally many batches on every rank, of any rows. In each
     * round, the ranks' batches follow each other in the file, so sums can be taken in its order.
     */
    void forEach(Consumer<Entries> receiver);

    /** Lets go of each batch as it is handed over. */
    static Batches draining(Queue<Entries> held) {
      return receiver -> {
        while (!held.isEmpty()) {
          receiver.accept(held.remove());
        }
      };
    }
  }

  EntrySource(String format, Shape shape, Batches batches, List<String> notes) {
    this(format, shape, batches, notes, Optional::empty, UnaryOperator.identity());
  }

  EntrySource withRightSide(Supplier<Optional<EntrySource>> opening) {
    return new EntrySource(format, shape, batches, notes, opening, completion);
  }

  EntrySource completedBy(UnaryOperator<MatrixFile> rules) {
    return new EntrySource(format, shape, batches, notes, rightSide, rules);
  }
}
