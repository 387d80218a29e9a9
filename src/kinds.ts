// The problem kinds, and what else the demo shares with the command line, as it imports them from "#kinds". Node resolves that name only inside this package, so
// nothing here is public or promised.
export { messageOf } from "./base/errors.js";
export { acquireGpu } from "./engine/gpu/device.js";
export { timingTable } from "./experiments/measure-gpu.js";
export { readWhole } from "./formats/encoding.js";
export type { GraphChoices } from "./formats/graph/options.js";
export { kindOfFile } from "./formats/kind-of-file.js";
export type { KindName } from "./formats/kind-of-file.js";
export { traceSteps } from "./search/trace.js";
export { problemKinds } from "./solvers/kinds.js";
export { formatAnswer, isSolved, nearMissLines } from "./solvers/problem-kind.js";
export type { AnyResult, ProblemKind } from "./solvers/problem-kind.js";
