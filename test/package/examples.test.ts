import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { ROOT, start } from "../support/cli.js";

const OUTPUTS = {
  "decode.js": /^\d{3} bits were flipped; 0 are wrong after \d+ sweeps\n$/,
  "denoise.js": /\nwrong pixels: \d{3} before, \d\d? after\n$/,
  // 0.041 / 0.212 and 0.142 / 0.212 by hand.
  "diagnosis.js": /^with a cough: flu 0.19, cold 0.67\nwith a cough and a fever: flu 0.92, cold 0.27\n$/,
  "latin-square.js": /^0... .1.. ..2. ...3 \n$/,
  "marginals.js": /^P\(true\): 0.60 0.60 0.60 0.70\nmodels: 10\n$/,
  "own-decimation.js": /^fixed \d{3,} variables; the rest is sat\n$/,
  "own-ranking.js":
    /^bias: solved, .*\ncertitude: solved, .*\nrelativeBias: solved, \d+ fixed, residual Σ \d\d\.\d\n$/,
  "own-rule.js":
    /^BP converges: false\ntempered BP converges: true\nthe cpu engine agrees with the reference: true\n$/,
  "solve.js": /^sat /,
  "whitening.js":
    /^random: 0 of 5000 variables are frozen, .*\nplanted: 4\d{3} of 5000 variables are frozen, /,
};

it.each(readdirSync(join(ROOT, "examples")).filter((name) => name.endsWith(".js")))(
  "examples/%s runs, and ends by itself",
  async (name) => {
    const { code, stdout, stderr } = await start(process.execPath, [join(ROOT, "examples", name)]).done;
    expect([code, stderr, name in OUTPUTS]).toEqual([0, "", true]);
    expect(stdout).toMatch(OUTPUTS[name]);
  },
);
