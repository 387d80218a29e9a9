import { range } from "../../base/arrays.js";
import { checkLimit } from "../../base/limits.js";
import { checkModel, entriesOf, weightOf } from "../../problem/factors/model.js";
import type { FactorModel, Model } from "../../problem/factors/model.js";
import { TextWriter } from "../text-writer.js";

/** A prior whose logarithms go beyond this is written as several equal tables, so that each stays within a double. */
const MOST_LOG = 600;
/** A prior is kept as logarithms, and comes back from them with an error past this many digits. */
const PRIOR_DIGITS = 14;

interface Table {
  readonly scope: readonly number[];
  weights(): number[];
}

function* tablesFromLogs(scope: number[], logs: number[]): Generator<Table> {
  const parts = Math.ceil(
    logs.reduce((most, log) => Math.max(most, Number.isFinite(log) ? Math.abs(log) : 1), 0) / MOST_LOG,
  );
  for (let part = 0; part < parts; part++)
    yield {
      scope,
      weights: () => logs.map((log) => Number(Math.exp(log / parts).toPrecision(PRIOR_DIGITS))),
    };
}

/** The constant and the priors, and then the other factors in the order in which they were given. */
function* tablesOf(model: Model): Generator<Table> {
  const { variables, offsets, logPriors, groups, runs } = model;
  yield* tablesFromLogs([], [model.logConstant]);
  for (let v = 0; v < variables; v++)
    yield* tablesFromLogs([v], [...logPriors.subarray(offsets[v], offsets[v + 1])]);
  const [next, assignment] = [groups.map(() => 0), new Int32Array(variables)];
  for (let run = 0; run < runs.length; run += 2) {
    const group = groups[runs[run]];
    const { sizes, scopes } = group;
    checkLimit("entries of a table", entriesOf(sizes));
    for (let left = runs[run + 1]; left > 0; left--) {
      const index = next[runs[run]]++;
      const scope = [...scopes.subarray(index * sizes.length, (index + 1) * sizes.length)];
      const weightAt = (entry: number): number => {
        for (
          let position = sizes.length - 1, rest = entry;
          position >= 0;
          rest = Math.floor(rest / sizes[position--])
        )
          assignment[scope[position]] = rest % sizes[position];
        return weightOf(group, index, assignment);
      };
      yield { scope, weights: () => range(entriesOf(sizes)).map(weightAt) };
    }
  }
}

/** A model as a UAI file of the kind MARKOV, in chunks. Potts pairs and parity checks become tables. */
export function* formatUai(model: FactorModel): Generator<Uint8Array<ArrayBuffer>> {
  checkModel(model);
  let count = 0;
  for (const tables = tablesOf(model); !tables.next().done;) count++;
  const writer = new TextWriter();
  writer.text(`MARKOV\n${model.variables}\n${model.domains.join(" ")}\n${count}\n`);
  for (const listOf of [({ scope }: Table) => scope, (table: Table) => table.weights()]) {
    for (const table of tablesOf(model)) {
      const list = listOf(table);
      writer.text(`${list.length} ${list.join(" ")}\n`);
      if (writer.full) yield writer.take();
    }
  }
  yield writer.take();
}
