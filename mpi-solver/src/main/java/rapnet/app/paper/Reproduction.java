package rapnet.app.paper;

import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import rapnet.app.io.AtomicFile;
import rapnet.app.plot.HistoryPlot;
import rapnet.comm.Communicator;
import rapnet.comm.Together;
import rapnet.fault.BadInputException;
import rapnet.threads.Workers;

/** Runs the chosen experiments, and writes their tables and plots into one folder. */
public final class Reproduction {
  private static final int QUICK_ROWS = 2000;

  private final Communicator comm;

  private final Path folder;

  private final FamilyStudy study;
  private final Sizes sizes;
  private final Markdown page = new Markdown();

  /** Which of the paper's sizes to run. */
  public enum Sizes {
    /** None of them, but one tiny size. */
    QUICK,
    SMALLEST,
    /** The smallest and the largest. */
    ENDS,
    ALL;

    <T> List<T> choose(List<T> published, T tiny) {
      return switch (this) {
        case QUICK -> List.of(tiny);
        case SMALLEST -> List.of(published.getFirst());
        case ENDS -> List.of(published.getFirst(), published.getLast());
        case ALL -> published;
      };
    }
  }

  /** Collective, as are all its methods. */
  public Reproduction(
      Communicator comm, Workers workers, Path folder, int samples, Sizes sizes, PrintWriter log) {
    if (samples < 1) {
      throw new BadInputException("the number of samples must be at least 1, not " + samples);
    }
    this.comm = comm;

    this.folder = folder;
    this.sizes = sizes;
    ResultStore store = new ResultStore(comm, folder.resolve("results"), log);
    study = new FamilyStudy(comm, workers, store, samples);
  }

  public void families(List<Experiment> experiments) {
    List<Row> rows = new ArrayList<>();
    for (Experiment experiment : experiments) {
      List<ComparedMethod> methods =
          List.of(
              ComparedMethod.AGG,
              ComparedMethod.TUNED,
              ComparedMethod.SPSA,
              ComparedMethod.learned(FamilyTables.RAPNET, experiment.family()));
      for (Experiment.Size size : chosenSizes(experiment)) {
        rows.add(study.measure(experiment.withSizes(chosenSizes(experiment)), size, methods));
        plot(rows.getLast());
      }
    }
    FamilyTables.write(page, rows);
  }

  public void ablation() {
    Experiment experiment = Experiment.named(AblationStudy.FAMILY);
    AblationStudy.run(study, experiment.withSizes(chosenSizes(experiment)), page);
  }

  public void saddle(SaddleStudy system) {
    system.run(study, sizes, page).forEach(this::plot);
  }

  /** Writes the tables of everything that has been run, and returns them. */
  public String finish() {
    write("tables.md", page.toString());
    return page.toString();
  }

  private List<Experiment.Size> chosenSizes(Experiment experiment) {
    return sizes.choose(experiment.sizes(), Experiment.Size.unpublished(QUICK_ROWS));
  }

  /** The histories of the first sample. */
  private void plot(Row row) {
    plot(row, Protocol.ALONE, "alone");
    plot(row, Protocol.GMRES, "gmres");
  }

  private void plot(Row row, Protocol protocol, String name) {
    List<HistoryPlot.Series> series =
        row.columns().stream()
            .map(
                column ->
                    new HistoryPlot.Series(
                        column.title(), column.samples().getFirst().run(protocol).history()))
            .toList();
    String title = row.label() + (protocol == Protocol.ALONE ? ", the cycle alone" : ", GMRES(2)");
    write(row.label().replace(':', '-') + "-" + name + ".svg", HistoryPlot.svg(title, series));
  }

  private void write(String name, String text) {
    Together.onFirstRank(
        comm,
        () ->
            AtomicFile.write(
                folder.resolve(name),
                stream -> stream.write(text.getBytes(StandardCharsets.UTF_8))));
  }
}
