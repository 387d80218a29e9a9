import type { Subject } from "./protocol.js";

const TELLING_BYTES = 1 << 22;

/** The command is told what a file is, and the page has to see. The readers judge whether it is well formed. */
export function kindOfFile(name: string, bytes: Uint8Array): Subject["kind"] {
  // Without its zeros and its byte-order mark, UTF-16 or UTF-32 reads as ASCII.
  const ascii = bytes.subarray(0, TELLING_BYTES).filter((byte) => byte > 0 && byte < 128);
  const text = new TextDecoder().decode(ascii);
  if (/^\s*</.test(text)) return "tables";
  const [, header] = /^[ \t]*p\s+(\w+)/im.exec(text) ?? [];
  if (header) return /^wcnf/i.test(header) ? "weighted" : /^(edge|col)/i.test(header) ? "graph" : "formula";
  if (/\.wcnf(\.\w+)?$/i.test(name) || /^[ \t]*h\s/im.test(text)) return "weighted";
  if (/\.cnf(\.\w+)?$/i.test(name)) return "formula";
  if (/^[ \t]*[enm]\s+\d/im.test(text)) return "graph";
  const lines = text.match(/^[ \t]*[-+\d].*/gm) ?? [];
  const likeClauses =
    lines.some((line) => /^[\s\d+]*-\d+(\s|$)/.test(line)) || lines.every((line) => /(^|\s)0\s*$/.test(line));
  return likeClauses ? "formula" : "graph";
}
