// A pipe or a terminal may stay silent for ever. An ordinary `open` or `read` would then block one of Node's threads,
// which nothing can cancel and which `process.exit` waits for. So pipes and terminals are read through the event loop.
import { closeSync, constants, openSync } from "node:fs";
import { createRequire } from "node:module";
import type * as Net from "node:net";
import type { Readable } from "node:stream";
import type * as Tty from "node:tty";
import { statOf } from "./descriptors.js";

/** Returns undefined if the path is neither a pipe nor a terminal. The caller destroys the stream. */
export function openPipe(path: string | URL): Readable | undefined {
  // Only Linux is known to tell a pipe whose writer has yet to come from a pipe whose writer has gone.
  const found = process.platform === "linux" ? statOf(path) : undefined;
  if (!found?.isFIFO() && !found?.isCharacterDevice()) return undefined;
  const require = createRequire(import.meta.url);
  const fd = openSync(path, constants.O_RDONLY | constants.O_NONBLOCK | constants.O_NOCTTY);
  if (found.isFIFO()) return new (require("node:net") as typeof Net).Socket({ fd, writable: false });
  const tty = require("node:tty") as typeof Tty;
  if (tty.isatty(fd)) return new tty.ReadStream(fd);
  closeSync(fd);
  return undefined;
}
