// Splits what a partial assignment leaves of a formula into parts that share no variable.
import { IntList } from "../../base/int-list.js";
import { FREE } from "../../problem/cnf/assignment.js";
import type { FactorGraph } from "../../problem/cnf/factor-graph.js";
import { isSatisfied } from "../../problem/cnf/simplify.js";
import type { UnitPropagation } from "../../problem/cnf/unit-propagation.js";

export interface Component {
  /** The component's variables, as a view that splitting the component reorders. */
  readonly variables: Int32Array;
  /** The shown variable to branch on. */
  readonly branch: number;
  /** The component's key in the cache. Two components have the same key only if they have the same clauses left. */
  readonly key: string | undefined;
}

/** Every level of the search holds its components' keys. So past `depth`, only a component of up to `size` gets a key. */
const KEYED = { depth: 64, size: 4096 };
const CHARACTERS_PER_CALL = 4096;

/** Appends rising numbers as their differences, seven bits to a character, and then a 0. */
function encode(numbers: Int32Array, codes: number[]): void {
  for (let index = 0, before = -1; index < numbers.length; before = numbers[index++]) {
    let gap = numbers[index] - before;
    for (; gap > 127; gap >>= 7) codes.push(128 + (gap & 127));
    codes.push(gap);
  }
  codes.push(0);
}

export class Components {
  /** The edges visited so far. */
  work = 0;
  /** Shapes [variables] and [clauses]: an entry equals `stamp` once the present split has met that variable or clause. */
  private readonly variableStamps: Float64Array;
  private readonly clauseStamps: Float64Array;
  private stamp = 0;
  /** Shape [variables]: the number of open clauses that hold each variable. */
  private readonly degrees: Int32Array;
  /** The component's open clauses that have lost a literal. Its other clauses follow from its variables alone. */
  private readonly shortened = new IntList();

  /** `ranks` is 0 for a hidden variable. Of the shown variables, the one with the highest rank is branched on first. */
  constructor(
    private readonly graph: FactorGraph,
    private readonly units: UnitPropagation,
    private readonly ranks: Int32Array,
  ) {
    this.variableStamps = new Float64Array(graph.variables);
    this.clauseStamps = new Float64Array(graph.clauses);
    this.degrees = new Int32Array(graph.variables);
  }

  /**
   * Returns the components among these variables that have a shown variable, and the shown variables that are in no
   * open clause.
   */
  split(variables: Int32Array, depth: number): { components: Component[]; loose: number[] } {
    const components: Component[] = [];
    const loose: number[] = [];
    let [front, back] = [0, variables.length];
    this.stamp++;
    for (const variable of variables.slice()) {
      if (this.units.assignment[variable] !== FREE) variables[--back] = variable;
      else if (this.variableStamps[variable] !== this.stamp) {
        const start = front;
        front = this.gather(variable, variables, start);
        if (front - start > 1) {
          const component = this.describe(variables.subarray(start, front), depth);
          if (this.ranks[component.branch] > 0) components.push(component);
        } else if (this.ranks[variable] > 0) loose.push(variable);
      }
    }
    this.work += variables.length;
    return { components, loose };
  }

  /** Writes the variables that open clauses connect with `first` to `queue` from `start`, and returns where they end. */
  private gather(first: number, queue: Int32Array, start: number): number {
    const { graph, variableStamps, clauseStamps, degrees, stamp, shortened } = this;
    const { assignment, occurrences } = this.units;
    let end = start;
    const meet = (variable: number): void => {
      variableStamps[variable] = stamp;
      degrees[variable] = 0;
      queue[end++] = variable;
    };
    shortened.length = 0;
    meet(first);
    for (let next = start; next < end; next++) {
      const [from, to] = [occurrences.offsets[2 * queue[next]], occurrences.offsets[2 * queue[next] + 2]];
      this.work += to - from;
      for (let at = from; at < to; at++) {
        const clause = occurrences.clauses[at];
        if (clauseStamps[clause] === stamp) continue;
        clauseStamps[clause] = stamp;
        if (isSatisfied(graph, assignment, clause)) continue;
        let whole = true;
        for (let edge = graph.offsets[clause]; edge < graph.offsets[clause + 1]; edge++) {
          const variable = graph.literals[edge] >> 1;
          if (assignment[variable] !== FREE) whole = false;
          else {
            if (variableStamps[variable] !== stamp) meet(variable);
            degrees[variable]++;
          }
        }
        if (!whole) shortened.push(clause);
      }
    }
    return end;
  }

  private describe(variables: Int32Array, depth: number): Component {
    const { ranks, degrees, shortened } = this;
    let [branch] = variables.sort();
    for (const variable of variables)
      if ((ranks[variable] - ranks[branch] || degrees[variable] - degrees[branch]) > 0) branch = variable;
    if (depth > KEYED.depth && variables.length + shortened.length > KEYED.size)
      return { variables, branch, key: undefined };
    const codes: number[] = [];
    encode(variables, codes);
    encode(shortened.view().sort(), codes);
    let key = "";
    for (let at = 0; at < codes.length; at += CHARACTERS_PER_CALL)
      key += String.fromCharCode(...codes.slice(at, at + CHARACTERS_PER_CALL));
    return { variables, branch, key };
  }
}
