import { CavityError } from "./errors.js";

/** The largest inputs that are read. Indices stay within 31 bits, and a model within a plain array. */
export const LIMITS = {
  variables: 100_000_000,
  clauses: 500_000_000,
  literals: 1_000_000_000,
  "bytes of directives": 2_000_000_000,
  /** Places in a table are stored in 32 bits. CDCL's clauses take 3 numbers beside their literals, and its watches about 10. */
  "numbers in one table": 2 ** 31 - 1,
  vertices: 100_000_000,
  edges: 200_000_000,
  /** The values in all of a constraint problem's domains together, less the values of a wide domain that no table names. */
  values: 10_000_000,
  "values in one domain": 2 ** 31 - 1,
  "tuples of an <intension>": 1_000_000,
  /** Tuples times arity, in one table. */
  "table cells": 16_000_000,
  /** The values in all domains of a factor graph together. */
  "values of a model": 200_000_000,
  factors: 500_000_000,
  "variables of a table": 1024,
  "entries of a table": 2 ** 27,
  "numbers in the messages of a model": 2 ** 31 - 1,
  "XML levels": 64,
  "XML bytes": 500_000_000,
  bytes: 32 * 2 ** 30,
} as const;

export function limitError(name: keyof typeof LIMITS, found: string | number, line?: number): CavityError {
  return new CavityError("limit", `${found} is past the limit of ${LIMITS[name]} ${name}`, { line });
}

export function checkLimit(name: keyof typeof LIMITS, count: number, line?: number): void {
  if (count > LIMITS[name]) throw limitError(name, count, line);
}
