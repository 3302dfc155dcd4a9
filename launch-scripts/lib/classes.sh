# shellcheck shell=bash
# The class cache, which spares each JVM the loading and linking of some thousand classes. It lies
# beside the jars, and serves those files and one build of the JDK.

# A cache serves one size of pointer, and only this one suits every heap. A cache that does not fit
# the user's flags is merely not used.
class_cache_flags=(-XX:-UseCompressedOops '-Xlog:cds*=off,aot*=off:stderr')

# find_classes FOLDER: sets jar_path (a class path in a fixed order) and class_cache (a file's name).
find_classes() {
  local line LC_ALL=C
  printf -v jar_path '%s:' "$1"/*.jar
  jar_path=${jar_path%:} class_cache=$1/classes.jsa
  while read -r line; do
    [[ $line != JAVA_RUNTIME_VERSION=* ]] || class_cache=$1/classes-${line//[!0-9.+]/}.jsa
  done <"$JAVA_HOME/release"
}

# use_classes FOLDER: sets jar_path, and adds to process_flags. A cache that the JVM refuses also
# displaces the JDK's own, as it would with TornadoVM's modules, or jars whose dates a copy has lost.
use_classes() {
  local class_cache
  find_classes "$1"
  if [[ -r $class_cache && -z ${tornado_flags[*]:-} && ${jar_path%%:*} -ot $JAVA_HOME/release ]]; then
    process_flags+=("${class_cache_flags[@]}" "-XX:SharedArchiveFile=$class_cache")
  fi
}

# by_way_of FOLDER FILE: sets detour to a name for the file that begins with the folder. The JVM
# follows a cache that has moved only if the whole class path begins alike.
by_way_of() {
  printf -v detour '/..%.0s' {1..32}
  detour=$1$detour$2
}

# cache_classes FOLDER. The JVM's cache of profiles cannot hold a module that is loaded late, as the
# Vector API is.
cache_classes() {
  local jar_path class_cache scratch
  find_classes "$1"
  touch -t 200001010000 "$1"/*.jar
  scratch=$(mktemp -d)
  local java=("$JAVA_HOME/bin/java" "${access_flags[@]}" "${class_cache_flags[@]}" -XX:+UseG1GC
    -Xmx512m -XX:TieredStopAtLevel=1 -cp "$jar_path")
  if "${java[@]}" "-XX:DumpLoadedClassList=$scratch/list" -Drapnet.threads=1 \
    rapnet.app.cli.Bootstrap rapnet.app.cli.Rehearsal "$scratch" &&
    "${java[@]}" -Xshare:dump -XX:+AOTClassLinking "-XX:SharedClassListFile=$scratch/list" \
      "-XX:SharedArchiveFile=$scratch/cache"; then
    cat "$scratch/cache" >"$class_cache"
  fi </dev/null &>"$scratch/log"
  [[ -s $class_cache ]] || say "jobs will start without a class cache: $(tail -n 1 "$scratch/log")"
  rm -rf "$scratch"
}
