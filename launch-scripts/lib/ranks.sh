# shellcheck shell=bash
# This process's place in the job, and how the ranks speak with one voice before Java runs.

# Sets rank, ranks and local_ranks (those on this node), where a count of 0 is unknown.
# Launch.java reads the same variables.
find_rank() {
  rank=0 ranks=1 local_ranks=1
  if [[ -n ${OMPI_COMM_WORLD_SIZE:-} ]]; then
    rank=${OMPI_COMM_WORLD_RANK:-0} ranks=$OMPI_COMM_WORLD_SIZE
    local_ranks=${OMPI_COMM_WORLD_LOCAL_SIZE:-1}
  elif [[ -n ${MPI_LOCALNRANKS:-} ]]; then
    rank=${PMI_RANK:-0} ranks=${PMI_SIZE:-1} local_ranks=$MPI_LOCALNRANKS
  elif [[ -n ${PRTE_LAUNCHED:-} && -n ${PMIX_RANK:-} ]]; then
    rank=$PMIX_RANK ranks=0 local_ranks=0
  elif is_typed_into_a_task; then
    :
  elif [[ -n ${SLURM_STEP_NUM_TASKS:-} ]]; then
    rank=${SLURM_PROCID:-0} ranks=$SLURM_STEP_NUM_TASKS
    count_slurm_tasks "${SLURM_STEP_TASKS_PER_NODE:-1}" "${SLURM_NODEID:-0}"
  elif [[ -n ${PMI_SIZE:-}${PMIX_RANK:-} ]]; then
    rank=${PMI_RANK:-${PMIX_RANK:-0}} ranks=${PMI_SIZE:-0}
    local_ranks=${PMI_LOCAL_SIZE:-${PALS_LOCAL_SIZE:-0}}
  fi
  [[ $local_ranks =~ ^(0|[1-9][0-9]*)$ ]] || local_ranks=1
}

# The shell of "srun --pty bash" is a task of its step, and what it starts is not.
is_typed_into_a_task() {
  local line
  [[ -n ${SLURM_PTY_PORT:-} && -r /proc/${SLURM_TASK_PID:-none}/cmdline ]] || return 1
  line=$(tr '\0' ' ' <"/proc/$SLURM_TASK_PID/cmdline")
  [[ $line =~ ^[^\ ]*sh\ (-[^\ ]+\ )*$ ]]
}

# Slurm writes "4(x2),3" for two nodes with four tasks each and then one with three.
count_slurm_tasks() {
  local node=$2 group repeats
  for group in ${1//,/ }; do
    local_ranks=${group%%(*} repeats=1
    if [[ $group =~ x([0-9]+) ]]; then repeats=${BASH_REMATCH[1]}; fi
    node=$((node - repeats))
    ((node >= 0)) || break
  done
}

say() {
  echo "rapnet: $*" >&2
}

# fail STATUS MESSAGE. Rank 0 speaks first, and the launcher then ends the others; one that
# outlives its wait has a trouble of its own.
fail() {
  [[ $rank == 0 ]] || sleep 5
  say "$2"
  # MPICH's launcher ends the other ranks only when it is asked to. The pause lets the line out.
  if [[ -n ${MPI_LOCALNRANKS:-} && -n ${PMI_FD:-} ]] && ((ranks > 1)); then
    sleep 0.2
    echo "cmd=abort exitcode=$1" >&"$PMI_FD" || true
  fi
  exit "$1"
}

# locked FILE COMMAND...: one process at a time, where the system and the file system allow it.
locked() {
  local file=$1
  shift
  {
    flock 9 2>/dev/null || true
    "$@" 9>&-
  } 9>>"$file"
}
