package rapnet.bench.peers;

import java.io.BufferedOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import rapnet.comm.SingleProcess;
import rapnet.dist.DistributedMatrix;
import rapnet.gallery.RightSides;
import rapnet.io.AtomicFile;
import rapnet.io.MatrixFiles;
import rapnet.sparse.CsrMatrix;
import rapnet.threads.Workers;

/**
 * One system on disk.
 *
 * @param matrix in Matrix Market format, for us
 * @param petsc the same matrix and {@link #MANY} right-hand sides, in PETSc's binary format
 */
record SystemFiles(String name, Path matrix, Path petsc, Facts facts) {
  static final int MANY = 32;

  private static final int PETSC_MATRIX = 1_211_216;
  private static final int PETSC_VECTOR = 1_211_214;

  /** Writes the files into that folder, unless it has them from the same source. */
  static SystemFiles prepare(Source source, Path folder) throws IOException {
    Files.createDirectories(folder);
    Path matrix = folder.resolve(source.name() + ".mtx");
    Path petsc = folder.resolve(source.name() + ".petsc");
    Path described = folder.resolve(source.name() + ".json");
    if (Files.exists(described) && Files.exists(matrix) && Files.exists(petsc)) {
      Facts facts = Json.read(described, Facts.class);
      if (facts.stamp().equals(source.stamp())) {
        return new SystemFiles(source.name(), matrix, petsc, facts);
      }
    }
    Files.deleteIfExists(described);
    try (Workers workers = new Workers(Machine.CORES)) {
      MatrixFiles.write(matrix, source.load(workers));
      // Read back, so that the peers get exactly what the launcher would.
      DistributedMatrix read = MatrixFiles.read(new SingleProcess(), workers, matrix);
      double[][] rightSides = rightSides(workers, read, MANY);
      AtomicFile.write(petsc, out -> writePetsc(out, read.local(), rightSides));
      Facts facts = Facts.of(source.stamp(), source instanceof Source.Generated, read.local());
      Json.write(described, facts);
      return new SystemFiles(source.name(), matrix, petsc, facts);
    }
  }

  /** Those of {@code --rhs random:K}. The first is the same for every K. */
  static double[][] rightSides(Workers workers, DistributedMatrix matrix, int columns) {
    return new RightSides(RightSides.Kind.RANDOM, columns).generate(workers, matrix, Source.SEED);
  }

  private static void writePetsc(OutputStream file, CsrMatrix unsorted, double[][] vectors)
      throws IOException {
    // Transposing sorts each row's columns, which PETSc expects.
    CsrMatrix matrix = unsorted.transpose().transpose();
    DataOutputStream out = new DataOutputStream(new BufferedOutputStream(file, 1 << 16));
    for (int number : new int[] {PETSC_MATRIX, matrix.rows(), matrix.columns(), matrix.entries()}) {
      out.writeInt(number);
    }
    for (int row = 0; row < matrix.rows(); row++) {
      out.writeInt(matrix.rowLength(row));
    }
    for (int entry = 0; entry < matrix.entries(); entry++) {
      out.writeInt(matrix.column()[entry]);
    }
    for (int entry = 0; entry < matrix.entries(); entry++) {
      out.writeDouble(matrix.value()[entry]);
    }
    for (double[] vector : vectors) {
      out.writeInt(PETSC_VECTOR);
      out.writeInt(vector.length);
      for (double value : vector) {
        out.writeDouble(value);
      }
    }
    out.flush();
  }
}
