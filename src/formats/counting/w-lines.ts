// The lines "w LITERAL WEIGHT" mean one thing to Cachet and another in the 2020 Model Counting Competition. A file is
// the competition's if its header says so, or if it weighs a negated variable, which Cachet cannot.
import { IntList } from "../../base/int-list.js";
import { forEach } from "../../base/pace.js";
import type { Pausing } from "../../base/pace.js";
import type { Dialect } from "../../problem/cnf/formula.js";
import type { LiteralWeights, WeightSource } from "../../problem/cnf/literal-weights.js";

/** Parsing a weight's digits is slow, so there is a pause after this many. */
export const WEIGHTS_PER_PAUSE = 2048;

/** Holds a file's `w` lines until all have been seen, since only then is their meaning known. */
export class WLines {
  private readonly literals = new IntList();
  private readonly entries = new IntList();
  private weighsNegation = false;

  constructor(
    private readonly weights: LiteralWeights,
    private readonly source: WeightSource,
    private readonly dialect: Pick<Dialect, "of2020" | "variables">,
  ) {}

  /** Holds one `w` line. `entry` is the place of the weight's first byte. */
  add(literal: number, entry: number): void {
    this.literals.push(literal);
    this.entries.push(entry);
    this.weighsNegation ||= (literal & 1) === 1;
  }

  /**
   * Gives the literals their weights. Tools differ on the literals that have no line, so this returns a warning if
   * there are any.
   */
  *apply(shown: ReadonlySet<number> | undefined): Pausing<string | undefined> {
    const { weights, literals, entries } = this;
    const cachet = !this.dialect.of2020 && !this.weighsNegation;
    const addLine = (index: number): void => {
      const [literal, entry] = [literals.items[index], entries.items[index]];
      if (!cachet || !/^-1(\.0*)?$/.test(this.source.textAt(entry))) return weights.add(literal, entry);
      // Cachet's −1 gives both literals the weight 1, which is the same text without its sign.
      weights.add(literal, entry + 1);
      weights.add(literal ^ 1, entry + 1);
    };
    yield* forEach(literals.length, addLine, WEIGHTS_PER_PAUSE);
    let implied = 0;
    yield* forEach(this.dialect.variables, (variable) => {
      const missing = [2 * variable, 2 * variable + 1].filter((literal) => !weights.has(literal));
      const hidden = shown?.has(variable + 1) === false;
      // A hidden variable without any line stays without weights, since those would be ignored with a warning.
      if (missing.length !== (cachet ? 2 : 1) || (cachet && hidden)) return;
      for (const literal of missing) weights.imply(literal, cachet ? "0.5" : "1");
      if (!hidden) implied++;
    });
    if (implied === 0) return undefined;
    return cachet
      ? `${implied} of the variables have no "w" line; as in Cachet, both of their literals weigh 0.5`
      : `${implied} of the variables have a "w" line for one literal alone; as in the 2020 competition, the other weighs 1`;
  }
}
