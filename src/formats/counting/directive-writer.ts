import { atOnce } from "../../base/pace.js";
import { textOf } from "../../base/rational.js";
import { toDimacs } from "../../problem/cnf/factor-graph.js";
import type { Formula } from "../../problem/cnf/formula.js";
import { closedUp, OLDER_LINE } from "../directive-lines.js";
import { directivesOf } from "../directives.js";

/** The characters in a chunk. */
const CHUNK_LENGTH = 1 << 16;

function* presentLines(formula: Formula): Generator<string> {
  const { shown, weights } = atOnce(directivesOf(formula));
  if (shown) yield `c p show ${[...shown, 0].join(" ")}\n`;
  for (let literal = 0; weights && literal < 2 * weights.variables; literal++)
    if (weights.has(literal) || weights.has(literal ^ 1))
      yield `c p weight ${toDimacs(literal)} ${textOf(weights.exact(literal))} 0\n`;
}

/**
 * A formula's directives, in chunks. What the older lines mean depends on the header of their file, so they are
 * replaced by lines of the competition's present format.
 */
export function* formatDirectives(
  formula: Formula,
  directives: Uint8Array,
): Generator<Uint8Array<ArrayBuffer>> {
  yield closedUp(directives, formula.dialect?.older ? OLDER_LINE : undefined);
  if (!formula.dialect?.older) return;
  const encoder = new TextEncoder();
  let text = "";
  // Warnings about the directives concern counting, so writing ignores them.
  for (const line of presentLines({ ...formula, dialect: { ...formula.dialect, strict: false } })) {
    if ((text += line).length < CHUNK_LENGTH) continue;
    yield encoder.encode(text);
    text = "";
  }
  yield encoder.encode(text);
}
