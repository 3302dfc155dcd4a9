/**
 * Internal: matrices and vectors in files.
 *
 * <p>To read, an {@code Input} opens the file on all ranks, and {@code Formats} picks its reader.
 * The reader returns an {@code EntrySource}, whose batches come from a {@code TextBody} or from the
 * {@code EntryRuns} of a binary file. {@code Delivery} takes them to the ranks that own their rows.
 * To write, all ranks fill a {@code ParallelOutput}, which appears as an {@code AtomicFile}.
 */
@NullMarked
package rapnet.app.io;

import org.jspecify.annotations.NullMarked;
