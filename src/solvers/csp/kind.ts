// The command line imports this file only on demand, since it loads the XML parser.
import { grouped } from "../../base/grouped.js";
import { formatInstantiation, readInstantiation } from "../../formats/answers/instantiation.js";
import { instantiationFault, namedValues } from "../../formats/xcsp/named-values.js";
import type { NamedValues } from "../../formats/xcsp/named-values.js";
import { XcspReader } from "../../formats/xcsp/xcsp-reader.js";
import type { XcspInstance } from "../../formats/xcsp/xcsp-reader.js";
import type { Answer } from "../../search/types.js";
import type { ProblemKind } from "../problem-kind.js";
import { checkCspOptions, solveCsp } from "./solve-csp.js";
import type { CspOptions } from "./types.js";

/** Problems in XCSP3. A solution has the file's own names and values. */
export const cspKind: ProblemKind<XcspInstance, Answer<{ values: NamedValues }, NamedValues>, CspOptions> = {
  name: "csp",
  solutionKey: "values",
  reader: () => new XcspReader(),
  size: ({ names, constraints }) => ({ variables: names.length, constraints: constraints.length }),
  describe: ({ names, constraints }) =>
    `${grouped(names.length)} variables, ${grouped(constraints.length)} constraints`,
  checkOptions: checkCspOptions,
  async solve(instance, options) {
    const result = await solveCsp(instance, options);
    if (result.status === "unknown")
      return { ...result, best: result.best && namedValues(instance, result.best) };
    return result.status === "sat" ? { ...result, values: namedValues(instance, result.values) } : result;
  },
  check(instance, answer) {
    const message = instantiationFault(instance, readInstantiation(answer, instance));
    if (message) return { verdict: { valid: false, message }, sentence: `not a solution: ${message}` };
    const sentence = `the answer satisfies all ${grouped(instance.constraints.length)} constraints`;
    return { verdict: { valid: true }, sentence };
  },
  print: ({ names }, { values }) => formatInstantiation(names, values),
};
