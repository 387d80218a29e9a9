import type { Sweeper } from "../../engine/engine.js";
import type { Steps } from "../method.js";
import type { Run } from "../run.js";
import type { Subject } from "./attempt.js";

/**
 * Lets many attempts share one engine, since the memory of an old engine is given back only much later. A new engine is
 * made only if the run moves to a device.
 */
export async function* onOneEngine<Kind extends Sweeper>(
  { engines, seeds }: Run,
  subject: Subject<Kind>,
  attempts: (shared: Subject<Kind>) => Steps,
): Steps {
  let engine: Kind | undefined;
  async function createEngine(): Promise<Kind> {
    if (engine?.name === engines.name) {
      await engine.restart(seeds.next());
      return engine;
    }
    await engine?.dispose();
    engine = undefined;
    return (engine = await subject.createEngine());
  }
  try {
    return yield* attempts({ ...subject, createEngine, keepsEngine: true });
  } finally {
    await engine?.dispose();
  }
}
