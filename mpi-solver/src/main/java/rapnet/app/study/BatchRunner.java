package rapnet.app.study;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import java.nio.file.Path;
import java.util.List;
import java.util.UUID;
import rapnet.fault.EnvironmentException;

/** Submits each run as a job that runs the template under a time limit, and records its status. */
abstract class BatchRunner implements Runner {
  final Placement placement;
  private final Workload workload;
  private final String shippedTemplate;
  private final String directive;

  /** {@code directive} is how a line of the scheduler's options begins in a job script. */
  BatchRunner(Workload workload, Placement placement, String shippedTemplate, String directive) {
    this.workload = workload;
    this.placement = placement;
    this.shippedTemplate = shippedTemplate;
    this.directive = directive;
  }

  /** The command that submits the run's {@link Run#script}. */
  abstract List<String> submission(Run run);

  @Override
  public String describe(Run run) {
    return Shell.line(submission(run)) + "  # rapnet " + Shell.line(workload.arguments(run));
  }

  @Override
  public void start(Run run) {
    Path source = placement.template().orElseGet(this::shippedTemplate);
    String template =
        TextFiles.read(source)
            .orElseThrow(() -> new EnvironmentException(source + " is missing: give --template"));
    // Each run gets a copy, so that an edit cannot reach the jobs that still wait.
    Path copy = run.directory().resolve("template.sh");
    TextFiles.write(copy, template);
    TextFiles.write(run.script(), header(template) + body(run, copy));
    String answer = Shell.output(submission(run), placement.environment());
    TextFiles.write(run.receipt(), answer);
  }

  /** The launcher is an installation's bin/rapnet, or a checkout's launch-scripts/rapnet. */
  private Path shippedTemplate() {
    Path launcher = placement.launcher();
    String jobs = launcher.endsWith("bin/rapnet") ? "../share/rapnet/jobs" : "jobs";
    return launcher.resolveSibling(jobs).resolve(shippedTemplate).normalize();
  }

  private String header(String template) {
    String interpreter =
        template
            .lines()
            .findFirst()
            .filter(line -> line.matches("#!.*bash.*"))
            .orElse("#!/usr/bin/env bash");
    return template
        .lines()
        .filter(line -> line.startsWith(directive))
        .collect(joining("\n", interpreter + "\n", "\n"));
  }

  private String body(Run run, Path template) {
    return """
      exec >>%1$s 2>&1
      cd %2$s || exit
      export RAPNET_LAUNCHER=%3$s
      timeout --foreground --kill-after=10 %4$s bash %5$s
      status=$?
      if ((status != 0 && SECONDS >= %4$s)); then status=%6$s; fi
      echo "$status" >%7$s.part && mv %7$s.part %7$s
      exit "$status"
      """
        .formatted(
            quoted(run.log()),
            quoted(Path.of("").toAbsolutePath()),
            quoted(placement.launcher()),
            placement.limit().toSeconds(),
            quoted(template) + " " + Shell.line(workload.arguments(run)),
            Run.TIMED_OUT,
            quoted(run.status()));
  }

  /** The queue is searched by name, because this program may die before it notes a job's number. */
  static String jobName(Run run) {
    UUID study = UUID.nameUUIDFromBytes(run.study().toString().getBytes(UTF_8));
    return "rapnet-" + study.toString().substring(0, 8) + "-" + run.name();
  }

  private static String quoted(Path file) {
    return Shell.quoted(file.toString());
  }
}
