// The public entry point cavity-sat/csp: problems of table constraints, and their files.
export { parseXcsp, readXcsp } from "./formats/xcsp/xcsp-reader.js";
export type { XcspInstance } from "./formats/xcsp/xcsp-reader.js";
export { formatXcsp } from "./formats/xcsp/xcsp-writer.js";
export { createCsp } from "./problem/csp/csp.js";
export type { Constraint, Csp, CspDefinition } from "./problem/csp/csp.js";
export { solveCsp } from "./solvers/csp/solve-csp.js";
export type { CspOptions, CspResult } from "./solvers/csp/types.js";
