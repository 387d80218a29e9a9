import { sum } from "../../../base/arrays.js";
import type { Table } from "../../../problem/csp/csp.js";
import { forcedBy } from "../../../problem/csp/forced.js";
import { fullToken, isSingleton } from "../../../problem/csp/tokens.js";

/** A table's forced tokens at one position. An index is the other positions' tokens side by side, the first lowest. */
interface ForcedTable {
  readonly results: Uint16Array;
  /** Where each position's token lies in an index. */
  readonly shifts: readonly number[];
}

const tabulated = new WeakMap<Table, ForcedTable[]>();

export function forcedTables(table: Table): ForcedTable[] {
  const { sizes } = table;
  const tabulate = (position: number): ForcedTable => {
    const widths = sizes.map((size, other) => (other === position ? 0 : size));
    const shifts = widths.map((_, other) => sum(widths.slice(0, other)));
    const results = new Uint16Array(2 ** sum(widths));
    for (let index = 0; index < results.length; index++) {
      const tokens = widths.map((width, other) => (index >> shifts[other]) & fullToken(width));
      // A union of tokens forces the union of what its parts force, so a token of several values is split.
      const split = tokens.findIndex((token) => !isSingleton(token));
      const lowest = (tokens[split] & -tokens[split]) << shifts[split];
      results[index] =
        split < 0
          ? forcedBy(table, position, tokens)
          : results[index ^ lowest] | results[index ^ (tokens[split] << shifts[split]) ^ lowest];
    }
    return { results, shifts };
  };
  const tables = tabulated.get(table) ?? sizes.map((_, position) => tabulate(position));
  tabulated.set(table, tables);
  return tables;
}
