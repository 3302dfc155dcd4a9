# shellcheck shell=bash
# What the JVM's optimising compiler, C2, may spend its time on.

# The methods that repay it within one job: the kernels of the cycle, the networks, the eigensolver
# and the factors; the innermost loops of a full set-up; and those that read or generate a matrix.
# A class that uses the Vector API must be here, or it runs twenty times slower.
hot_methods=(
  'backend.cpu.Float*::*' 'backend.cpu.Double*::*'
  'gnn.*::*' 'eigen.*::*' 'precond.direct.*::*' 'precond.lu.*::*'
  dist.Accumulator::addRow precond.amg.Prolongator::fill precond.amg.EnergyDescent::descend
  precond.amg.StandardFeatures::describeCouplings
  'app.io.*::*' 'app.gallery.*::*' 'app.train.*::*'
)

# Where the compiler shares the rank's only core, all ranks wait for it, and C2 takes six times as
# long as C1 for code that is not twice as fast. It gives up at once on a method whose graph is over
# the budget, and C1 then compiles that without profiling. A file of directives could exclude it
# outright, but makes every rank print a line.
add_compilation_budget() {
  local package method
  for package in rapnet java jdk sun picocli; do
    jvm_flags+=("-XX:CompileCommand=MaxNodeLimit,$package.*::*,100")
  done
  for method in "${hot_methods[@]}"; do
    jvm_flags+=("-XX:CompileCommand=MaxNodeLimit,rapnet.$method,80000")
  done
}
