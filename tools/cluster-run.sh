#!/bin/bash
# Runs a command on a throwaway cluster of one node: tools/cluster-run.sh [--slurm] COMMAND...
# The node has its own network, host name, process table and /run, so it disturbs nothing, and whatever was started on
# it ends with the command. It needs root, and the packages that cluster-install.sh installs.
set -euo pipefail

if [ $$ -ne 1 ] || [ -z "${KYFAN_CLUSTER:-}" ]; then
  KYFAN_CLUSTER=1 exec unshare --net --uts --pid --mount-proc --fork --kill-child "$0" "$@"
fi
# A namespace's first process gets only the signals that it traps.
trap 'exit 130' INT TERM

mount -t tmpfs -o mode=755 tmpfs /run
state=/run/kyfan
mkdir -m 755 "$state"
hostname localhost
ip link set lo up

start_slurm() {
  # Slurm's name look-ups fail unless the node has an address other than 127.0.0.1. With one, mpirun fails.
  ip address add 127.0.0.2/8 dev lo
  mungekey --create --keyfile "$state/munge.key"
  munged --force --key-file "$state/munge.key" --socket "$state/munge.socket" --pid-file "$state/munged.pid" \
    --log-file "$state/munged.log" --seed-file "$state/munged.seed"
  export SLURM_CONF=$state/slurm.conf
  cat >"$SLURM_CONF" <<CONF
ClusterName=kyfan
SlurmctldHost=localhost
SlurmUser=root
AuthInfo=socket=$state/munge.socket
StateSaveLocation=$state
SlurmdSpoolDir=$state/spool
SlurmctldPidFile=$state/slurmctld.pid
SlurmdPidFile=$state/slurmd.pid
SlurmctldLogFile=$state/slurmctld.log
SlurmdLogFile=$state/slurmd.log
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
SlurmdParameters=config_overrides
SchedulerParameters=batch_sched_delay=0
NodeName=localhost CPUs=8
PartitionName=all Nodes=localhost Default=YES
CONF
  slurmctld
  slurmd
  for _ in $(seq 300); do
    [ "$(sinfo --noheader --format %t 2>/dev/null)" = idle ] && return
    sleep 0.2
  done
  echo 'Slurm did not start:' >&2
  tail "$state"/*.log >&2
  exit 1
}

if [ "$1" = --slurm ]; then
  shift
  start_slurm
fi
"$@"
