// File names that are not UTF-8. Such a name travels as a string in which each byte from 128 up is the lone surrogate
// U+DC00 + byte, which is how Python's `os.fsencode` expects it.
import { isUtf8 } from "node:buffer";
import { readdirSync } from "node:fs";
import { basename, dirname, join } from "node:path";

const ESCAPE = 0xdc00;
const ESCAPED_BYTE = /([\udc80-\udcff])/u;

/** Whether Node may have replaced bytes that are not UTF-8 in an argument of the command. */
export const isLossy = (argument: string): boolean => argument.includes("\ufffd");

function nameOf(bytes: Buffer): string {
  if (isUtf8(bytes)) return bytes.toString();
  return String.fromCharCode(...Array.from(bytes, (byte) => (byte < 128 ? byte : ESCAPE + byte)));
}

/** A path as the system's calls take it. */
export function systemPath(path: string): string | Buffer {
  const parts = path.split(ESCAPED_BYTE);
  if (parts.length === 1) return path;
  return Buffer.concat(
    parts.map((part, at) => (at % 2 ? Buffer.of(part.charCodeAt(0) - ESCAPE) : Buffer.from(part))),
  );
}

export function namesIn(folder: string): string[] {
  return readdirSync(systemPath(folder), "buffer").map(nameOf);
}

/** The existing paths that an argument can stand for, or the argument itself if there is none. */
export function pathsMeantBy(argument: string): string[] {
  if (!isLossy(argument)) return [argument];
  const matchesIn = (folder: string): string[] =>
    isLossy(basename(argument))
      ? namesIn(folder).filter((name) => systemPath(name).toString() === basename(argument))
      : [basename(argument)];
  try {
    const paths = pathsMeantBy(dirname(argument)).flatMap((folder) =>
      matchesIn(folder).map((name) => join(folder, name)),
    );
    return paths.length > 0 ? paths : [argument];
  } catch {
    return [argument];
  }
}
