package rapnet.app.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.StringJoiner;
import rapnet.comm.Gather;
import rapnet.comm.Nodes;
import rapnet.comm.Together;

/**
 * The host and the CPUs that a rank is bound to, with its threads and its heap.
 *
 * @param cpus the logical CPUs that it may use, by the kernel's numbers; empty where that is
 *     unknown
 * @param cores the physical cores of those CPUs, each by its first CPU
 */
record RankBinding(
    int rank, String host, BitSet cpus, BitSet cores, int threads, long heapMegabytes) {
  private static final String AFFINITY = "Cpus_allowed_list:";

  /** Collective. In rank order. */
  static List<RankBinding> gather(Job job) {
    String host = Together.get(job.comm(), Nodes::name);
    BitSet cpus = ownCpus();
    BitSet cores = new BitSet();
    cpus.stream().map(RankBinding::coreOf).forEach(cores::set);
    String line =
        "%s\t%s\t%s\t%s\t%s\t%s\n"
            .formatted(
                job.comm().rank(),
                host,
                list(cpus),
                list(cores),
                job.workers().threads(),
                ownHeapMegabytes());
    return Gather.everywhere(job.comm(), line).lines().map(RankBinding::parse).toList();
  }

  static long ownHeapMegabytes() {
    return Runtime.getRuntime().maxMemory() >> 20;
  }

  /** Writes a set as the kernel does, as in "0-3,8". */
  static String list(BitSet numbers) {
    StringJoiner ranges = new StringJoiner(",");
    int first = numbers.nextSetBit(0);
    while (first >= 0) {
      int end = numbers.nextClearBit(first);
      ranges.add(end == first + 1 ? String.valueOf(first) : first + "-" + (end - 1));
      first = numbers.nextSetBit(end);
    }
    return ranges.toString();
  }

  /** The inverse of {@link #list}. */
  static BitSet numbers(String list) {
    BitSet numbers = new BitSet();
    for (String range : list.strip().split(",", -1)) {
      if (!range.isEmpty()) {
        String[] ends = range.split("-", -1);
        numbers.set(Integer.parseInt(ends[0]), Integer.parseInt(ends[ends.length - 1]) + 1);
      }
    }
    return numbers;
  }

  private static RankBinding parse(String line) {
    String[] fields = line.split("\t", -1);
    return new RankBinding(
        Integer.parseInt(fields[0]),
        fields[1],
        numbers(fields[2]),
        numbers(fields[3]),
        Integer.parseInt(fields[4]),
        Long.parseLong(fields[5]));
  }

  private static BitSet ownCpus() {
    return read("/proc/self/status").stream()
        .flatMap(String::lines)
        .filter(line -> line.startsWith(AFFINITY))
        .map(line -> numbers(line.substring(AFFINITY.length())))
        .findFirst()
        .orElseGet(BitSet::new);
  }

  private static int coreOf(int cpu) {
    return read("/sys/devices/system/cpu/cpu" + cpu + "/topology/thread_siblings_list")
        .flatMap(siblings -> numbers(siblings).stream().boxed().findFirst())
        .orElse(cpu);
  }

  private static Optional<String> read(String file) {
    try {
      return Optional.of(Files.readString(Path.of(file)));
    } catch (IOException notOffered) {
      return Optional.empty();
    }
  }
}
