// The public entry point cavity-sat/factors: marginals, partition functions and likeliest assignments of any factor graph.
export { parseEvidence } from "./formats/uai/evidence-reader.js";
export { parseUai, readUai } from "./formats/uai/model-reader.js";
export { formatUai } from "./formats/uai/model-writer.js";
export { infer } from "./inference/factors/infer.js";
export type { Inference, InferOptions } from "./inference/factors/types.js";
export { createModel } from "./problem/factors/create-model.js";
export type { FactorDefinition, ModelDefinition } from "./problem/factors/create-model.js";
export type { FactorModel } from "./problem/factors/model.js";
