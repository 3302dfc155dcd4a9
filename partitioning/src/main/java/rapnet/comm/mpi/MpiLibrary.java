package rapnet.comm.mpi;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.SymbolLookup;
import java.lang.foreign.ValueLayout;
import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import rapnet.comm.Reduction;
import rapnet.comm.Waits;
import rapnet.fault.BadInputException;
import rapnet.fault.EnvironmentException;

/** A loaded MPI library. Calls that fail throw {@link EnvironmentException}. */
final class MpiLibrary {
  /** Longer than any library's limit for its version or an error's text. */
  private static final int TEXT_BYTES = 8192;

  private static final int STANDARD_COMM_NULL = 0x100;

  private final SymbolLookup symbols;
  private final Abi abi;
  private final Map<String, NativeFunction> functions = new ConcurrentHashMap<>();
  private final NativeFunction allReduce;
  private final NativeFunction startAll;
  private final NativeFunction waitAll;
  private volatile boolean shutDown;

  private MpiLibrary(SymbolLookup symbols, Abi abi) {
    this.symbols = symbols;
    this.abi = abi;
    allReduce = NativeFunction.find(symbols, "MPI_Allreduce");
    startAll = NativeFunction.find(symbols, "MPI_Startall");
    waitAll = NativeFunction.find(symbols, "MPI_Waitall");
  }

  /** Empty if the symbols are not those of a known family of MPI libraries. */
  static Optional<MpiLibrary> of(SymbolLookup symbols) {
    return Abi.of(symbols).map(abi -> new MpiLibrary(symbols, abi));
  }

  Abi abi() {
    return abi;
  }

  /** The library's name and version. It need not have been started. */
  String version() {
    try (Arena arena = Arena.ofConfined()) {
      MemorySegment text = arena.allocate(TEXT_BYTES);
      call(
          "MPI_Get_library_version",
          text.address(),
          arena.allocate(ValueLayout.JAVA_INT).address());
      return text.getString(0)
          .split("[,\n]", 2)[0]
          .replaceAll("(\\s+Version\\s*:)?\\s+", " ")
          .strip();
    }
  }

  /** Collective. */
  void start() {
    callForInt("MPI_Init_thread", 0, 0, abi.threadSerialized());
  }

  /** Collective. */
  void shutDown() {
    shutDown = true;
    call("MPI_Finalize");
  }

  /** Whether MPI has been finalised, by us or by the program that started it. */
  boolean isShutDown() {
    return shutDown || callForInt("MPI_Finalized") != 0;
  }

  /**
   * The communicator with that Fortran handle. MPI would end the process over an invalid handle, so
   * those that can be recognised are refused here.
   */
  long communicator(int fortranHandle) {
    long handle = fortranHandle;
    boolean valid;
    if (abi.family() == Abi.Family.OPEN_MPI) {
      handle = function("MPI_Comm_f2c").call(fortranHandle);
      valid = handle != 0 && handle != symbols.findOrThrow("ompi_mpi_comm_null").address();
    } else if (abi.family() == Abi.Family.STANDARD) {
      handle = function("MPI_Comm_fromint").call(fortranHandle);
      valid = handle != 0 && handle != STANDARD_COMM_NULL;
    } else {
      // The top two bits are zero in a null handle, and the next four give the kind of object.
      valid = fortranHandle >>> 30 != 0 && (fortranHandle >>> 26 & 0xf) == 1;
    }
    if (!valid || callForInt("MPI_Comm_test_inter", handle) != 0) {
      throw new BadInputException(
          fortranHandle + " is not the Fortran handle of an intracommunicator");
    }
    return handle;
  }

  /** Collective. Works in place, and allocates nothing. */
  void allReduce(long values, int count, long type, Reduction reduction, long comm) {
    long operation = abi.operation(reduction);
    Waits.begin();
    check(allReduce, allReduce.callPadded(abi.inPlace(), values, count, type, operation, comm, 0));
    Waits.end();
  }

  /** Allocates nothing. */
  void startAll(int count, long requests) {
    check(startAll, startAll.callPadded(count, requests, 0, 0, 0, 0, 0));
  }

  /** Allocates nothing. */
  void waitAll(int count, long requests) {
    Waits.begin();
    check(waitAll, waitAll.callPadded(count, requests, abi.ignoreStatus(), 0, 0, 0, 0));
    Waits.end();
  }

  void call(String name, long... arguments) {
    NativeFunction function = function(name);
    check(function, function.call(arguments));
  }

  /** Calls a function whose last parameter, not given here, receives an int. */
  int callForInt(String name, long... arguments) {
    return callForResult(name, arguments).get(ValueLayout.JAVA_INT, 0);
  }

  /** Calls a function whose last parameter, not given here, receives a handle. */
  long callForHandle(String name, long... arguments) {
    return abi.readHandle(callForResult(name, arguments));
  }

  private MemorySegment callForResult(String name, long[] arguments) {
    try (Arena arena = Arena.ofConfined()) {
      MemorySegment result = arena.allocate(ValueLayout.JAVA_LONG);
      long[] all = Arrays.copyOf(arguments, arguments.length + 1);
      all[arguments.length] = result.address();
      call(name, all);
      return MemorySegment.ofArray(result.toArray(ValueLayout.JAVA_LONG));
    }
  }

  private NativeFunction function(String name) {
    return functions.computeIfAbsent(name, _ -> NativeFunction.find(symbols, name));
  }

  private void check(NativeFunction function, long result) {
    int code = (int) result;
    if (code != 0) {
      throw new EnvironmentException(function.name() + " failed: " + errorText(code));
    }
  }

  private String errorText(int code) {
    try (Arena arena = Arena.ofConfined()) {
      MemorySegment text = arena.allocate(TEXT_BYTES);
      long length = arena.allocate(ValueLayout.JAVA_INT).address();
      boolean known = (int) function("MPI_Error_string").call(code, text.address(), length) == 0;
      return known ? text.getString(0) : "error " + code;
    }
  }
}
