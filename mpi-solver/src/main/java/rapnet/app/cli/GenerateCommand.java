package rapnet.app.cli;

import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import rapnet.app.gallery.GeneratedSystem;
import rapnet.app.gallery.Problem;
import rapnet.app.gallery.fem.FemProblems;
import rapnet.app.io.MatrixFile;
import rapnet.app.io.MatrixFiles;
import rapnet.dist.DistributedMatrix;

/** {@code rapnet generate}. */
@Command(name = "generate", description = "Writes a generated matrix to a file.")
final class GenerateCommand implements RankCommand {
  static final long DEFAULT_SEED = 1;
  static final String FORMAT = "generated";
  static final String MESH_HELP = "A Gmsh file, for anisotropic3d or advection3d without ROWS.";

  @Parameters(paramLabel = "FAMILY:ROWS", description = "Such as geometric2d:128k.")
  private String problem = "";

  @Option(
      names = {"-o", "--output"},
      required = true,
      paramLabel = "FILE",
      description =
          "The matrix: Matrix Market (.mtx, .mtx.gz) or PETSc binary (.petsc, .bin, .dat).")
  private Path output = Path.of("");

  @Option(names = "--mesh", paramLabel = "FILE", description = MESH_HELP)
  private @Nullable Path mesh;

  @Option(names = "--seed", paramLabel = "N", description = "Default: ${DEFAULT-VALUE}.")
  private long seed = DEFAULT_SEED;

  @Override
  public int run(Job job) {
    Overwrites.refuse(job.comm(), output, mesh);
    MatrixFiles.checkWritable(job.comm(), output);
    MatrixFile made = generate(job, problem, mesh, seed);
    DistributedMatrix matrix = made.matrix();
    boolean stored = MatrixFiles.write(output, matrix, made.rightSide().orElse(new double[0][]));
    job.out()
        .printf(
            Locale.ROOT,
            "wrote %s: %,d rows, %,d nonzeros%n",
            output,
            matrix.rows().total(),
            matrix.countEntries());
    if (made.rightSide().isPresent()) {
      job.out()
          .println(
              stored
                  ? "the problem's load is stored with it"
                  : "this format has no place for the problem's load; a .petsc file stores it");
    }
    return ExitStatus.SUCCESS;
  }

  /** Collective. The problem on the mesh if there is one, and otherwise FAMILY:ROWS. */
  static MatrixFile generate(Job job, String problem, @Nullable Path mesh, long seed) {
    if (mesh != null) {
      return MatrixFile.of(FemProblems.onMesh(job.comm(), job.workers(), problem, mesh), FORMAT);
    }
    Problem parsed = Problem.parse(problem);
    GeneratedSystem system = parsed.family().system(job.comm(), job.workers(), parsed.rows(), seed);
    return new MatrixFile(
        system.matrix(),
        FORMAT,
        system.load().map(load -> new double[][] {load}),
        Optional.empty(),
        List.of());
  }
}
