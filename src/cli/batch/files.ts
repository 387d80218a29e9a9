import { readdir, realpath } from "node:fs/promises";
import { join } from "node:path";
import { isSameFile, statOf } from "../../formats/files/descriptors.js";
import { ioError } from "../../formats/files/io-error.js";

export interface Entry {
  readonly file: string;
  /** Why a folder could not be listed. */
  readonly error?: string;
}

/** `above` holds the folders that lead to it, so that a link back to one of them ends. */
async function* filesIn(folder: string, above: readonly string[]): AsyncGenerator<Entry> {
  let names: string[];
  let real: string;
  try {
    [names, real] = [await readdir(folder), await realpath(folder)];
  } catch (cause) {
    yield { file: folder, error: ioError("list the folder", cause).message };
    return;
  }
  if (above.includes(real)) return;
  const outputs = [1, 2].map(statOf);
  for (const name of names.filter((own) => !own.startsWith(".")).sort()) {
    const file = join(folder, name);
    const found = statOf(file);
    if (found?.isDirectory()) yield* filesIn(file, [...above, real]);
    else if (!found || (found.isFile() && !outputs.some((output) => isSameFile(found, output))))
      yield { file };
  }
}

/** Each path that is not a folder, and the files within those that are, less hidden ones and the command's own output. */
export async function* filesOf(paths: readonly string[]): AsyncGenerator<Entry> {
  for (const file of paths) {
    if (statOf(file)?.isDirectory()) yield* filesIn(file, []);
    else yield { file };
  }
}
