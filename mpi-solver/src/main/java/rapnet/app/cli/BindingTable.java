package rapnet.app.cli;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toList;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.function.BiPredicate;
import java.util.function.Function;

/** The doctor's table of ranks, and its warnings about ranks that share cores. */
record BindingTable(List<RankBinding> bindings) {
  private static final int MOST_SINGLE_ROWS = 16;
  private static final int LIST_WIDTH = 56;
  private static final int MOST_NAMED = 60;

  /**
   * In a large job, the ranks of a host that are alike share a row, and so do hosts that are alike.
   */
  List<String> table(boolean everyRank) {
    List<List<String>> rows = new ArrayList<>();
    rows.add(List.of("Rank", "Host", "Threads", "Heap MB", "Cores"));
    if (everyRank || bindings.size() <= MOST_SINGLE_ROWS) {
      bindings.forEach(binding -> addRows(rows, List.of(List.of(binding))));
    } else {
      Collection<List<RankBinding>> groups =
          grouped(
              bindings,
              binding -> List.of(binding.host(), binding.threads(), binding.heapMegabytes()));
      grouped(groups, BindingTable::layout).forEach(alike -> addRows(rows, alike));
    }
    return aligned(rows);
  }

  /** Empty if each rank has its own cores, and enough of them. */
  List<String> warnings() {
    List<String> warnings = new ArrayList<>();
    List<RankBinding> sharing = where(BindingTable::sharesCores);
    if (!sharing.isEmpty()) {
      warnings.add(
          named(sharing)
              + " share cores: bind them (mpirun --map-by slot:PE=THREADS, srun --cpu-bind=cores)");
    }
    List<RankBinding> oversubscribed = where(BindingTable::isOversubscribed);
    if (!oversubscribed.isEmpty()) {
      warnings.add(
          "more threads than cores for "
              + named(oversubscribed)
              + ": use fewer ranks or --threads");
    }
    return warnings;
  }

  /** The groups have the same layout, on different hosts. */
  private static void addRows(List<List<String>> rows, List<List<RankBinding>> groups) {
    RankBinding first = groups.getFirst().getFirst();
    String hosts =
        groups.size() == 1
            ? first.host()
            : "%s .. %s (%s hosts)"
                .formatted(first.host(), groups.getLast().getFirst().host(), groups.size());
    List<String> cores = wrapped(coreLists(groups.getFirst()));
    rows.add(
        List.of(
            ranks(groups.stream().flatMap(List::stream).toList()),
            hosts,
            String.valueOf(first.threads()),
            String.valueOf(first.heapMegabytes()),
            cores.getFirst()));
    cores.stream().skip(1).forEach(more -> rows.add(List.of("", "", "", "", more)));
  }

  private static List<Object> layout(List<RankBinding> group) {
    return List.of(group.getFirst().threads(), group.getFirst().heapMegabytes(), coreLists(group));
  }

  /** The CPUs of each rank in turn. "0-7(x4)" stands for four consecutive ranks with the same. */
  private static List<String> coreLists(List<RankBinding> group) {
    List<String> lists = new ArrayList<>();
    int start = 0;
    while (start < group.size()) {
      BitSet cpus = group.get(start).cpus();
      long same =
          group.stream().skip(start).takeWhile(binding -> binding.cpus().equals(cpus)).count();
      lists.add(
          (cpus.isEmpty() ? "unknown" : RankBinding.list(cpus))
              + (same > 1 ? "(x" + same + ")" : ""));
      start += (int) same;
    }
    return lists;
  }

  private static boolean sharesCores(RankBinding binding, List<RankBinding> host) {
    return host.stream()
        .anyMatch(
            other -> other.rank() != binding.rank() && other.cores().intersects(binding.cores()));
  }

  /** Whether the threads that can run nowhere else outnumber this rank's CPUs. */
  private static boolean isOversubscribed(RankBinding binding, List<RankBinding> host) {
    int confined =
        host.stream()
            .filter(other -> other.cpus().stream().allMatch(binding.cpus()::get))
            .mapToInt(RankBinding::threads)
            .sum();
    return !binding.cpus().isEmpty() && confined > binding.cpus().cardinality();
  }

  private List<RankBinding> where(BiPredicate<RankBinding, List<RankBinding>> onItsHost) {
    return grouped(bindings, RankBinding::host).stream()
        .flatMap(host -> host.stream().filter(binding -> onItsHost.test(binding, host)))
        .toList();
  }

  private static String named(List<RankBinding> some) {
    int hosts = grouped(some, RankBinding::host).size();
    return (some.size() == 1 ? "rank " : "ranks ")
        + ranks(some)
        + " on "
        + (hosts == 1 ? some.getFirst().host() : hosts + " hosts");
  }

  private static String ranks(List<RankBinding> some) {
    BitSet ranks = new BitSet();
    some.forEach(binding -> ranks.set(binding.rank()));
    String list = RankBinding.list(ranks);
    return list.length() <= MOST_NAMED
        ? list
        : list.substring(0, list.lastIndexOf(',', MOST_NAMED / 3)) + ",... (" + some.size() + ")";
  }

  private static <T> Collection<List<T>> grouped(Collection<T> items, Function<T, Object> key) {
    return items.stream().collect(groupingBy(key, LinkedHashMap::new, toList())).values();
  }

  private static List<String> wrapped(List<String> words) {
    List<String> lines = new ArrayList<>();
    for (String word : words) {
      boolean fits = !lines.isEmpty() && lines.getLast().length() + word.length() < LIST_WIDTH;
      lines.add(fits ? lines.removeLast() + " " + word : word);
    }
    return lines;
  }

  private static List<String> aligned(List<List<String>> rows) {
    StringBuilder format = new StringBuilder();
    for (int column = 0; column < rows.getFirst().size(); column++) {
      int at = column;
      int width = rows.stream().mapToInt(row -> row.get(at).length()).max().orElse(0);
      format.append("%-").append(width + 2).append('s');
    }
    return rows.stream()
        .map(row -> format.toString().formatted(row.toArray()).stripTrailing())
        .toList();
  }
}
