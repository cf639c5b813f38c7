#!/usr/bin/env bash
# Starts a one-node Slurm, and runs submit.sh from the working directory under it. Task 1 is killed and requeued on the way.
# It must be run in namespaces of its own: unshare --mount --uts --net --pid --fork --mount-proc.
set -euo pipefail
hostname node
ip link set lo up
ip address add 127.0.0.2/8 dev lo
mount -t tmpfs none /run
mkdir -p /run/munge /run/state /run/spool
printf '127.0.0.1 localhost\n127.0.0.2 node\n' >/run/hosts
mount --bind /run/hosts /etc/hosts
mungekey --create --keyfile /run/munge/key
munged --force --key-file /run/munge/key --log-file /run/munge/log --seed-file /run/munge/seed

export SLURM_CONF=/run/slurm.conf
cat >$SLURM_CONF <<CONF
ClusterName=test
SlurmctldHost=node
SlurmUser=root
StateSaveLocation=/run/state
SlurmdSpoolDir=/run/spool
ProctrackType=proctrack/linuxproc
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SlurmdParameters=config_overrides
AuthInfo=cred_expire=5
NodeName=node CPUs=2
PartitionName=all Nodes=node Default=YES
CONF
slurmctld
slurmd

bash -e submit.sh &
submitted=$!
until task=$(pgrep -f -- '--shard 1/4') && [ -e streamed/tile_x3_y0.glb -o -e streamed/tile_x1_y4.glb ]; do sleep 0.05; done
kill -STOP "$task" # so that it cannot finish first
job=$(squeue --noheader --array --format '%i' | grep '_1$')
scontrol requeue "$job"
kill -KILL "$task" || true
until scontrol update JobId="$job" StartTime=now; do sleep 1; done
wait $submitted
scontrol show job "$job" | grep -o 'JobState=[A-Z]*\|Restarts=[0-9]*'
