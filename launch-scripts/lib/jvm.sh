# shellcheck shell=bash
# The JVM's flags, and the start of the JVM.

# The export lets Bootstrap load the Vector API without the warning that --add-modules prints.
access_flags=(--add-exports=java.base/jdk.internal.module=ALL-UNNAMED --enable-native-access=ALL-UNNAMED)

# Sets jvm_flags: all that bears on speed, for the launcher and the benchmarks alike. The Vector
# API's module is the caller's to add.
choose_jvm_flags() {
  jvm_flags=(
    -Djdk.incubator.vector.VECTOR_ACCESS_OOB_CHECK=0
    "${access_flags[@]}"
    --sun-misc-unsafe-memory-access=allow
  )
  add_compilation_flags
  local huge_pages=/sys/kernel/mm/transparent_hugepage/enabled modes extra
  if [[ -r $huge_pages ]] && read -r modes <"$huge_pages" && [[ $modes != *'[never]'* ]]; then
    jvm_flags+=(-XX:+UseTransparentHugePages)
  fi
  # G1 never copies a large array, and takes its memory back at once. Training's many short-lived
  # arrays suit the other collector.
  if [[ ${RAPNET_JAVA_OPTS:-} != *-XX:+Use*GC* ]]; then
    if [[ ${arguments[0]:-} == train ]] || ! heap_is_large; then
      jvm_flags+=(-XX:+UseParallelGC)
    else
      jvm_flags+=(-XX:+UseG1GC -XX:G1HeapRegionSize=1m -XX:MaxNewSize=64m)
      # Marking early would look like a busy collector, and have the heap grow into untouched pages.
      jvm_flags+=(-XX:-G1UseAdaptiveIHOP -XX:InitiatingHeapOccupancyPercent=80)
      add_heap_growth_flags
    fi
  fi
  if may_use_device; then
    choose_tornado_flags
    jvm_flags+=(${tornado_flags[@]+"${tornado_flags[@]}"})
  fi
  # Last, so that the user's flags win.
  read -r -a extra <<<"${RAPNET_JAVA_OPTS:-}"
  jvm_flags+=(${extra[@]+"${extra[@]}"})
}

# Keeping free memory spares the page faults of the next set-up.
add_heap_growth_flags() {
  jvm_flags+=(-XX:MaxHeapFreeRatio=100)
  # Over many set-ups, G1 would buy rarer pauses with gigabytes of fresh pages, which cost more.
  sets_up_once || jvm_flags+=(-XX:GCTimeRatio=1)
}

# TornadoVM slows the JVM's start, so it is left out where it cannot be wanted.
may_use_device() {
  [[ -z ${multicore:-} ]] || return 1
  [[ ! ${arguments[0]:-} =~ ^(train|generate|reproduce|--version|--help)$ ]] || return 1
  [[ " ${arguments[*]:-} " != *' --backend'[\ =]'cpu '* ]]
}

# Whether the heap, the user's if they set one, is at least a gigabyte.
heap_is_large() {
  local megabytes=${heap_mb:-0}
  if [[ ${RAPNET_JAVA_OPTS:-} =~ .*(-Xmx|MaxHeapSize=)([0-9]+)([a-zA-Z]?) ]]; then
    case ${BASH_REMATCH[3]} in
      [gGtT]) megabytes=$((10#${BASH_REMATCH[2]} * 1024)) ;;
      [mM]) megabytes=$((10#${BASH_REMATCH[2]})) ;;
      *) megabytes=0 ;;
    esac
  fi
  ((megabytes >= 1024))
}

# Sets multicore (a number of ranks, or empty) and arguments (the rest, for the program).
read_launcher_options() {
  multicore=
  case ${1:-} in
    --multicore=*) set -- --multicore "${1#*=}" "${@:2}" ;;
  esac
  if [[ ${1:-} == --multicore ]]; then
    multicore=${2:-}
    [[ $multicore =~ ^[1-9][0-9]{0,2}$ ]] ||
      fail 2 "--multicore needs a number of ranks from 1 to 999, but got '$multicore'"
    [[ $ranks == 1 ]] || fail 2 "--multicore starts its own ranks: use it without mpirun or srun"
    shift 2
  fi
  arguments=("$@")
}

# Sets process_flags from this process's share of its node, for the launcher and librapnet alike.
choose_process_flags() {
  local threads=$((cores / ${multicore:-1}))
  process_flags=(
    -Xlog:disable -Xlog:all=warning:stderr -XX:+DisplayVMOutputToStderr
    "-Xmx${heap_mb}m" "-XX:ActiveProcessorCount=$cores"
    "-Drapnet.threads=$((threads > 0 ? threads : 1))" "-Drapnet.cache=$cache"
  )
  if $address_space_limited; then
    process_flags+=(-XX:CompressedClassSpaceSize=96m -XX:ReservedCodeCacheSize=96m)
    # Each of the C library's arenas reserves 64 MB.
    export MALLOC_ARENA_MAX=${MALLOC_ARENA_MAX:-2}
  fi
}

# start_jvm CLASS_PATH MAIN_CLASS: replaces this process.
start_jvm() {
  local start jar_path=$1 detour=${mpj_lib:+$mpj_lib/mpj.jar}
  # In the C locale, Java cannot open a file whose name is not ASCII. It is also left there if a
  # part of the user's locale is not installed, of which this command complains.
  case $(locale charmap 2>&1) in
    ANSI_X3.4-1968 | US-ASCII | *' '*) export LC_ALL=C.UTF-8 ;;
  esac
  share_node
  choose_process_flags
  choose_jvm_flags
  if [[ -n $multicore ]]; then
    multicore_start "$1"
  else
    if [[ $1 == */\* && $1 != *:* ]]; then
      use_classes "${1%/*}"
      [[ -z $detour ]] || by_way_of "${1%/*}" "$detour"
    fi
    start=(-cp "$jar_path${detour:+:$detour}" rapnet.app.cli.Bootstrap)
  fi
  if $address_space_limited ||
    [[ -n ${RAPNET_JAVA_OPTS:-}${JAVA_TOOL_OPTIONS:-}${JDK_JAVA_OPTIONS:-}${_JAVA_OPTIONS:-} ]]; then
    require_startable "${process_flags[@]}" "${jvm_flags[@]}"
  fi
  exec ${rebind[@]+"${rebind[@]}"} "$JAVA_HOME/bin/java" "${process_flags[@]}" \
    "${jvm_flags[@]}" "${start[@]}" "$2" ${arguments[@]+"${arguments[@]}"}
}

# require_startable FLAG...: a JVM that cannot start exits with 1, which means "not converged" here.
# A debugger's agent would wait in this trial too.
require_startable() {
  local said
  [[ $* != *jdwp* ]] || return 0
  said=$("$JAVA_HOME/bin/java" "$@" -version 2>&1 </dev/null) ||
    fail 3 "the JVM did not start (check RAPNET_JAVA_OPTS and ulimit -v): ${said//$'\n'/ }"
}

# Sets start. MPJ Express gives each rank a class loader for the program; its device and its
# logger are shared. The starter's "working directory" only joins the class path.
multicore_start() {
  [[ -n $mpj_lib ]] ||
    fail 3 "--multicore needs MPJ Express: install it (apt install libmpj-java) or set MPJ_HOME"
  local entries entry jar program='' shared=''
  IFS=: read -r -a entries <<<"$1"
  for entry in "${entries[@]}"; do
    local jars=("$entry")
    [[ $entry != */\* ]] || jars=("${entry%/*}"/*.jar)
    for jar in "${jars[@]}"; do
      if [[ ${jar##*/} == reload4j* ]]; then shared+=$jar:; else program+=$jar:; fi
    done
  done
  for jar in smpdev xdev mpjbuf loader2 starter mpiExp; do
    shared+=$mpj_lib/$jar.jar:
  done
  start=(-Drapnet.multicore=true -cp "${shared%:}" runtime.starter.MulticoreStarter
    "$root/launch-scripts/lib" "$multicore" smpdev useLocalLoader "${program%:}"
    rapnet.app.cli.Bootstrap)
}
