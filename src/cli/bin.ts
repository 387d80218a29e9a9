#!/usr/bin/env node
import { main } from "./main.js";
import { flush } from "./terminal.js";

const interrupt = new AbortController();
for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, () => interrupt.abort());

const code = await main(process.argv.slice(2), interrupt.signal);
await flush();
// An open standard input would otherwise keep the process waiting.
process.exit(code);
