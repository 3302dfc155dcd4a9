# shellcheck shell=bash
# Builds the program when its sources have changed. Each build is made from a copy of the sources
# and never changed again, so it disturbs neither running jobs nor a developer's own Maven.

sources=(pom.xml partitioning/pom.xml partitioning/src/main tornado-gnn/pom.xml
  tornado-gnn/src/main mpi-solver/pom.xml mpi-solver/src/main)

# Sets classpath. An installation has its jars, and never builds.
find_jars() {
  if [[ $root != */share/rapnet || -e $root/pom.xml ]]; then
    ensure_built
  elif [[ -d $root/lib ]]; then
    classpath="$root/lib/*"
  else
    fail 3 "$root/lib is missing: install RAPNet again"
  fi
}

# Sets classpath. Where a build will do, nothing is written, so a compute node needs no network, no
# right clock and no writable checkout.
ensure_built() {
  local own=$root/target/launcher cached=$cache/builds$root builds build
  [[ ${RAPNET_REBUILD:-auto} =~ ^(auto|never)$ ]] ||
    fail 2 "RAPNET_REBUILD must be auto or never, not '$RAPNET_REBUILD'"
  if find_build is_current; then
    :
  elif [[ ${RAPNET_REBUILD:-} == never ]] && find_build read_current; then
    [[ $rank != 0 ]] || say "running the last build, which is out of date; rapnet --version renews it"
  else
    builds=$own
    [[ -w $root ]] || builds=$cached
    mkdir -p "$builds" 2>/dev/null || fail 3 "cannot create $builds to build in"
    locked "$builds/lock" build_unless_current
    read_current
  fi
  # shellcheck disable=SC2034 # The caller reads it.
  classpath="$builds/$build/*"
}

# find_build TEST: sets builds and build to the first that passes, of the latest in each place.
find_build() {
  local places=("$own" "$cached")
  if [[ $cached/current -nt $own/current && ! -w $root ]]; then places=("$cached" "$own"); fi
  for builds in "${places[@]}"; do
    if "$1"; then return 0; fi
  done
  return 1
}

# The file "current" names the latest build, and is as old as the sources that went into it.
read_current() {
  [[ -r $builds/current ]] && read -r build <"$builds/current" && [[ -d $builds/$build ]]
}

# Dates are only a short cut: a source that seems newer is judged by its content.
is_current() {
  read_current || return 1
  [[ -z $mpj_lib || $build == *-mpj* ]] || return 1
  [[ -z $tornado_home || $build == *-tornado ]] || return 1
  [[ -z $(find "${sources[@]/#/$root/}" -newer "$builds/current" -print -quit 2>/dev/null) ]] ||
    [[ $build- == "$(name_by_content "$root")"-* ]]
}

# name_by_content TREE
name_by_content() {
  local sum
  sum=$(cd "$1" && { find "${sources[@]/#/./}" -type f -exec cksum {} + 2>/dev/null || true; } |
    LC_ALL=C sort | cksum)
  echo "build-${sum%% *}"
}

build_unless_current() {
  if is_current; then return; fi
  local work build part
  work=$(mktemp -d "$builds/work.XXXXXX")
  touch "$work/started"
  for part in "${sources[@]}"; do
    if [[ -e $root/$part ]]; then
      mkdir -p "$(dirname "$work/tree/$part")"
      cp -R "$root/$part" "$work/tree/$part"
    fi
  done
  chmod -R u+w "$work"
  build=$(name_by_content "$work/tree")${mpj_lib:+-mpj}${tornado_home:+-tornado}
  [[ -d $builds/$build ]] || compile "$work" "$builds/$build"
  touch "$builds/$build"
  echo "$build" >"$work/current"
  touch -r "$work/started" "$work/current"
  mv "$work/current" "$builds/current"
  rm -rf "$work"
  find "$builds" -mindepth 1 -maxdepth 1 -type d ! -name "$build" -mtime +14 -exec rm -rf {} +
}

# compile WORK_DIRECTORY DESTINATION
compile() {
  find_maven
  say "building; this happens on first use and after the sources change"
  if ! MAVEN_OPTS="-XX:TieredStopAtLevel=1 -XX:+UseSerialGC ${MAVEN_OPTS:-}" "$maven" --batch-mode \
    --file "$1/tree/pom.xml" -Dmaven.test.skip -DskipArchive package \
    dependency:copy-dependencies -DincludeScope=runtime -DexcludeGroupIds=rapnet \
    -DoutputDirectory="$1/jars" </dev/null >"$builds/build.log" 2>&1; then
    rm -rf "$1"
    say "the build failed; see $builds/build.log"
    exit 3
  fi
  cp "$1"/tree/*/target/*.jar "$1/jars"
  cache_classes "$1/jars"
  [[ -d $2 ]] || mv "$1/jars" "$2"
}
