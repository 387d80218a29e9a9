// The results of marginals and inference as NumPy arrays and as JSON, for their commands and for `batch`.
import type { NamedArrays } from "../formats/npz.js";
import { Rows } from "../formats/records.js";
import type { ColorMarginals } from "../inference/color-marginals.js";
import type { Inference } from "../inference/factors/types.js";
import { edgeRows } from "../inference/marginals.js";
import type { FoundMarginals } from "../inference/marginals.js";
import { wiringOf } from "../inference/readout.js";
import type { FactorModel } from "../problem/factors/model.js";

/** A result in both forms. `summary` has the fields that are not arrays, and `lists` the rest of the JSON. */
export interface Tables {
  readonly summary: { readonly converged: boolean };
  /** Whether the problem is proved to have no solution. The array of weights then holds NaN. */
  readonly impossible: boolean;
  lists(): object;
  arrays(): NamedArrays;
}

/** A variable that the result leaves out, as a projection does, has NaN for its weights. */
export function formulaTables(count: number, { variables, messages, ...summary }: FoundMarginals): Tables {
  const impossible = summary.contradiction?.proven === true;
  const arrays = (): NamedArrays => {
    const entries = new Float64Array(3 * count).fill(NaN);
    const fields = new Float64Array(count).fill(NaN);
    for (const row of impossible ? [] : variables) {
      entries.set([row.true, row.false, row.free], 3 * (row.variable - 1));
      fields[row.variable - 1] = row.field ?? NaN;
    }
    const { converged, exact, complexity } = summary;
    const wiring = messages && wiringOf(messages.graph);
    return {
      weights: { entries, columns: 3 },
      field: fields.every(Number.isNaN) ? undefined : fields,
      converged,
      exact,
      impossible,
      contradiction: summary.contradiction !== undefined,
      complexity,
      edge_clause: wiring?.clauses,
      edge_literal: wiring?.literals,
      messages: messages?.complements.map((complement) => 1 - complement),
    };
  };
  return { summary, impossible, arrays, lists: () => ({ variables, edges: edgeRows({ messages }) }) };
}

function rowsOf(entries: Float64Array | undefined, columns: number): Rows<number[]> | undefined {
  return (
    entries &&
    new Rows(entries.length / columns, (row) => [...entries.subarray(row * columns, (row + 1) * columns)])
  );
}

export function coloringTables(
  colors: number,
  { weights, messages, senders, receivers, names, ...summary }: ColorMarginals,
): Tables {
  const { converged, exact, impossible = false, complexity, firstVertex } = summary;
  return {
    summary,
    impossible,
    lists: () => ({
      names,
      weights: rowsOf(weights, colors + 1),
      senders,
      receivers,
      messages: rowsOf(messages, colors),
    }),
    arrays: () => ({
      weights: { entries: weights, columns: colors + 1 },
      names,
      first_vertex: firstVertex,
      converged,
      exact,
      impossible,
      complexity,
      edge_sender: senders,
      edge_receiver: receivers,
      messages: messages && { entries: messages, columns: colors },
    }),
  };
}

/** As an array, the marginals have a row for each variable, which is filled up with 0 to the largest domain. */
export function inferenceTables({ variables, domains, offsets }: FactorModel, result: Inference): Tables {
  const { marginals, assignment, messages, ...summary } = result;
  const { impossible = false } = summary;
  const rowOf = (variable: number): number[] => [
    ...(marginals?.subarray(offsets[variable], offsets[variable + 1]) ?? []),
  ];
  const arrays = (): NamedArrays => {
    const columns = domains.reduce((most, size) => Math.max(most, size), 1);
    const entries =
      marginals || impossible ? new Float64Array(variables * columns).fill(impossible ? NaN : 0) : undefined;
    for (let variable = 0; entries && variable < variables; variable++)
      entries.set(rowOf(variable), variable * columns);
    const { exact, converged, log10Z, log10Value } = summary;
    return {
      marginals: entries && { entries, columns },
      domains,
      assignment,
      messages,
      exact,
      converged,
      impossible,
      log10Z,
      log10Value,
    };
  };
  return {
    summary,
    impossible,
    arrays,
    lists: () => ({ marginals: marginals && new Rows(variables, rowOf), assignment, messages }),
  };
}
