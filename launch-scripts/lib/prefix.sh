# shellcheck shell=bash
# Moves a finished installation into its prefix, and touches no file there that is not ours.

manifest=share/rapnet/manifest

# check_directory PATH: it can be written in, or made.
check_directory() {
  local place=$1
  until [[ -z $place || -e $place || -L $place ]]; do place=${place%/*}; done
  [[ -d $place/ ]] || fail 2 "$place is not a directory"
  [[ -w $place/ ]] || fail 3 "no permission to write in $place/"
}

# check_prefix STAGE PREFIX: refuses now what would otherwise fail halfway.
check_prefix() {
  local file
  while read -r file; do
    [[ ! -d $2/$file ]] || fail 2 "$2/$file is a directory, where a file must go"
    check_directory "$2/${file%/*}"
  done < <(list_files "$1")
}

list_files() {
  (cd "$1" && find . ! -type d | cut -c3- | LC_ALL=C sort)
}

# publish STAGE PREFIX. Each file is renamed into place, so running programs keep the one they have.
publish() {
  local stage=$1 prefix=$2 file files outdated
  files=$(list_files "$stage")
  outdated=$(list_earlier "$stage" "$prefix" | LC_ALL=C sort -u | LC_ALL=C comm -23 - <(echo "$files"))
  # If this run is interrupted, the next still knows the files of both.
  mkdir -p "$prefix/${manifest%/*}"
  printf '%s\n' "$files" "$outdated" >"$prefix/$manifest"
  while read -r file; do
    mkdir -p "$prefix/${file%/*}"
    cp -Pf "$stage/$file" "$prefix/$file.rapnet-new"
    # The class cache knows its jars by their dates.
    [[ $file != *.jar ]] || touch -r "$stage/$file" "$prefix/$file.rapnet-new"
    mv -f "$prefix/$file.rapnet-new" "$prefix/$file"
  done <<<"$files"
  while read -r file; do
    if [[ -n $file && /$file/ != */../* && ! -d $prefix/$file ]]; then rm -f "$prefix/$file"; fi
  done <<<"$outdated"
  echo "$files" >"$prefix/$manifest"
}

# list_earlier STAGE PREFIX. An archive that was only unpacked there has left no manifest, and
# another version of one of our jars would join the class path.
list_earlier() {
  local jar other
  [[ ! -r $2/$manifest ]] || cat "$2/$manifest"
  for jar in "$1"/share/rapnet/lib/*.jar; do
    jar=${jar##*/}
    for other in "$2/share/rapnet/lib/${jar%%-[0-9]*}"-[0-9]*.jar; do
      [[ ! -e $other ]] || echo "${other#"$2"/}"
    done
  done
}
