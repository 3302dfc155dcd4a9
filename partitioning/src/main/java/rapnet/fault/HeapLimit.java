package rapnet.fault;

import java.util.Locale;

/** Refuses an input that cannot fit in this process, before it is allocated. */
public final class HeapLimit {
  private HeapLimit() {}

  /** The estimate should stay below what a solve needs, so that none is refused that would fit. */
  public static void require(double bytes, String what) {
    long heap = Runtime.getRuntime().maxMemory();
    if (bytes > heap) {
      throw new BadInputException(
          String.format(
              Locale.ROOT,
              "%s needs at least %.1f GB on one rank, but the Java heap is limited to %.1f GB",
              what,
              bytes / 1e9,
              heap / 1e9));
    }
  }
}
