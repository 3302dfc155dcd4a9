#!/usr/bin/env bash
# Answers librapnet, which starts a JVM inside another program, with the launcher's choices.
#   embed.sh jdk      prints the JDK's home
#   embed.sh options  prints that, the JVM's options and "complete", each followed by a zero byte
# After a failure the output is its message.
set -euo pipefail

root=$(CDPATH='' cd -P "${BASH_SOURCE[0]%/*}/../.." && pwd)
# shellcheck source=launch-scripts/lib/all.sh
source "$root/launch-scripts/lib/all.sh"

# The job is the host's to end.
fail() {
  printf %s "$2"
  exit "$1"
}

# A library downloads nothing, but uses what the launcher has fetched.
fetch() {
  [[ -e $cache/$1.complete ]]
}

# The host's threads stay where they are bound.
bound_by_default() {
  false
}

# The heap follows what is alive in it. Left to itself, G1 would buy rarer pauses with ever more of
# the host's memory over a long run.
add_heap_growth_flags() {
  jvm_flags+=(-Xms96m -XX:MaxNewSize=24m -XX:MaxHeapFreeRatio=75
    -XX:+UnlockExperimentalVMOptions -XX:G1ExpandByPercentOfAvailable=0)
}

# JNI reads no argument files, so TornadoVM's flags are added below, spelled out.
may_use_device() {
  false
}

find_jdk
if [[ $1 == jdk ]]; then
  printf %s "$JAVA_HOME"
  exit
fi

present=("$root"/lib/*.jar)
[[ -r ${present[0]} ]] ||
  fail 3 "there are no jars in $root/lib: install with launch-scripts/install"
share_node
# Half of the rank's memory, where the launcher takes three quarters: the host needs some too.
heap_mb=$((heap_mb * 2 / 3))
choose_process_flags
choose_jvm_flags
spell_out_tornado_flags
use_classes "$root/lib"
# The JVM leaves signals and limits to the host. Under a launcher's name it takes the main thread's
# stack as it is, and does not cut it down to the size of a Java thread's.
printf '%s\0' "$JAVA_HOME" "-Djava.class.path=$jar_path" \
  -Xrs -XX:-UseSignalChaining -XX:-MaxFDLimit -XX:-UsePerfData -Dsun.java.launcher=librapnet \
  ${tornado_flags[@]+"${tornado_flags[@]}"} "${process_flags[@]}" "${jvm_flags[@]}" complete
