package rapnet.app.cli;

import java.nio.file.Path;
import rapnet.app.io.PartitionFiles;
import rapnet.config.Partition;
import rapnet.dist.RowLayout;

/** Offers the reader of partition files to the solver, which cannot import it. */
public final class PartitionReader implements Partition.Reader {
  @Override
  public int[] read(RowLayout rows, Path file) {
    return PartitionFiles.read(rows, file);
  }
}
