#!/bin/sh
#SBATCH --job-name=massif
#SBATCH --requeue
# Takes the arguments of massif tiles. A task of an array builds its share; a plain job builds the rest and writes the manifest.
set -eu
if [ -n "${SLURM_ARRAY_TASK_ID:-}" ]; then
  set -- "$@" --shard "$SLURM_ARRAY_TASK_ID/$SLURM_ARRAY_TASK_COUNT"
fi
exec massif tiles "$@" --threads "${SLURM_CPUS_PER_TASK:-1}"
