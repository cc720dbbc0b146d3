#!/bin/bash
# Solves a split game in a Slurm allocation: the coordinator on the first node, and the players over all the tasks.
#
#   kyfan split game.yaml --out run
#   sbatch --nodes 2 --ntasks 8 kyfan.sbatch run [flags of kyfan coordinator]
#
# The folder must be on a file system that all the nodes see, and the result goes to run/result.json. A job that is
# cancelled or out of time leaves a checkpoint there: submit it again, and it goes on. After a job that
# finished, the next one starts afresh, so it may have any flags.
# For TLS, put cert.pem, key.pem and ca.pem in the folder. The certificate must name the first node.
#SBATCH --job-name=kyfan
#SBATCH --signal=B:TERM@30
set -u

folder=${1:?usage: sbatch kyfan.sbatch FOLDER [flags of kyfan coordinator]}
shift
port=$((20000 + SLURM_JOB_ID % 10000))
scheme=ws
coordinator=(--listen "0.0.0.0:$port" --wait 300 --checkpoint "$folder/checkpoint" --out "$folder/result.json")
player=()
if [ -e "$folder/checkpoint" ]; then coordinator+=(--resume); fi
if [ -e "$folder/cert.pem" ]; then
  scheme=wss
  coordinator+=(--cert "$folder/cert.pem" --key "$folder/key.pem")
  player+=(--ca "$folder/ca.pem")
fi

srun kyfan player "$folder/players" --connect "$scheme://$(hostname):$port" "${player[@]}" &
players=$!
kyfan coordinator "$folder/coordinator.yaml" "${coordinator[@]}" "$@" &
pid=$!

trap 'kill "$pid"' TERM
# A signal ends `wait` early, while the coordinator is still saving.
wait "$pid"
status=$?
if [ "$status" -eq 143 ]; then
  wait "$pid"
  status=$?
fi

if [ "$status" -eq 0 ] || [ "$status" -eq 3 ]; then
  # The run is over, and the players have their outcomes. To raise a limit, give the checkpoint its old name back.
  mv -f "$folder/checkpoint" "$folder/checkpoint.finished"
else
  # They would wait for a resumed run.
  kill "$players"
fi
wait "$players"
exit "$status"
