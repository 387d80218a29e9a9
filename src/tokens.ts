// The public entry point cavity-sat/tokens: graph colouring, table constraints and token passing.
export { parseGraph } from "./formats/graph-format.js";
export { parseXcsp } from "./formats/xcsp/xcsp-reader.js";
export type { XcspInstance } from "./formats/xcsp/xcsp-reader.js";
export { createCsp } from "./problem/csp/csp.js";
export type { Constraint, Csp, CspDefinition } from "./problem/csp/csp.js";
export { createGraph, randomGraph } from "./problem/graph/graph.js";
export type { Graph, RandomGraphOptions } from "./problem/graph/graph.js";
export { color } from "./solvers/coloring/color.js";
export type { ColorOptions, ColorResult } from "./solvers/coloring/color.js";
export { dtp } from "./problem/csp/dtp.js";
export type { DtpOptions, DtpResult } from "./problem/csp/dtp.js";
export { forcedToken, isLocallyCompatible } from "./problem/csp/forced.js";
export { solveCsp } from "./solvers/csp/solve-csp.js";
export type { CspOptions, CspResult } from "./solvers/csp/solve-csp.js";
export { createTokenPassing } from "./inference/token-passing.js";
export type { TokenPassing, TokenPassingOptions } from "./inference/token-passing.js";
export { gammaObedience } from "./engine/reference/tokens/weights.js";
export type { Obedience } from "./engine/reference/tokens/weights.js";
