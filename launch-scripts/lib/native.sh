# shellcheck shell=bash
# Builds librapnet, the Fortran module and the PETSc plug-in, as far as this machine's tools go.

left_out() {
  echo "Left out $1: $2"
}

# build_native SOURCES WORK STAGE. CMake reads CC, FC, PETSC_DIR and PETSC_ARCH.
build_native() {
  local build=$2/native log=$2/native.log reason cmake
  if reason=$(why_no_library "$2"); then
    left_out "librapnet, the Python package, the Fortran module and the PETSc plug-in" "$reason"
    return
  fi
  cmake=$(command -v cmake || echo "$cache/cmake/bin/cmake")
  local options=("-DRAPNET_FORTRAN=$with_fortran" "-DRAPNET_PETSC=$with_petsc")
  options+=("-DMPI_C_COMPILER=$(command -v "${MPICC:-mpicc}")")
  if ! {
    "$cmake" -S "$1/mpi-solver/src/main/c" -B "$build" "${options[@]}" &&
      "$cmake" --build "$build" --parallel 4 && "$cmake" --install "$build" --prefix "$3"
  } </dev/null >"$log" 2>&1; then
    tail -n 30 "$log" >&2
    fail 3 "the native parts did not build, and nothing was installed; --no-petsc, --no-fortran\
 and --no-native leave them out"
  fi
  echo "Built librapnet for ${MPICC:-mpicc}"
  echo "Added the Python package: put $prefix/lib/python on PYTHONPATH"
  report_fortran "$3"
  report_petsc "$3" "$log"
}

# why_no_library WORK: fails if nothing is missing.
why_no_library() {
  local mpicc=${MPICC:-mpicc}
  printf '#include <mpi.h>\nint main(void) { return MPI_Finalize(); }\n' >"$1/probe.c"
  if [[ $with_native == OFF ]]; then
    echo "--no-native was given"
  elif ! command -v "$mpicc" >/dev/null; then
    echo "$mpicc was not found (apt install gcc libopenmpi-dev, or set MPICC)"
  elif ! "$mpicc" -o "$1/probe" "$1/probe.c" &>/dev/null; then
    echo "$mpicc cannot build an MPI program (apt install gcc libopenmpi-dev)"
  elif ! command -v make >/dev/null; then
    echo "make was not found (apt install make)"
  elif ! command -v cmake >/dev/null && ! fetch cmake cmake; then
    echo "cmake was not found (apt install cmake)"
  else
    return 1
  fi
}

# report_fortran STAGE
report_fortran() {
  if [[ -n $(find "$1" -name 'rapnet.mod') ]]; then
    echo "Built the Fortran module"
  elif [[ $with_fortran == OFF ]]; then
    left_out "the Fortran module" "--no-fortran was given"
  else
    left_out "the Fortran module" "no Fortran compiler was found (apt install gfortran, or set FC)"
  fi
}

# report_petsc STAGE LOG
report_petsc() {
  local reason
  reason=$(sed -n 's/^-- No PETSc plug-in: //p' "$2")
  [[ $with_petsc == ON ]] || reason="--no-petsc was given"
  if [[ -e $1/lib/librapnet_petsc.so ]]; then
    echo "Built the PETSc plug-in"
  else
    left_out "the PETSc plug-in" \
      "${reason:-pkg-config found no PETSc (apt install petsc-dev pkgconf, or set PETSC_DIR)}"
  fi
}
