// Without a header, WCNF that has no hard clause looks like CNF, and only the file's name tells them apart.
import { CavityError } from "../base/errors.js";
import { CnfReader } from "../formats/cnf-reader.js";
import { WcnfReader } from "../formats/wcnf-reader.js";

/** Call once the reader has had the file, or has failed on it. */
export function checkFileName(path: string, reader: object, warn: (message: string) => void): void {
  if (!(reader instanceof CnfReader) || reader.hasHeader) return;
  const kind = /\.(w?cnf)(\.\w+)?$/i.exec(path)?.[1].toLowerCase();
  if (kind === "cnf" && reader instanceof WcnfReader)
    warn('there is no "p cnf" header; the first number of each line is taken as its weight');
  if (kind === "wcnf" && !(reader instanceof WcnfReader))
    throw new CavityError(
      "input",
      `${path}: by its name this is weighted MaxSAT (wcnf): use "cavity maxsat"`,
    );
}
