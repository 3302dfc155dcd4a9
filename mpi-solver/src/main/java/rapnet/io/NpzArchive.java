package rapnet.io;

import java.util.List;
import rapnet.comm.Communicator;
import rapnet.comm.Reduction;
import rapnet.comm.Together;

/** The arrays of an .npz file. Stored ones are read in place, and deflated ones unpacked first. */
final class NpzArchive {
  static final String MAGIC = "PK\003\004";

  /** The name that an archive's only array goes by, whatever it was saved as. */
  static final String ONLY = "the array";

  private static final List<String> NAMES =
      List.of(
          ONLY, "format", "shape", "data", "indices", "indptr", "row", "col", "coords", "offsets");

  private final BinaryInput file;
  private final long[] start = new long[NAMES.size()];
  private final long[] bytes = new long[NAMES.size()];

  /** Collective. Checks the checksums of the arrays that a matrix may need. */
  NpzArchive(BinaryInput file) {
    this.file = file;
    Communicator comm = file.comm();
    List<ZipMember> members =
        Together.get(comm, () -> comm.rank() == 0 ? needed(ZipMember.list(file)) : List.of());
    if (comm.any(members.stream().anyMatch(ZipMember::deflated))) {
      file.replace(
          spool -> {
            for (ZipMember member : members) {
              place(member, members.size(), spool.size());
              member.unpack(file, spool::append);
            }
          });
    } else {
      Together.run(comm, () -> members.forEach(member -> member.unpack(file, _ -> {})));
      members.forEach(member -> place(member, members.size(), member.offset()));
    }
    comm.allReduce(start, start.length, Reduction.SUM);
    comm.allReduce(bytes, bytes.length, Reduction.SUM);
  }

  boolean has(String name) {
    return bytes[NAMES.indexOf(name)] > 0;
  }

  /** Collective. */
  NpyArray array(String name) {
    if (!has(name)) {
      throw file.fault(
          "the archive has no array '%s'; save the matrix with scipy.sparse.save_npz"
              .formatted(name));
    }
    int slot = NAMES.indexOf(name);
    return NpyArray.read(file, name.equals(ONLY) ? name : name + ".npy", start[slot], bytes[slot]);
  }

  private List<ZipMember> needed(List<ZipMember> all) {
    List<ZipMember> arrays = all.stream().filter(member -> member.name().endsWith(".npy")).toList();
    if (arrays.isEmpty()) {
      throw file.fault("the file is a zip archive, but not an .npz; extract the matrix from it");
    }
    List<ZipMember> needed =
        arrays.size() == 1
            ? arrays
            : arrays.stream().filter(member -> NAMES.indexOf(stem(member)) > 0).toList();
    if (needed.stream().map(ZipMember::name).distinct().count() < needed.size()) {
      throw file.fault("the archive has two arrays of one name");
    }
    if (needed.stream().mapToDouble(ZipMember::size).sum() > Expansion.mostBytes(file.size())) {
      throw Expansion.refusal(file.path().toString());
    }
    if (arrays.size() > 1 && needed.size() < 2) {
      throw file.fault(
          "the archive has %s arrays, and is not a sparse matrix of scipy.sparse.save_npz; save the one to read with numpy.save"
              .formatted(arrays.size()));
    }
    return needed;
  }

  private void place(ZipMember member, int members, long offset) {
    int slot = NAMES.indexOf(members == 1 ? ONLY : stem(member));
    start[slot] = offset;
    bytes[slot] = member.size();
  }

  private static String stem(ZipMember member) {
    return member.name().substring(0, member.name().length() - ".npy".length());
  }
}
