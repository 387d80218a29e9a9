// Times dispatches by the device's own clock.

/** The most timestamps that WebGPU allows in one set. A pass takes two. */
const QUERIES = 4096;
export const TIMESTAMP_BYTES = 8 * QUERIES;

export class PassTimer {
  private readonly sets: { querySet: GPUQuerySet; labels: string[] }[] = [];

  constructor(
    private readonly device: GPUDevice,
    private readonly seconds: Record<string, number>,
  ) {}

  /** Where the next pass writes its start and its end. */
  writesFor(label: string): GPUComputePassTimestampWrites {
    if (2 * (this.sets.at(-1)?.labels.length ?? QUERIES) >= QUERIES)
      this.sets.push({
        querySet: this.device.createQuerySet({ type: "timestamp", count: QUERIES }),
        labels: [],
      });
    const { querySet, labels } = this.sets[this.sets.length - 1];
    const index = 2 * (labels.push(label) - 1);
    return { querySet, beginningOfPassWriteIndex: index, endOfPassWriteIndex: index + 1 };
  }

  /** Adds the passes so far to the totals. `read` gives the first `count` timestamps of a set. */
  async collect(read: (querySet: GPUQuerySet, count: number) => Promise<ArrayBuffer>): Promise<void> {
    for (const { querySet, labels } of this.sets.splice(0)) {
      const stamps = new BigInt64Array(await read(querySet, 2 * labels.length));
      querySet.destroy();
      labels.forEach((label, pass) => {
        // A device may reset its clock.
        const nanoseconds = Math.max(0, Number(stamps[2 * pass + 1] - stamps[2 * pass]));
        this.seconds[label] = (this.seconds[label] ?? 0) + nanoseconds / 1e9;
      });
    }
  }

  dispose(): void {
    for (const { querySet } of this.sets.splice(0)) querySet.destroy();
  }
}
