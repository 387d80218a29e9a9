#!/bin/sh
# A scan as a Slurm job array:
#   sbatch examples/scan.sbatch
#   cavity report shard-*.jsonl --html scan.html
# Each task finds its share from Slurm's variables. After a failure or a time-out, submit the whole array again:
# every task then does only what its file lacks.
#SBATCH --job-name=cavity-scan
#SBATCH --array=1-4
#SBATCH --cpus-per-task=1
#SBATCH --time=00:30:00

exec cavity scan -k 3 --sizes 2000 --densities 4.0:4.3:0.1 --samples 4 --strategies sid,bsp \
  -o "shard-$SLURM_ARRAY_TASK_ID.jsonl"
