import { realpath } from "node:fs/promises";
import { basename, dirname, join, relative } from "node:path";
import { messageOf } from "../../base/errors.js";
import { endingOf, withoutEnding } from "../../formats/file-ending.js";
import { isSameFile, statOf } from "../../formats/files/descriptors.js";
import { ioError } from "../../formats/files/io-error.js";
import { makeFolder } from "../../formats/files/output-file.js";
import type { Job } from "./line.js";
import { isLossy, namesIn, pathsMeantBy, systemPath } from "./names.js";

export interface Entry extends Job {
  /** The folder on the command line that the file was found in. */
  readonly root?: string;
  /** Why a folder could not be listed, or the folder of the output could not be made. */
  readonly error?: string;
}

/** The endings of what cavity itself writes beside problems: arrays and solutions. */
const RESULTS = ["npz", "sol"];

/** The files within a folder, at any depth. `above` holds its ancestors, so that a link back to one is not followed. */
async function* filesIn(folder: string, above: readonly string[]): AsyncGenerator<Entry> {
  let names: string[];
  let real: string;
  try {
    [names, real] = [namesIn(folder), await realpath(systemPath(folder), "latin1")];
  } catch (cause) {
    yield { file: folder, error: ioError("list the folder", cause).message };
    return;
  }
  if (above.includes(real)) return;
  const outputs = [1, 2].map(statOf);
  for (const name of names.filter((own) => !own.startsWith(".")).sort()) {
    const file = join(folder, name);
    const found = statOf(systemPath(file));
    if (found?.isDirectory()) yield* filesIn(file, [...above, real]);
    else if (!found || (found.isFile() && !outputs.some((output) => isSameFile(found, output))))
      yield { file };
  }
}

/**
 * The given files, and the files within the given folders. A folder's hidden files and results are left out, and so are
 * the command's own output and the files with an ending in `companions`.
 */
export async function* filesOf(
  paths: readonly string[],
  companions: readonly string[] = [],
): AsyncGenerator<Entry> {
  // Names that differ only in bytes that are not UTF-8 arrive as equal arguments, and are all meant once.
  const once = paths.filter((path, at) => !isLossy(path) || paths.indexOf(path) === at);
  for (const file of once.flatMap(pathsMeantBy)) {
    if (!statOf(systemPath(file))?.isDirectory()) yield { file };
    else
      for await (const entry of filesIn(file, []))
        if (![...RESULTS, ...companions].includes(endingOf(entry.file))) yield { ...entry, root: file };
  }
}

/**
 * Gives each file an output in `folder`, at the same place as the file has in its own folder. The output has the file's
 * name with the ending .npz, and a number if an earlier file has had that name.
 */
export async function* withOutputs(
  entries: AsyncGenerator<Entry>,
  folder: string | undefined,
): AsyncGenerator<Entry> {
  if (folder === undefined) {
    yield* entries;
    return;
  }
  const taken = new Set<string>();
  for await (const entry of entries) {
    const place = entry.root === undefined ? basename(entry.file) : relative(entry.root, entry.file);
    const stem = join(folder, withoutEnding(place));
    let name = stem;
    // Some systems do not tell capitals apart, and a name that is not UTF-8 loses its odd bytes.
    const keyOf = (): string => Buffer.from(name).toString().toLowerCase();
    for (let number = 2; taken.has(keyOf()); number++) name = `${stem}-${number}`;
    taken.add(keyOf());
    let { error } = entry;
    try {
      if (dirname(place) !== ".") makeFolder(dirname(name));
    } catch (cause) {
      error ??= messageOf(cause);
    }
    yield { ...entry, error, output: `${name}.npz` };
  }
}
