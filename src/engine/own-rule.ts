// Update rules that users define. Every engine on the host calls a user's function through `weighOwn`, which holds the
// function to its contract. shaders/include/rules.wgsl does the same for the function's WGSL twin.
import { CavityError, messageOf, quote } from "../base/errors.js";
import { optionError } from "../base/options.js";
import { TINY } from "../generated/constants.js";
import type { OwnRule } from "./rule.js";

/** An update rule of your own: how a variable weighs its values, given the messages from its clauses. */
export interface UpdateRule {
  /**
   * Returns a variable's weights for true, false and free: finite, not negative, and on any scale. `T` is ∏(1 − η)
   * over the clauses that hold the variable's negation, and `F` over those that hold the variable. For the message to
   * a clause, that clause is left out of its product. `t` and `f` are given only under `degrees`.
   */
  weights(this: void, T: number, F: number, t: number, f: number): readonly [number, number, number];
  /** Also pass `t` and `f`: the numbers of unsatisfied clauses that hold the variable's negation, and the variable. */
  readonly degrees?: boolean;
  /** The same function for the gpu engine: `fn weights(T: f32, F: f32) -> vec3f`, with `t` and `f` under `degrees`. */
  readonly wgsl?: string;
}

const FIELDS = ["weights", "degrees", "wgsl"];

/** Checks the option `rule`, which may be anything. */
export function ownRuleOf(given: UpdateRule): OwnRule {
  const { weights, degrees = false, wgsl } = Object(given) as UpdateRule;
  if (typeof weights !== "function")
    throw optionError("rule", "rule must be an object with a function weights(T, F)");
  const unknown = Object.keys(given).find((key) => !FIELDS.includes(key));
  if (unknown !== undefined)
    throw optionError("rule", `a rule has no field ${quote(unknown)}; it has ${FIELDS.join(", ")}`);
  if (typeof degrees !== "boolean") throw optionError("rule", "the rule's degrees must be true or false");
  if (weights.length > 2 && !degrees)
    throw optionError("rule", "the rule's function takes t and f, which it gets only with degrees: true");
  if (wgsl !== undefined && (typeof wgsl !== "string" || !/\bfn\s+weights\s*\(/.test(wgsl)))
    throw optionError("rule", "the rule's wgsl must be a text that defines fn weights");
  return { kind: "own", weights, degrees, wgsl };
}

export function missingTwinError(): CavityError {
  return optionError(
    "rule",
    "the gpu engine needs the rule's function in WGSL: add wgsl, or use the cpu engine",
  );
}

function ruleError(rule: OwnRule, inputs: readonly number[], fault: string, cause?: unknown): CavityError {
  const call = `weights(${inputs.slice(0, rule.degrees ? 4 : 2).join(", ")})`;
  return new CavityError("option", `the rule's ${call} ${fault}`, { option: "rule", cause });
}

function faultIn(result: unknown): string {
  const weights = Array.isArray(result) || ArrayBuffer.isView(result) ? Array.from(result as unknown[]) : [];
  if (weights.length !== 3 || weights.some((weight) => typeof weight !== "number"))
    return "must return an array of three numbers: the weights for true, false and free";
  const numbers = weights as number[];
  const fault = numbers.some((weight) => weight < 0) ? "a negative weight" : "a weight that is not finite";
  return `returned ${fault}: [${numbers.join(", ")}]`;
}

/**
 * Clamps a product to the range that a rule is promised. Rounding and underflow can take an engine's product just
 * outside it.
 */
function inRange(product: number): number {
  return product < TINY ? TINY : product < 1 ? product : 1;
}

/** Calls the rule's function, and writes the normalised weights to `into` from `at`. Three zeros count as ½, ½ and 0. */
export function weighOwn(
  rule: OwnRule,
  T: number,
  F: number,
  t: number,
  f: number,
  into: Float32Array | Float64Array,
  at: number,
): void {
  T = inRange(T);
  F = inRange(F);
  let weights;
  try {
    weights = rule.weights(T, F, t, f);
  } catch (cause) {
    throw ruleError(rule, [T, F, t, f], `threw: ${messageOf(cause)}`, cause);
  }
  if (weights?.length !== 3) throw ruleError(rule, [T, F, t, f], faultIn(weights));
  const forTrue = weights[0];
  const forFalse = weights[1];
  const free = weights[2];
  const total = forTrue + forFalse + free;
  // The error's message is made from a copy, so that the compiler need not allocate the array that the user's function
  // returns.
  if (!(forTrue >= 0 && forFalse >= 0 && free >= 0 && Number.isFinite(total)))
    throw ruleError(rule, [T, F, t, f], faultIn([forTrue, forFalse, free]));
  into[at] = total > 0 ? forTrue / total : 0.5;
  into[at + 1] = total > 0 ? forFalse / total : 0.5;
  into[at + 2] = total > 0 ? free / total : 0;
}
