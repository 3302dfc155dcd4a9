package rapnet.cli;

import java.nio.file.Path;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import rapnet.dist.DistributedMatrix;
import rapnet.gallery.Problem;
import rapnet.gallery.fem.FemProblems;
import rapnet.io.MatrixFiles;

/** {@code rapnet generate}. */
@Command(name = "generate", description = "Writes a generated matrix to a file.")
final class GenerateCommand implements RankCommand {
  static final long DEFAULT_SEED = 1;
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
    DistributedMatrix matrix = generate(job, problem, mesh, seed);
    MatrixFiles.write(output, matrix);
    job.out()
        .printf(
            Locale.ROOT,
            "wrote %s: %,d rows, %,d nonzeros%n",
            output,
            matrix.rows().total(),
            matrix.countEntries());
    return ExitStatus.SUCCESS;
  }

  /** Collective. The problem on the mesh if there is one, and otherwise FAMILY:ROWS. */
  static DistributedMatrix generate(Job job, String problem, @Nullable Path mesh, long seed) {
    if (mesh != null) {
      return FemProblems.onMesh(job.comm(), job.workers(), problem, mesh);
    }
    Problem parsed = Problem.parse(problem);
    return parsed.family().generate(job.comm(), job.workers(), parsed.rows(), seed);
  }
}
