// The shaders that a formula needs, with their constants.
import { optionError } from "../../base/options.js";
import { missingTwinError } from "../own-rule.js";
import { traitsOf } from "../rule.js";
import type { Rule } from "../rule.js";
import { PLAN, TALLY, TIES } from "./device-loop.js";
import type { Program } from "./pipelines.js";
import { formOf } from "./segments.js";
import type { ClauseForm } from "./segments.js";
import type { Session } from "./session.js";

export const PUBLISH: Program = { label: "variables: publish", shader: "sat/publish" };
/** Publishes the products after the values have changed, when the old products do not show which variables are fixed. */
export const PUBLISH_ALL: Program = { ...PUBLISH, constants: { FREE_ONLY: 0 } };
export const MEASURE_VARIABLES: Program = { label: "variables: measure", shader: "sat/measure-variables" };
export const CHOOSE: Program = { label: "choose", shader: "sat/choose" };
export const FIELDS: Program = { label: "fields", shader: "sat/fields" };
export const LOCK: Program = { label: "drop: lock", shader: "sat/lock" };
export const COMPACT: Program = { label: "drop: compact", shader: "sat/compact" };
export const SORT: Program = { label: "drop: sort", shader: "sat/sort" };
const DROP: Program = { label: "drop: clauses", shader: "sat/drop" };

/** A pass whose arithmetic depends on the rule. */
function underRule(program: Program, rule: Rule): Program {
  const constants = { ...program.constants, RULE: traitsOf(rule).kernel };
  if (rule.kind !== "own") return { ...program, constants };
  if (rule.wgsl === undefined) throw missingTwinError();
  const twin = { source: rule.wgsl, call: rule.degrees ? "weights(T, F, t, f)" : "weights(T, F)" };
  return { ...program, constants: { ...constants, OWN_DEGREES: Number(rule.degrees) }, twin };
}

/** A pass that is built on shaders/include/each-clause.wgsl. The lanes of one clause are a whole workgroup. */
function overClauses(label: string, shader: Program["shader"], { lanes }: ClauseForm): Program {
  return { label, shader, constants: lanes > 1 ? { LANES: lanes, WORKGROUP: lanes } : {} };
}

export function sweepProgram(rule: Rule, form: ClauseForm): Program {
  const label = "clauses: sweep";
  if (form.length === 0) return underRule(overClauses(label, "sat/sweep-long", form), rule);
  return underRule({ label, shader: "sat/sweep-short", constants: { LENGTH: form.length } }, rule);
}

export function loadProgram(rule: Rule, form: ClauseForm): Program {
  return underRule(overClauses("clauses: load", "sat/load", form), rule);
}

export function measureProgram(rule: Rule, form: ClauseForm): Program {
  return underRule(overClauses("clauses: measure", "sat/measure-clauses", form), rule);
}

export function countProgram(form: ClauseForm): Program {
  return overClauses("clauses: count", "sat/count-degrees", form);
}

export function dropProgram(form: ClauseForm): Program {
  return form.length > 0 ? DROP : overClauses("drop: renumber", "sat/renumber", form);
}

export function weighProgram(rule: Rule): Program {
  return underRule({ label: "variables: update", shader: "sat/weigh" }, rule);
}

/**
 * Rejects a user's WGSL that does not compile within each shader that takes it. Otherwise the fault would seem to be
 * the device's, and `auto` would go on without the device.
 */
export async function checkTwin(session: Session, rule: Rule): Promise<void> {
  if (rule.kind !== "own") return;
  const programs = [weighProgram(rule), ...[3, Infinity].map((length) => sweepProgram(rule, formOf(length)))];
  for (const program of programs) {
    const error = await session.syntaxError(program);
    if (!error) continue;
    const signature = `fn weights(T: f32, F: f32${rule.degrees ? ", t: f32, f: f32" : ""}) -> vec3f`;
    const cause = error.message.trim().split("\n")[0];
    throw optionError(
      "rule",
      error.lineNum <= (rule.wgsl ?? "").split("\n").length
        ? `the rule's WGSL does not compile, at its line ${error.lineNum}: ${cause}`
        : `the rule's WGSL must define ${signature}, and no name that the shaders use: ${cause}`,
    );
  }
}

/** What the first sweeps need, for clauses of these forms. */
export function firstPrograms(rule: Rule, forms: readonly ClauseForm[], inPlace: boolean): Program[] {
  return [
    ...forms.flatMap((form) => [loadProgram(rule, form), sweepProgram(rule, form)]),
    TALLY,
    weighProgram(rule),
    ...(inPlace ? [PUBLISH] : []),
  ];
}

export function measurePrograms(rule: Rule, forms: readonly ClauseForm[]): Program[] {
  return [...forms.map((form) => measureProgram(rule, form)), MEASURE_VARIABLES];
}

export function decimationPrograms(forms: readonly ClauseForm[]): Program[] {
  return [LOCK, COMPACT, ...forms.map(dropProgram), SORT, PLAN, TIES, CHOOSE];
}
