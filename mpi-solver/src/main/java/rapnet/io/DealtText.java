package rapnet.io;

import java.util.Arrays;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import rapnet.comm.Communicator;
import rapnet.comm.Together;

/**
 * Text that rank 0 alone can read, and deals out block by block.
 *
 * @param reader present on rank 0
 */
record DealtText(Communicator comm, Optional<LineReader> reader) implements TextRounds {
  @Override
  public byte @Nullable [] next(long firstLine) {
    byte[] block =
        Together.get(
            comm, () -> reader.map(lines -> lines.nextBlock(firstLine)).orElse(new byte[0]));
    if (!comm.any(block.length > 0)) {
      return null;
    }
    int[] bound = LineReader.cut(block, comm.size());
    int[] share = new int[comm.size()];
    Arrays.setAll(share, rank -> bound[rank + 1] - bound[rank]);
    return ByteTransfer.send(comm, block, share);
  }

  @Override
  public double fractionRead() {
    return reader.map(LineReader::fractionRead).orElse(0.0);
  }
}
