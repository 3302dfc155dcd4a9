package rapnet.comm.mpi;

import java.lang.foreign.MemorySegment;
import java.lang.foreign.SymbolLookup;
import java.lang.foreign.ValueLayout;
import java.util.Optional;
import java.util.stream.Stream;
import rapnet.comm.Reduction;

/**
 * What differs between families of MPI libraries: the values of constants, and the width of a
 * handle in memory. Handles of either width travel as {@code long}.
 */
record Abi(
    Family family,
    int handleBytes,
    long world,
    long byteType,
    long longType,
    long doubleType,
    long sum,
    long min,
    long max,
    long errorsReturn,
    long inPlace,
    long ignoreStatus,
    int anySource,
    int threadSerialized) {

  /** MPI libraries that share an ABI. */
  enum Family {
    OPEN_MPI("Open MPI", "openmpi-bin", "libmpi.so.40 libmpi.so"),
    MPICH("MPICH", "mpich", "libmpi.so.12 libmpich.so.12 libmpi.so"),
    /** That of MPI 5, which any maker may offer. */
    STANDARD("the standard ABI", "mpich", "libmpi_abi.so.1");

    final String title;
    final String debianPackage;
    private final String fileNames;

    Family(String title, String debianPackage, String fileNames) {
      this.title = title;
      this.debianPackage = debianPackage;
      this.fileNames = fileNames;
    }

    /**
     * A guess from a name such as libmpi.so.40. To load another family's library only to look at it
     * would bring its UCX and PMIx in place of the right ones.
     */
    static Family ofFile(String name) {
      if (name.startsWith("libmpi_abi")) {
        return STANDARD;
      }
      return name.matches(".*\\.[2-9]\\d") ? OPEN_MPI : MPICH;
    }

    /** For the system's loader, which cannot be asked for a list. */
    Stream<String> usualNames() {
      return Stream.of(fileNames.split(" "));
    }
  }

  /** The ABI of a loaded library, if it is one that we know. */
  static Optional<Abi> of(SymbolLookup library) {
    // MPICH's header names MPIR_Dup_fn, so the libraries derived from it export that too.
    return library
        .find("ompi_mpi_comm_world")
        .map(_ -> openMpi(library))
        .or(() -> library.find("MPIR_Dup_fn").map(_ -> mpich()))
        .or(() -> library.find("MPI_Abi_get_version").map(_ -> standard()));
  }

  /** MPICH's predefined handles are ints, which its ABI fixes. They are also Fortran's handles. */
  private static Abi mpich() {
    return new Abi(
        Family.MPICH,
        Integer.BYTES,
        /* world= */ 0x44000000,
        /* byteType= */ 0x4c00010d,
        /* longType= */ 0x4c00083a,
        /* doubleType= */ 0x4c00080b,
        /* sum= */ 0x58000003,
        /* min= */ 0x58000002,
        /* max= */ 0x58000001,
        /* errorsReturn= */ 0x54000001,
        /* inPlace= */ -1,
        /* ignoreStatus= */ 1,
        /* anySource= */ -2,
        /* threadSerialized= */ 2);
  }

  /** Open MPI's predefined handles are the addresses of its global variables. */
  private static Abi openMpi(SymbolLookup library) {
    return new Abi(
        Family.OPEN_MPI,
        Long.BYTES,
        library.findOrThrow("ompi_mpi_comm_world").address(),
        library.findOrThrow("ompi_mpi_byte").address(),
        library.findOrThrow("ompi_mpi_int64_t").address(),
        library.findOrThrow("ompi_mpi_double").address(),
        library.findOrThrow("ompi_mpi_op_sum").address(),
        library.findOrThrow("ompi_mpi_op_min").address(),
        library.findOrThrow("ompi_mpi_op_max").address(),
        library.findOrThrow("ompi_mpi_errors_return").address(),
        /* inPlace= */ 1,
        /* ignoreStatus= */ 0,
        /* anySource= */ -1,
        /* threadSerialized= */ 2);
  }

  /** The standard fixes small numbers for its predefined handles, which are as wide as pointers. */
  private static Abi standard() {
    return new Abi(
        Family.STANDARD,
        Long.BYTES,
        /* world= */ 0x101,
        /* byteType= */ 0x247,
        /* longType= */ 0x258,
        /* doubleType= */ 0x214,
        /* sum= */ 0x21,
        /* min= */ 0x22,
        /* max= */ 0x23,
        /* errorsReturn= */ 0x143,
        /* inPlace= */ 1,
        /* ignoreStatus= */ 0,
        /* anySource= */ -1,
        /* threadSerialized= */ 2048);
  }

  long operation(Reduction reduction) {
    return switch (reduction) {
      case SUM -> sum;
      case MIN -> min;
      case MAX -> max;
    };
  }

  /** The handle that the library wrote at the start of {@code memory}. */
  long readHandle(MemorySegment memory) {
    return handleBytes == Long.BYTES
        ? memory.get(ValueLayout.JAVA_LONG, 0)
        : memory.get(ValueLayout.JAVA_INT, 0);
  }
}
