#!/usr/bin/env bash
# One task of the array that `submit` starts.
set -euo pipefail
resum=$1 table=$2 shards=$3
shift 3
[[ $1 == fixed-order || $1 == table ]] || set -- table "$@"
exec "$resum" "$@" --threads "${SLURM_CPUS_PER_TASK:-1}" \
    --shard "$SLURM_ARRAY_TASK_ID/$shards" -o "$table.shards/$SLURM_ARRAY_TASK_ID.json"
