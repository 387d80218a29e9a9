// The result files of the UAI competitions: the name of the task on one line, and its answer on the next.
import { TextWriter } from "../text-writer.js";

/**
 * The digits of a probability: enough for an exact marginal to pass any published check, and more than BP's tolerance
 * gives.
 */
const DIGITS = 9;

export function* formatMarginals(domains: Int32Array, marginals: Float64Array): Generator<Uint8Array> {
  const writer = new TextWriter();
  writer.text(`MAR\n${domains.length}`);
  for (let variable = 0, at = 0; variable < domains.length; variable++) {
    writer.text(` ${domains[variable]}`);
    for (const end = at + domains[variable]; at < end; at++) {
      writer.text(` ${Number.isInteger(marginals[at]) ? marginals[at] : marginals[at].toPrecision(DIGITS)}`);
      if (writer.full) yield writer.take();
    }
  }
  writer.text("\n");
  yield writer.take();
}

export function formatPartition(log10Z: number): string[] {
  return [`PR\n${log10Z === -Infinity ? "-inf" : log10Z}\n`];
}

export function* formatAssignment(assignment: Int32Array): Generator<Uint8Array> {
  const writer = new TextWriter();
  writer.text(`MPE\n${assignment.length}`);
  for (const value of assignment) {
    writer.text(" ");
    writer.integer(value);
    if (writer.full) yield writer.take();
  }
  writer.text("\n");
  yield writer.take();
}
