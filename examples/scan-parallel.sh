#!/bin/sh
# A scan in four shards under GNU parallel, then its report. Run it again to resume.
set -e
parallel cavity scan -k 3 --sizes 2000 --densities 4.0:4.3:0.1 --samples 4 --strategies sid,bsp \
  --shard {}/4 -o shard-{}.jsonl ::: 1 2 3 4
cavity report shard-*.jsonl --csv scan.csv --html scan.html
