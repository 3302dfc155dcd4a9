#!/usr/bin/env bash
# A job for OpenPBS or PBS Professional that runs rapnet with the words of RAPNET_ARGS, or with this
# script's arguments. It has not met a real PBS. See docs/job.md.
#
#   export RAPNET_ARGS='solve --problem poisson3d:64m'
# Ranks only:
#   qsub -l select=2:ncpus=32:mpiprocs=32:ompthreads=1 pbs.sh
# Ranks with threads:
#   qsub -l select=2:ncpus=32:mpiprocs=4:ompthreads=8 pbs.sh
# A rank a GPU, with --backend tornado in RAPNET_ARGS:
#   qsub -l select=2:ncpus=32:mpiprocs=4:ompthreads=8:ngpus=4 pbs.sh
#
# Options of qsub override those below. In a copy, add your account and queue here.
#PBS -N rapnet
#PBS -l select=1:ncpus=2:mpiprocs=2:ompthreads=1
#PBS -l walltime=00:30:00
#PBS -j oe
#PBS -V
set -euo pipefail

# Load your site's modules here, such as Open MPI and a JDK 25.

cd "${PBS_O_WORKDIR:?submit this with qsub}"
if (($# == 0)); then
  read -r -a words <<<"${RAPNET_ARGS:?name a command, such as solve a.mtx}"
  set -- "${words[@]}"
fi

# PBS runs a copy of this file, and does not say where the original is.
if ! rapnet=$(PATH=$PWD/launch-scripts:${PBS_O_PATH:-$PATH} command -v "${RAPNET_LAUNCHER:-rapnet}"); then
  echo "rapnet: '${RAPNET_LAUNCHER:-rapnet}' was not found: put it on the PATH, or set RAPNET_LAUNCHER to it" >&2
  exit 3
fi

# PBS turns ompthreads into OMP_NUM_THREADS.
export RAPNET_CORES=${OMP_NUM_THREADS:-1} RAPNET_REBUILD=${RAPNET_REBUILD:-never}
# Open MPI's ranks on other hosts inherit no variables, and env suits every mpirun.
settings=()
for name in "${!RAPNET_@}" JAVA_HOME MPJ_HOME TORNADOVM_HOME; do
  if [[ -n ${!name:-} ]]; then settings+=("$name=${!name}"); fi
done
# The node file has a line a rank. mpirun ends all ranks when one fails.
exec mpirun -n "$(grep -c . "$PBS_NODEFILE")" -machinefile "$PBS_NODEFILE" \
  env "${settings[@]}" "$rapnet" "$@"
