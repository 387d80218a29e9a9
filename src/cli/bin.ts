#!/usr/bin/env node
import { FLAG, needsRestart } from "./address-space.js";
import { main } from "./main.js";
import { stopOnSignals } from "./signals.js";
import { flush } from "./terminal.js";

async function run(args: string[]): Promise<void> {
  if (needsRestart(args)) return (await import("./restart.js")).restart([FLAG]);
  const signal = stopOnSignals();
  const code = await main(args, signal);
  await flush(signal);
  // An open standard input would otherwise keep the process waiting.
  process.exit(code);
}

// `run` is not awaited. With an await at the top level, a part of the bundle that is loaded later would wait for this
// module for ever.
void run(process.argv.slice(2));
