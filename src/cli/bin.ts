#!/usr/bin/env node
import { main } from "./main.js";
import { flush } from "./terminal.js";

const interrupt = new AbortController();
for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, () => interrupt.abort());

// With an await at the top level, a part of the bundle that is loaded later would wait for this one for ever.
void main(process.argv.slice(2), interrupt.signal).then(async (code) => {
  await flush();
  // An open standard input would otherwise keep the process waiting.
  process.exit(code);
});
