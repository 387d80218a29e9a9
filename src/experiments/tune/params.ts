// The file that `tune` saves and `solve --params` reads. docs/studies.md describes it.
import { CavityError, messageOf } from "../../base/errors.js";
import { checkOption } from "../../base/options.js";
import type { Reader } from "../../formats/encoding.js";
import type { SolveOptions } from "../../solvers/sat/types.js";

export const PARAMS_VERSION = 1;
export const PARAMS_OPTIONS = ["strategy", "biases", "rho", "sigma"] as const;
export type Params = Pick<SolveOptions, (typeof PARAMS_OPTIONS)[number]>;
const MOST_CHARACTERS = 10_000_000;

export class ParamsReader implements Reader<Params> {
  private readonly decoder = new TextDecoder();
  private text = "";

  write(bytes: Uint8Array): void {
    this.text += this.decoder.decode(bytes, { stream: true });
    if (this.text.length > MOST_CHARACTERS)
      throw new CavityError("input", "this is too large to be a file of parameters");
  }

  end(): Params {
    let stored: Record<string, unknown>;
    try {
      stored = Object(JSON.parse(this.text)) as Record<string, unknown>;
    } catch (cause) {
      throw new CavityError("input", `this is not JSON: ${messageOf(cause).split("\n")[0]}`, { cause });
    }
    const { version, rho, sigma } = stored;
    if (typeof version === "number" && version > PARAMS_VERSION)
      throw new CavityError(
        "input",
        `these parameters have format version ${version}, which needs a newer cavity`,
      );
    if (version !== PARAMS_VERSION || rho === undefined || sigma === undefined)
      throw new CavityError("input", 'this is not a file of parameters from "cavity tune"');
    const given = PARAMS_OPTIONS.filter((name) => stored[name] !== undefined);
    for (const name of given) checkOption(name, stored[name]);
    return Object.fromEntries(given.map((name) => [name, stored[name]]));
  }
}
