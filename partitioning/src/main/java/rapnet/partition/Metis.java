package rapnet.partition;

import java.lang.foreign.Arena;
import java.lang.foreign.FunctionDescriptor;
import java.lang.foreign.Linker;
import java.lang.foreign.MemoryLayout;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.SymbolLookup;
import java.lang.foreign.ValueLayout;
import java.lang.invoke.MethodHandle;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import rapnet.comm.SharedLibrary;
import rapnet.fault.EnvironmentException;
import rapnet.sparse.CsrMatrix;

/** The system's METIS 5, with indices of either width. */
public final class Metis {
  private static final List<String> LIBRARIES = List.of("libmetis.so.5", "libmetis.so");
  private static final String VARIABLE = "RAPNET_METIS_LIBRARY";
  private static final int OPTIONS = 40;
  private static final int OK = 1;

  private final String file;
  private final SymbolLookup library;

  private Metis(String file, SymbolLookup library) {
    this.file = file;
    this.library = library;
  }

  /**
   * The library that would be used.
   *
   * @throws EnvironmentException with the remedy, if there is none
   */
  public static String locate() {
    return require().file;
  }

  public static boolean isInstalled() {
    return find().isPresent();
  }

  /**
   * As {@link CoarsePartition.Partitioner#partition}. METIS keeps its random numbers in a global,
   * so calls take turns.
   */
  public static synchronized int[] partition(CsrMatrix graph, int[] vertexWeight, int parts) {
    // METIS divides by zero when it is asked for one part.
    return parts == 1 ? new int[graph.rows()] : require().call(graph, vertexWeight, parts);
  }

  private static Metis require() {
    String named = System.getenv(VARIABLE);
    return find()
        .orElseThrow(
            () ->
                new EnvironmentException(
                    named == null || named.isEmpty()
                        ? "METIS was not found: install it (apt install libmetis5) or set "
                            + VARIABLE
                        : VARIABLE + " names " + named + ", which is not a METIS 5 library"));
  }

  private static Optional<Metis> find() {
    String named = System.getenv(VARIABLE);
    for (String file : named == null || named.isEmpty() ? LIBRARIES : List.of(named)) {
      Optional<SymbolLookup> library = SharedLibrary.open(file);
      if (library.isPresent() && library.get().find("METIS_SetDefaultOptions").isPresent()) {
        return Optional.of(new Metis(file, library.get()));
      }
    }
    return Optional.empty();
  }

  private int[] call(CsrMatrix graph, int[] vertexWeight, int parts) {
    try (Arena arena = Arena.ofConfined()) {
      MemorySegment options = arena.allocate(ValueLayout.JAVA_LONG, OPTIONS);
      invoke("METIS_SetDefaultOptions", options);
      // Every option is now -1, so the last word tells how wide an index is.
      Indices indices =
          new Indices(arena, options.getAtIndex(ValueLayout.JAVA_LONG, OPTIONS - 1) != 0);
      MemorySegment part = indices.of(new int[graph.rows()]);
      invoke(
          "METIS_PartGraphKway",
          indices.of(graph.rows()),
          indices.of(1),
          indices.of(graph.rowStart()),
          indices.of(graph.column()),
          indices.of(vertexWeight),
          MemorySegment.NULL,
          indices.of(Arrays.stream(graph.value()).mapToInt(weight -> (int) weight).toArray()),
          indices.of(parts),
          MemorySegment.NULL,
          MemorySegment.NULL,
          options,
          indices.of(0),
          part);
      return indices.read(part);
    }
  }

  @SuppressWarnings("restricted")
  private void invoke(String name, MemorySegment... pointers) {
    MemoryLayout[] layouts = new MemoryLayout[pointers.length];
    Arrays.fill(layouts, ValueLayout.ADDRESS);
    MethodHandle function =
        Linker.nativeLinker()
            .downcallHandle(
                library.findOrThrow(name), FunctionDescriptor.of(ValueLayout.JAVA_INT, layouts));
    int status;
    try {
      status = (int) function.invokeWithArguments((Object[]) pointers);
    } catch (Throwable failure) {
      throw new EnvironmentException(name + " could not be called: " + failure, failure);
    }
    if (status != OK) {
      throw new EnvironmentException(
          "%s failed with status %d; use --partition nonzeros".formatted(name, status));
    }
  }

  private record Indices(Arena arena, boolean wide) {
    MemorySegment of(int... values) {
      return wide
          ? arena.allocateFrom(
              ValueLayout.JAVA_LONG, Arrays.stream(values).asLongStream().toArray())
          : arena.allocateFrom(ValueLayout.JAVA_INT, values);
    }

    int[] read(MemorySegment values) {
      return wide
          ? Arrays.stream(values.toArray(ValueLayout.JAVA_LONG))
              .mapToInt(Math::toIntExact)
              .toArray()
          : values.toArray(ValueLayout.JAVA_INT);
    }
  }
}
