# shellcheck shell=bash
# This process's share of its node. On Linux it only reads files, and starts no other program.

# Sets cores, heap_mb, address_space_limited, and rebind (a command to run the JVM under; usually none).
share_node() {
  local own=0 pool=0 pool_list='' launcher='' memory_mb=0 quota=0
  rebind=() address_space_limited=false
  if [[ -r /proc/self/status ]]; then
    read_affinities
    read_memory
    read_cgroup_limits /proc/self/cgroup /sys/fs/cgroup
  else
    own=$(getconf _NPROCESSORS_ONLN) pool=$own
    memory_mb=$(($(sysctl -n hw.memsize) >> 20))
  fi
  if ((quota > 0 && quota < pool)); then pool=$quota; fi
  # Where the launcher does not say, the node may be full.
  ((local_ranks > 0)) || local_ranks=$((ranks > 0 && ranks < pool ? ranks : pool))
  cores=$((pool > local_ranks ? pool / local_ranks : 1))
  if [[ -n ${RAPNET_CORES:-} ]]; then
    [[ $RAPNET_CORES =~ ^[1-9][0-9]{0,3}$ ]] ||
      fail 2 "RAPNET_CORES must be a number of cores, not '$RAPNET_CORES'"
    cores=$((RAPNET_CORES < pool ? RAPNET_CORES : pool))
  fi
  if ((cores > own)); then
    if bound_by_default && command -v taskset >/dev/null; then
      rebind=(taskset --cpu-list "$pool_list")
    else
      cores=$own
    fi
  fi
  read_slurm_memory
  # The rest is for the JVM itself, message buffers and the system.
  heap_mb=$((memory_mb * 3 / 4 / local_ranks))
  limit_to_address_space
  ((heap_mb >= 64)) || heap_mb=64
}

# Open MPI binds a rank to one core unless told otherwise, which suits programs without threads.
# A binding that the user asked for stays.
bound_by_default() {
  if [[ -n ${PRTE_LAUNCHED:-} ]]; then
    bound_by_default_in_version_5
    return
  fi
  [[ -n ${OMPI_MCA_orte_bound_at_launch:-} ]] &&
    [[ -z ${OMPI_MCA_hwloc_base_binding_policy:-}${OMPI_MCA_rmaps_base_mapping_policy:-} ]] &&
    [[ -z ${OMPI_MCA_hwloc_base_cpu_list:-}${OMPI_MCA_hwloc_base_cpu_set:-} ]] &&
    [[ -z ${OMPI_MCA_rmaps_rank_file_path:-}${OMPI_MCA_orte_rankfile:-} ]] &&
    [[ -z ${OMPI_MCA_rmaps_base_cpus_per_rank:-} ]]
}

# It tells its ranks nothing, so its own command line is read. Only the first node can see that, and
# on the others RAPNET_CORES must ask for the change.
bound_by_default_in_version_5() {
  local words='' asked='bind|map|rank_?file|cpu[-_](set|list)|cpus[-_]per'
  [[ -z $launcher ]] || words=$(tr '\0' '\n' <"/proc/$launcher/cmdline")
  [[ $words =~ ^[^$'\n']*prterun || -n ${RAPNET_CORES:-} ]] &&
    [[ ! $words =~ $'\n'(-+|rmaps_[a-z_]*|hwloc_[a-z_]*)($asked) ]] &&
    [[ ! "${!PRTE_MCA_*} ${!OMPI_MCA_*}" =~ (rmaps|hwloc)_[a-z_]*($asked) ]]
}

# Under ulimit -v, the JVM's other reservations and the libraries need room beside the heap.
limit_to_address_space() {
  local name soft most
  [[ -r /proc/self/limits ]] || return 0
  while read -r _ name _ soft _; do
    if [[ $name == address && $soft =~ ^[0-9]{1,18}$ ]]; then
      most=$((((soft >> 20) - 1024) * 2 / 3)) address_space_limited=true
      if ((most < heap_mb)); then heap_mb=$most; fi
    fi
  done </proc/self/limits
}

# Sets own (the CPUs this process may use), launcher (its process), and pool and pool_list (its).
read_affinities() {
  local name process parent list count
  read_process $$
  own=$count pool=$count pool_list=$list
  while ((parent > 0)) && process=$parent && read_process "$process"; do
    case $name in
      mpirun* | mpiexec* | orterun | orted | prterun | prted | slurmstepd* | hydra_pmi_proxy | palsd)
        launcher=$process
        if ((count > pool)); then pool=$count pool_list=$list; fi
        return
        ;;
    esac
  done
}

# Sets name, parent, list (CPUs, as in "0-3,8") and count.
read_process() {
  [[ -r /proc/$1/status ]] || return 1
  local status range
  status=$(<"/proc/$1/status")
  name=${status#Name:?} name=${name%%$'\n'*}
  [[ $status =~ PPid:.([0-9]+) ]] && parent=${BASH_REMATCH[1]} || parent=0
  [[ $status =~ Cpus_allowed_list:.([0-9,-]+) ]] && list=${BASH_REMATCH[1]} || list=0
  count=0
  for range in ${list//,/ }; do
    count=$((count + ${range#*-} - ${range%-*} + 1))
  done
}

read_memory() {
  local kilobytes
  read -r _ kilobytes _ </proc/meminfo
  memory_mb=$((kilobytes >> 10))
}

# Lowers memory_mb to what the job asked for, which not every Slurm holds in a control group.
read_slurm_memory() {
  local granted=${SLURM_MEM_PER_NODE:-} cpus=${SLURM_CPUS_ON_NODE:-}
  if [[ -z $granted && ${SLURM_MEM_PER_CPU:-}:$cpus =~ ^[0-9]+:[0-9]+$ ]]; then
    granted=$((SLURM_MEM_PER_CPU * cpus))
  fi
  # Zero asks for the whole node.
  if [[ $granted =~ ^[1-9][0-9]*$ ]] && ((granted < memory_mb)); then memory_mb=$granted; fi
}

# read_cgroup_limits MEMBERSHIP_FILE MOUNT_POINT
# Lowers memory_mb and sets quota (in cores) from this process's control groups and their parents.
read_cgroup_limits() {
  local membership=$1 mount=$2 controllers path
  [[ -r $membership ]] || return 0
  while IFS=: read -r _ controllers path; do
    [[ ,$controllers, =~ ^,,$|,memory,|,cpu, ]] || continue
    path=${path%/}
    while true; do
      read_cgroup "$mount/$controllers$path"
      [[ $path == */* ]] || break
      path=${path%/*}
    done
  done <"$membership"
}

# Version 2 says "max" for no limit; version 1 has a huge size, or a quota of -1.
read_cgroup() {
  local file bytes time='' period=''
  for file in "$1/memory.max" "$1/memory.limit_in_bytes"; do
    if [[ -r $file ]] && read -r bytes <"$file" && [[ $bytes =~ ^[0-9]{1,18}$ ]]; then
      if ((bytes >> 20 < memory_mb)); then memory_mb=$((bytes >> 20)); fi
    fi
  done
  if [[ -r $1/cpu.max ]]; then
    read -r time period <"$1/cpu.max"
  elif [[ -r $1/cpu.cfs_quota_us ]]; then
    read -r time <"$1/cpu.cfs_quota_us"
    read -r period <"$1/cpu.cfs_period_us"
  fi
  if [[ $time =~ ^[0-9]+$ ]]; then
    local allowed=$(((time + period - 1) / period))
    if ((quota == 0 || allowed < quota)); then quota=$allowed; fi
  fi
}
