package rapnet.bench.peers;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import rapnet.app.gallery.GeneratedSystem;
import rapnet.app.gallery.RightSides;
import rapnet.app.io.MatrixFiles;
import rapnet.app.io.VectorFiles;
import rapnet.dist.DistributedMatrix;
import rapnet.threads.Workers;

/**
 * One system on disk.
 *
 * @param petsc the matrix and {@link #MANY} right-hand sides in PETSc's binary format, which all
 *     warm contenders read
 */
record SystemFiles(String name, Path petsc, Facts facts) {
  static final int MANY = 32;

  /** Writes the files into that folder, unless it has them from the same source. */
  static SystemFiles prepare(Source source, Path folder) throws IOException {
    Files.createDirectories(folder);
    Path petsc = folder.resolve(source.name() + ".petsc");
    Path described = folder.resolve(source.name() + ".json");
    if (Files.exists(described)) {
      SystemFiles kept = new SystemFiles(source.name(), petsc, Json.read(described, Facts.class));
      if (kept.facts.stamp().equals(source.stamp())
          && Files.exists(petsc)
          && Files.exists(kept.matrix())) {
        return kept;
      }
    }
    Files.deleteIfExists(described);
    try (Workers workers = new Workers(Machine.CORES)) {
      GeneratedSystem system = source.load(workers);
      DistributedMatrix matrix = system.matrix();
      Facts facts = Facts.of(source.stamp(), source instanceof Source.Generated, matrix.local());
      SystemFiles files = new SystemFiles(source.name(), petsc, facts);
      double[][] rightSides = rightSides(workers, system, facts.group());
      MatrixFiles.write(petsc, matrix, rightSides);
      if (facts.group().hasLoads()) {
        VectorFiles.write(Path.of(files.rightSide()), matrix.rows(), Arrays.copyOf(rightSides, 1));
      } else {
        MatrixFiles.write(files.matrix(), matrix);
      }
      Json.write(described, facts);
      return files;
    }
  }

  /** For the launcher: Matrix Market, but for the groups where that would take gigabytes. */
  Path matrix() {
    return facts.group().hasLoads() ? petsc : petsc.resolveSibling(name + ".mtx");
  }

  /** The first right-hand side, as the launcher's {@code --rhs} names it. */
  String rightSide() {
    return facts.group().hasLoads() ? petsc.resolveSibling(name + ".npy").toString() : "random";
  }

  /**
   * Those of {@code --rhs random:K}, where a load takes the place of the first. At a high contrast
   * a random one may be beyond double precision, so there it only varies each entry of the load.
   */
  static double[][] rightSides(Workers workers, GeneratedSystem system, Group group) {
    double[][] columns =
        new RightSides(RightSides.Kind.RANDOM, MANY)
            .generate(workers, system.matrix(), Source.SEED);
    if (system.load().isPresent()) {
      double[] load = system.load().get();
      if (group.isRough()) {
        for (double[] column : columns) {
          Arrays.setAll(column, row -> load[row] * (1 + column[row] / 2));
        }
      }
      columns[0] = load;
    }
    return columns;
  }
}
