package rapnet.bench.peers;

import java.util.List;
import java.util.stream.Stream;

/** Systems that are scored together, and the sizes at which they are generated. */
enum Group {
  /** The families of the paper, and Poisson's equation. */
  STANDARD(
      "geometric2d:1m",
      "geometric3d:256k",
      "watts-strogatz:512k",
      "temporal-ba:400k",
      "social-hub:200k",
      "anisotropic3d:227k",
      "advection3d:227k",
      "poisson3d:1m"),
  /** Their rival is hypre's best setting. */
  ROUGH("grains3d:512k", "grains2d:501k", "aquifers:502k", "pores:512k", "spectral2d:508k"),
  /** Nonsymmetric ones, with the same rival. */
  FLOW("aquifers-dirichlet:280k", "recirculation:270k", "supg2d:260k", "cavity:264k"),
  ELEMENTS("p2-triangles:500k", "p2-tetrahedra:250k", "p3-triangles:250k"),
  /** Read from files. */
  REAL;

  @SuppressWarnings("ImmutableEnumChecker") // From List.of.
  private final List<String> problems;

  Group(String... problems) {
    this.problems = List.of(problems);
  }

  /** A name that no other group has counts as standard. */
  static Group ofFamily(String family) {
    return Stream.of(ROUGH, FLOW, ELEMENTS)
        .filter(
            group -> group.problems.stream().anyMatch(problem -> problem.startsWith(family + ":")))
        .findFirst()
        .orElse(STANDARD);
  }

  List<String> problems() {
    return problems;
  }

  /** Such systems race with their own load only, and stay out of the means over all systems. */
  boolean hasLoads() {
    return isRough() || this == ELEMENTS;
  }

  /** Whether people reach for hypre here, and a random right-hand side may be beyond reach. */
  boolean isRough() {
    return this == ROUGH || this == FLOW;
  }

  /** Whether the run of a peer that is described so counts as a rival. */
  boolean admits(String peer) {
    return !isRough() || peer.startsWith("hypre");
  }
}
