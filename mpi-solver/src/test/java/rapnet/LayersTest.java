package rapnet;

import static com.tngtech.archunit.base.DescribedPredicate.not;
import static com.tngtech.archunit.core.domain.JavaCall.Predicates.target;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.ENUMS;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.type;
import static com.tngtech.archunit.core.domain.properties.HasName.Predicates.nameMatching;
import static com.tngtech.archunit.core.domain.properties.HasOwner.Predicates.With.owner;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import rapnet.backend.Backend;
import rapnet.comm.Communicator;
import rapnet.platform.Platform;
import rapnet.solve.Session;
import rapnet.solve.Solver;
import rapnet.threads.Workers;

/** Holds the code to the layers that docs/code.md draws. */
class LayersTest {
  // One class from each module's main code, which keeps the tests' own classes out.
  private static final JavaClasses CODE =
      new ClassFileImporter()
          .importUrls(
              Stream.of(Communicator.class, Backend.class, Session.class)
                  .map(type -> type.getProtectionDomain().getCodeSource().getLocation())
                  .toList());

  // From the bottom up. The packages of one line may use each other.
  private static final List<List<String>> LAYERS =
      List.of(
          List.of("fault", "text", "threads", "sparse", "comm", "dist", "partition", "profile"),
          List.of("backend", "gnn", "random"),
          List.of("analysis"),
          List.of("precond"),
          List.of("krylov"),
          List.of("model"),
          List.of("config"),
          List.of("platform"),
          List.of("solve"),
          List.of("eigen"),
          List.of("saddle"),
          List.of("bridge"),
          List.of("app"));

  @Test
  void everyPackageIsInALayer() {
    noClasses()
        .that()
        .resideOutsideOfPackages(packages(LAYERS))
        .should()
        .resideOutsideOfPackage("rapnet")
        .check(CODE);
  }

  @Test
  void noLayerUsesOneAboveIt() {
    for (int layer = 1; layer < LAYERS.size(); layer++) {
      noClasses()
          .that()
          .resideInAnyPackage(packages(LAYERS.subList(0, layer)))
          .should()
          .dependOnClassesThat()
          .resideInAnyPackage(packages(List.of(LAYERS.get(layer))))
          .check(CODE);
    }
  }

  @Test
  void theJavaDoorUsesNoOtherDoor() {
    noClasses()
        .that()
        .resideInAPackage("rapnet")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("rapnet.app..", "rapnet.bridge..")
        .check(CODE);
  }

  @Test
  void theOtherPackagesTakeOnlyEnumsFromTheJavaDoor() {
    noClasses()
        .that()
        .resideOutsideOfPackage("rapnet")
        .should()
        .dependOnClassesThat(resideInAPackage("rapnet").and(not(ENUMS)))
        .check(CODE);
  }

  @Test
  void aDoorNeitherChoosesABackEndNorSetsASolverUpByItself() {
    noClasses()
        .that()
        .resideInAnyPackage("rapnet", "rapnet.bridge", "rapnet.app.cli")
        .should()
        .dependOnClassesThat()
        .haveNameMatching(".*\\.(CpuBackend|DeviceBackend)")
        .orShould()
        .callMethod(Platform.class, "cpu", Communicator.class, Workers.class)
        .orShould()
        .callMethodWhere(target(nameMatching("setUp|solve")).and(target(owner(type(Solver.class)))))
        .check(CODE);
  }

  /** A program that embeds the solver does not inherit the command line's libraries. */
  @Test
  void onlyTheProgramUsesTheOptionalLibraries() {
    classes()
        .that()
        .resideOutsideOfPackage("rapnet.app..")
        .should()
        .onlyDependOnClassesThat()
        .resideInAnyPackage(
            "",
            "rapnet..",
            "java..",
            "jdk..",
            "org.jspecify..",
            "org.ejml..",
            "com.google.gson..",
            "com.google.errorprone..",
            "mpi..",
            "uk.ac.manchester..")
        .check(CODE);
  }

  private static String[] packages(List<List<String>> layers) {
    return layers.stream()
        .flatMap(List::stream)
        .map(name -> "rapnet." + name + "..")
        .toArray(String[]::new);
  }
}
