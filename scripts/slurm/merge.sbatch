#!/usr/bin/env bash
# The job that `submit` starts once every shard has succeeded.
set -euo pipefail
resum=$1 table=$2 shards=$3
files=()
for ((shard = 1; shard <= shards; shard++)); do
    files+=("$table.shards/$shard.json")
done
exec "$resum" merge "${files[@]}" -o "$table"
