// The constants that the host, the WebAssembly kernels and the shaders share.
import { enumeration, integer, real } from "./declare.js";
import type { Constant } from "./declare.js";

// prettier-ignore
export const CONSTANTS: readonly Constant[] = [
  // Formulas.
  ...enumeration("RULE", {
    RHO: "ρSP, which includes BP and SP.",
    SIGMA: "ρσPMP with σ > 0.",
    WARNINGS: "Warning propagation.",
    OWN: "A user's rule.",
  }),
  ...enumeration("FAULT", {
    NONE: "The WGSL of a user's rule has given valid weights.",
    NEGATIVE: "The WGSL of a user's rule has given a negative weight.",
    NOT_FINITE: "The WGSL of a user's rule has given NaN or infinity.",
  }),
  real("MESSAGE_FLOOR", 1e-12, "The tuned engines keep 1 − η at or above this, so that a message can be divided out of a product."),
  real("TINY", 1e-37, "A free variable's products stay at or above this, so that a product of 0 always means a fixed variable."),
  real("STORED_WARNING", 0.5, "The tuned engines store a warning as this 1 − η in place of 0, so that products count warnings."),
  real("WARNING_LEAD", 1.5, "A ratio of two products that lies between a tie and a lead of one warning."),
  integer("LARGEST_SUM", 40, "The gpu engine scales a variable's two products up together until −ln of the larger is at most this."),
  real("LEAST_RATIO", 1e-30, "Under reinforcement, a smaller ratio than this is raised to this before its power is taken."),
  integer("BUCKETS", 256, "The gpu engine sorts the clauses of a decimation into this many equal ranges of their least variable."),
  integer("GATHERED", 0xffffffff, "Stands for the first edge of a segment whose edges are not in the formula's order."),

  // Choosing variables.
  integer("RANK_BINS", 4096, "The tuned engines rank variables into this many equal bins of strength, then by number."),
  real("CERTITUDE_SPREAD", 7, "The a of the certitude 1 / (1 + a·√(w + b·z)). See `Ranking` in src/engine/engine.ts."),
  real("CERTITUDE_FREE_COST", 0.03, "The b of the certitude 1 / (1 + a·√(w + b·z))."),

  // Colouring and tokens.
  real("LEAK", 1e-3, "The weight that every survey of a decimation keeps on the full token, so that no variable is left without a value."),
  real("LEAST_FACTOR", 1e-7, "Reinforcement keeps each factor at or above this, so that it can be divided out of a product."),
  real("LEAST_WEIGHT", 1e-30, "A colour's product stays at or above this, so that one more factor leaves it a normal f32."),

  // Factor graphs.
  real("FACTOR_FLOOR", 2 ** -60, "The tuned engines keep each weight at or above this share of the largest, so that a product of two is a normal f32."),
  integer("BELIEF_EXPONENT", 60, "A variable's largest belief is about 2 to this power, so that a belief far below the floor still gives a precise cavity."),
];
