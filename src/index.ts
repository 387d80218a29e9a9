// The public interface, the same in Node and in browsers. Whatever is exported here is kept in every later release.
export { CavityError } from "./core/errors.js";
export type { ErrorCode } from "./core/errors.js";
export { parseCnf, readCnf } from "./formats/cnf-reader.js";
export { formatCnf, formatModel } from "./formats/cnf-writer.js";
export type { ParseOptions } from "./formats/leniency.js";
export type { ReadOptions } from "./formats/stream.js";
export { createFormula } from "./problem/formula.js";
export type { Formula } from "./problem/formula.js";
export { randomKSat } from "./problem/random-ksat.js";
export type { RandomKSatOptions } from "./problem/random-ksat.js";
export { verify } from "./problem/verify.js";
export type { Verdict } from "./problem/verify.js";
export { solve } from "./solve/solve.js";
export type { Progress, Snapshot, SolveOptions, SolveResult } from "./solve/types.js";
export { devices } from "./study/devices.js";
export type { Adapter } from "./study/devices.js";
export { validate } from "./study/validation/validate.js";
export type { Check, ValidateOptions, Validation } from "./study/validation/validate.js";
