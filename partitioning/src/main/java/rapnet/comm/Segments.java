package rapnet.comm;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;

import java.lang.foreign.MemorySegment;

/**
 * Allocates and copies message buffers. JDK 25's {@code copyFrom}, and its {@code copy} without
 * layouts, move under 64 bytes in a Java loop, which C2 at times compiles so that every second word
 * is lost. The form with layouts never takes that loop.
 */
public final class Segments {
  private Segments() {}

  /** Copies all of the source to the start of the target. */
  public static void copy(MemorySegment source, MemorySegment target) {
    copy(source, 0, target, 0, source.byteSize());
  }

  public static void copy(
      MemorySegment source, long from, MemorySegment target, long to, long bytes) {
    MemorySegment.copy(source, JAVA_BYTE, from, target, JAVA_BYTE, to, bytes);
  }

  /** A buffer for a transport that stays inside the JVM. */
  static MemorySegment onHeap(long bytes) {
    long[] words = new long[Math.toIntExact(Math.ceilDiv(bytes, Long.BYTES))];
    return MemorySegment.ofArray(words).asSlice(0, bytes);
  }
}
