import { nextTask, startHelper, usableThreads } from "#platform";
import { CavityError } from "../../base/errors.js";
import { moduleBytes, PAGE_BYTES } from "../../base/wasm.js";
import { PRIVATE_KERNELS, SHARED_KERNELS } from "../../generated/kernels.js";
import type { Helper } from "../../base/platform/platform.js";
import * as map from "./memory-map.js";

interface Kernels {
  take(shard: number): void;
  spin(shard: number, state: number): number;
}

/** WebAssembly addresses have 32 bits. */
const MOST_BYTES = 2 ** 32 - PAGE_BYTES;
/** How long the host sleeps on a helper before it lets the event loop tell it of a death. */
const WAIT_MS = 20;

const modules = new Map<string, Promise<WebAssembly.Module>>();

function compile(base64: string): Promise<WebAssembly.Module> {
  const module = modules.get(base64) ?? WebAssembly.compile(moduleBytes(base64));
  modules.set(base64, module);
  return module;
}

export function shardAt(shard: number): number {
  return map.FIRST_SHARD + shard * map.SHARD_BYTES;
}

/**
 * The kernels' memory and the threads that work on it. Each shard but the first has a helper thread. The host
 * takes any shard whose helper is late, so results depend on the number of shards and never on timing.
 */
export class Threads {
  /** Views of the whole memory. */
  readonly words: Int32Array;
  readonly floats: Float32Array;
  private readonly doubles: Float64Array;
  private readonly helpers: Helper[] = [];
  private failure: CavityError | undefined;

  private constructor(
    readonly shards: number,
    private readonly kernels: Kernels,
    { buffer }: WebAssembly.Memory,
  ) {
    this.words = new Int32Array(buffer);
    this.floats = new Float32Array(buffer);
    this.doubles = new Float64Array(buffer);
  }

  static async start(bytes: number, shards: number): Promise<Threads> {
    if (bytes > MOST_BYTES) {
      const needed = (bytes / 2 ** 30).toFixed(1);
      throw new CavityError("limit", `the cpu engine would need ${needed} GiB, past its limit of 4 GiB`);
    }
    const shared = shards > 1 && usableThreads() > 0;
    const pages = Math.ceil(bytes / PAGE_BYTES);
    const memory = new WebAssembly.Memory({ initial: pages, maximum: pages, shared });
    const module = await compile(shared ? SHARED_KERNELS : PRIVATE_KERNELS);
    const instance = await WebAssembly.instantiate(module, { env: { memory, "Math.log": Math.log } });
    const threads = new Threads(shards, instance.exports as unknown as Kernels, memory);
    for (let shard = 1; shared && shard < shards; shard++) {
      const onDeath = (cause: string): void => {
        threads.failure ??= new CavityError("worker", `a thread of the cpu engine died: ${cause}`);
      };
      threads.helpers.push(startHelper({ module, memory, shard }, onDeath));
    }
    return threads;
  }

  get(address: number): number {
    return this.words[address / 4] >>> 0;
  }

  set(address: number, value: number): void {
    this.words[address / 4] = value;
  }

  /** One f64 result of the last task, from each shard. */
  results(field: number): number[] {
    return Array.from({ length: this.shards }, (_, shard) => this.doubles[(shardAt(shard) + field) / 8]);
  }

  /** Runs a task on every shard. */
  async run(task: number): Promise<void> {
    this.set(map.TASK, task);
    this.announce(map.STATE_POSTED);
    for (let shard = 0; shard < this.shards; shard++) this.kernels.take(shard);
    for (let shard = 1; shard < this.shards; shard++) {
      while (this.kernels.spin(shard, map.STATE_TAKEN) === map.STATE_TAKEN && !this.failure) {
        const outcome = Atomics.wait(this.words, (shardAt(shard) + map.STATE) / 4, map.STATE_TAKEN, WAIT_MS);
        if (outcome === "timed-out") await nextTask();
      }
    }
    if (this.failure) throw this.failure;
  }

  async close(): Promise<void> {
    this.announce(map.STATE_CLOSED);
    await Promise.all(this.helpers.splice(0).map((helper) => helper.terminate()));
  }

  private announce(state: number): void {
    for (let shard = 0; shard < this.shards; shard++) {
      Atomics.store(this.words, (shardAt(shard) + map.STATE) / 4, state);
      Atomics.notify(this.words, (shardAt(shard) + map.STATE) / 4);
    }
  }
}
