package rapnet.io;

import java.util.ArrayDeque;
import java.util.Queue;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import rapnet.comm.Together;

/** All of a text's entries, kept by the ranks that parsed them, until they show its size. */
final class HeldEntries {
  private final Queue<Entries> batches = new ArrayDeque<>();
  private final long records;

  /** Collective. Stops as soon as that many bytes for each entry would exceed the heap. */
  HeldEntries(Input input, TextBody body, int bytesPerEntry) {
    long held = 0;
    for (TextBody.Batch batch = body.next(); batch != null; batch = body.next()) {
      batches.add(batch.entries());
      held += batch.entries().size();
      double bytes = (double) bytesPerEntry * held;
      String what = input.path() + ": what the first " + body.recordsRead() + " lines of data hold";
      Together.run(input.comm(), () -> HeapLimit.require(bytes, what));
    }
    records = body.recordsRead();
  }

  /** On all ranks together. */
  long records() {
    return records;
  }

  /** This rank's batches, which may be changed in place. */
  Stream<Entries> stream() {
    return batches.stream();
  }

  /** Gives up a batch. Every rank has as many. */
  @Nullable Entries next() {
    return batches.poll();
  }
}
