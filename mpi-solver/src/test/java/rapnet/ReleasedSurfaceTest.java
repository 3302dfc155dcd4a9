package rapnet;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonElement;
import com.google.gson.JsonPrimitive;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.lang.reflect.Executable;
import java.lang.reflect.Member;
import java.lang.reflect.Modifier;
import java.lang.reflect.Type;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import rapnet.app.cli.InProcess;
import rapnet.app.cli.Main;
import rapnet.comm.SingleProcess;

/** Whatever a program or a script could use in the release is still there. Additions are free. */
class ReleasedSurfaceTest {
  private static final Pattern INTERNAL_TYPE = Pattern.compile("rapnet\\.[a-z]+\\.");
  private static final Pattern FLAGS_IN_HELP =
      Pattern.compile("(?m)^ {2,6}(-[\\w-]+(?:, -[\\w-]+)*)");

  @Test
  void everyJavaSignatureRemains() throws Exception {
    assertRemain("java.txt", javaSignatures());
  }

  @Test
  void noInternalTypeShows() throws Exception {
    assertThat(javaSignatures()).isNotEmpty().noneMatch(INTERNAL_TYPE.asPredicate());
  }

  @Test
  void everyFlagRemains() throws IOException {
    assertRemain("flags.txt", flags());
  }

  @Test
  void everyReportFieldRemains(@TempDir Path scratch) throws IOException {
    assertRemain("reports.txt", reportFields(scratch));
  }

  private static void assertRemain(String list, Set<String> present) throws IOException {
    assertThat(Release.list(list))
        .isNotEmpty()
        .filteredOn(line -> !present.contains(line))
        .as("what has gone of %s", list)
        .isEmpty();
  }

  static Set<String> javaSignatures() throws IOException, ClassNotFoundException {
    Path sources = Path.of(System.getProperty("rapnet.root"), "mpi-solver/src/main/java/rapnet");
    Set<String> signatures = new TreeSet<>();
    try (DirectoryStream<Path> files = Files.newDirectoryStream(sources, "[A-Z]*.java")) {
      for (Path file : files) {
        Class<?> type =
            Class.forName("rapnet." + file.getFileName().toString().replace(".java", ""));
        if (Modifier.isPublic(type.getModifiers())) {
          declarations(type).forEach(line -> signatures.add(type.getSimpleName() + ": " + line));
        }
      }
    }
    return signatures;
  }

  private static List<String> declarations(Class<?> type) {
    List<String> lines = new ArrayList<>(List.of(type.isInterface() ? "interface" : "class"));
    Stream.concat(
            Stream.ofNullable(type.getGenericSuperclass()), Stream.of(type.getGenericInterfaces()))
        .forEach(parent -> lines.add("is a " + parent.getTypeName()));
    Stream.of(type.getConstructors()).forEach(made -> lines.add("new" + parameters(made)));
    Stream.of(type.getFields())
        .forEach(field -> lines.add(declaration(field, field.getGenericType())));
    Stream.of(type.getMethods())
        .filter(method -> method.getDeclaringClass().getName().startsWith("rapnet."))
        .forEach(
            method ->
                lines.add(declaration(method, method.getGenericReturnType()) + parameters(method)));
    return lines;
  }

  private static String declaration(Member member, Type type) {
    String modifier = Modifier.isStatic(member.getModifiers()) ? "static " : "";
    return modifier + type.getTypeName() + " " + member.getName();
  }

  private static String parameters(Executable called) {
    String list =
        Stream.of(called.getGenericParameterTypes())
            .map(Type::getTypeName)
            .collect(joining(", ", "(", ")"));
    return called.isVarArgs() ? list.replace("[])", "...)") : list;
  }

  static Set<String> flags() {
    Set<String> flags = new TreeSet<>();
    for (String command :
        "rapnet solve eigs info train generate reproduce study doctor".split(" ", -1)) {
      StringWriter help = new StringWriter();
      String[] args = (command + " --help").replace("rapnet ", "").split(" ");
      PrintWriter out = new PrintWriter(help);
      assertThat(Main.run(new SingleProcess(), out, out, args)).as("%s", help).isZero();
      FLAGS_IN_HELP
          .matcher(help.toString())
          .results()
          .flatMap(names -> Stream.of(names.group(1).split(", ")))
          .forEach(flag -> flags.add(command + " " + flag));
    }
    return flags;
  }

  static Set<String> reportFields(Path scratch) throws IOException {
    Set<String> fields = new TreeSet<>();
    for (String command : List.of("solve --method agg --profile", "eigs -k 2", "info")) {
      JsonElement report = new InProcess(scratch).report(2, command + " --problem poisson2d:2k");
      addFields(command.split(" ", 2)[0] + " ", report, fields);
    }
    return fields;
  }

  /** Adds a path such as {@code .levels[].rows} for each field, both bare and with its type. */
  private static void addFields(String path, JsonElement json, Set<String> fields) {
    fields.add(path);
    if (json.isJsonObject()) {
      json.getAsJsonObject()
          .asMap()
          .forEach((name, value) -> addFields(path + "." + name, value, fields));
    } else if (json.isJsonArray()) {
      fields.add(path + " array");
      json.getAsJsonArray().forEach(item -> addFields(path + "[]", item, fields));
    } else if (json instanceof JsonPrimitive value) {
      fields.add(
          path + (value.isNumber() ? " number" : value.isBoolean() ? " boolean" : " string"));
    }
  }
}
