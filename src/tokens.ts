// The public entry point cavity-sat/tokens: token passing. It also keeps the exports that cavity-sat/coloring and
// cavity-sat/csp share with the first releases.
export { parseGraph } from "./formats/graph/graph-reader.js";
export type { GraphParseOptions } from "./formats/graph/options.js";
export { parseXcsp } from "./formats/xcsp/xcsp-reader.js";
export type { XcspInstance } from "./formats/xcsp/xcsp-reader.js";
export { createCsp } from "./problem/csp/csp.js";
export type { Constraint, Csp, CspDefinition } from "./problem/csp/csp.js";
export { createGraph } from "./problem/graph/graph.js";
export type { Graph } from "./problem/graph/graph.js";
export { randomGraph } from "./problem/graph/random-graph.js";
export type { RandomGraphOptions } from "./problem/graph/random-graph.js";
export { color } from "./solvers/coloring/color.js";
export type { ColorOptions, ColorResult } from "./solvers/coloring/color.js";
export { dtp } from "./problem/csp/dtp.js";
export type { DtpOptions, DtpResult } from "./problem/csp/dtp.js";
export { forcedToken } from "./problem/csp/forced.js";
export { isLocallyCompatible } from "./problem/csp/compatibility.js";
export { solveCsp } from "./solvers/csp/solve-csp.js";
export type { CspOptions, CspResult } from "./solvers/csp/types.js";
export { createTokenPassing } from "./inference/token-passing.js";
export type { TokenPassing, TokenPassingOptions } from "./inference/token-passing.js";
export { gammaObedience } from "./engine/reference/tokens/weights.js";
export type { Obedience } from "./engine/reference/tokens/weights.js";
