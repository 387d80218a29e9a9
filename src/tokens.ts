// The public entry point cavity-sat/tokens: graph colouring, table constraints and token passing.
export { parseGraph } from "./formats/graph-format.js";
export { parseXcsp } from "./formats/xcsp/xcsp-reader.js";
export type { XcspInstance } from "./formats/xcsp/xcsp-reader.js";
export { createCsp } from "./problem/csp.js";
export type { Constraint, Csp, CspDefinition } from "./problem/csp.js";
export { createGraph, randomGraph } from "./problem/graph.js";
export type { Graph, RandomGraphOptions } from "./problem/graph.js";
export { color } from "./tokens/color.js";
export type { ColorOptions, ColorResult } from "./tokens/color.js";
export { dtp } from "./tokens/dtp.js";
export type { DtpOptions, DtpResult } from "./tokens/dtp.js";
export { forcedToken, isLocallyCompatible } from "./tokens/forced.js";
export { solveCsp } from "./tokens/solve-csp.js";
export type { CspOptions, CspResult } from "./tokens/solve-csp.js";
export { createTokenPassing } from "./tokens/token-passing.js";
export type { TokenPassing, TokenPassingOptions } from "./tokens/token-passing.js";
export { gammaObedience } from "./tokens/weights.js";
export type { Obedience } from "./tokens/weights.js";
