// The ensembles of random formulas. Stored scans depend on the exact output of each.
import type { Choice } from "../../base/options.js";
import { forEach, inRanges } from "../../base/pace.js";
import type { Pausing } from "../../base/pace.js";
import type { ClauseMaker } from "./clause-maker.js";

/** The parameters that belong to one ensemble or another. */
export const ENSEMBLE_PARAMETERS = ["beta", "p", "q", "modularity", "communities"] as const;
type EnsembleParameter = (typeof ENSEMBLE_PARAMETERS)[number];

export interface Settings extends Readonly<Record<EnsembleParameter, number>> {
  readonly k: number;
  /** The constraints to draw: α times the variables. */
  readonly count: number;
  readonly planted: boolean;
}

interface Ensemble {
  readonly title: string;
  readonly parameters: readonly EnsembleParameter[];
  /**
   * `clauses` are written for each constraint, 1 by default. A clause's length may exceed k by `extraLiterals`, 0 by
   * default.
   */
  readonly clauses?: number;
  readonly extraLiterals?: number;
  leastVariables?(settings: Settings): number;
  draw(maker: ClauseMaker, settings: Settings): Pausing;
}

/**
 * Draws a regular formula by dealing out a deck in which all literals occur equally often. A card that repeats a
 * variable within its clause is traded with another clause.
 */
function* drawRegular(maker: ClauseMaker, { k, count }: Settings): Pausing {
  const { random, variables } = maker;
  const firstSigns = maker.drawAssignment();
  // A card is 2·variable + sign.
  const deck = new Uint32Array(k * count);
  yield* forEach(deck.length, (index) => {
    const variable = index % variables;
    deck[index] = 2 * variable + ((Math.floor(index / variables) + Number(firstSigns[variable] < 0)) & 1);
  });
  yield* inRanges(deck.length, (start, end) => random.shuffle(deck, start, end));
  const holds = (clause: number, card: number, end = k): boolean => {
    for (let place = k * clause; place < k * clause + end; place++)
      if (deck[place] >> 1 === card >> 1) return true;
    return false;
  };
  yield* forEach(deck.length, (place) => {
    const clause = Math.floor(place / k);
    while (holds(clause, deck[place], place % k)) {
      const other = random.below(deck.length);
      if (other > place || !holds(Math.floor(other / k), deck[place]))
        [deck[place], deck[other]] = [deck[other], deck[place]];
    }
  });
  let [dealt, signed] = [0, 0];
  yield* forEach(count, () => {
    maker.addClause(k, () => deck[dealt++] >> 1);
    maker.setSigns(() => 1 - 2 * (deck[signed++] & 1));
  });
}

export const ENSEMBLES: Record<Choice<"ensemble">, Ensemble> = {
  uniform: {
    title: "Random",
    parameters: [],
    *draw(maker, { k, count, planted }) {
      const hidden = planted ? maker.drawAssignment() : undefined;
      yield* forEach(count, () => {
        maker.addClause(k);
        if (hidden) maker.setSignsUntilSatisfied(hidden);
        else maker.setSigns();
      });
    },
  },
  // With fewer than 2k variables, a variable that is dealt twice to a clause may find no other clause to move to.
  regular: { title: "Regular", parameters: [], leastVariables: ({ k }) => 2 * k, draw: drawRegular },
  // Ansótegui, Bonet and Levy's scale-free formulas: variable i is drawn with a weight of i^(−1/(β − 1)).
  "power-law": {
    title: "Power-law",
    parameters: ["beta"],
    *draw(maker, { k, count, beta }) {
      const draw = (): number =>
        Math.floor(maker.variables * maker.random.next() ** ((beta - 1) / (beta - 2)));
      yield* forEach(count, () => {
        maker.addClause(k, draw);
        maker.setSigns();
      });
    },
  },
  mixed: {
    title: "Mixed",
    parameters: ["p"],
    extraLiterals: 1,
    draw: (maker, { k, count, p }) =>
      forEach(count, () => {
        maker.addClause(k + Number(maker.random.next() < p));
        maker.setSigns();
      }),
  },
  nae: {
    title: "Not-all-equal",
    parameters: [],
    clauses: 2,
    draw: (maker, { k, count }) =>
      forEach(count, () => {
        maker.addClause(k);
        maker.setSigns();
        maker.addNegation();
      }),
  },
  // Jia, Moore and Strain's deceptive formulas: a clause with t literals true in the hidden model has the weight q^t.
  "q-hidden": {
    title: "q-hidden",
    parameters: ["q"],
    *draw(maker, { k, count, q }) {
      const hidden = maker.drawAssignment();
      const signOf = (variable: number): number =>
        (maker.random.next() < q / (1 + q) ? 1 : -1) * hidden[variable];
      yield* forEach(count, () => {
        maker.addClause(k);
        maker.setSignsUntilSatisfied(hidden, signOf);
      });
    },
  },
  // After Giráldez-Cru and Levy: a clause lies within one community with probability modularity + 1/communities.
  community: {
    title: "Community",
    parameters: ["modularity", "communities"],
    leastVariables: ({ k, communities }) => k * communities,
    *draw(maker, { k, count, modularity, communities }) {
      const { random, variables } = maker;
      yield* forEach(count, () => {
        const home = random.below(communities);
        const [first, end] = [home, home + 1].map((index) => Math.floor((index * variables) / communities));
        const within = random.next() < modularity + 1 / communities;
        maker.addClause(k, within ? () => first + random.below(end - first) : undefined);
        maker.setSigns();
      });
    },
  },
};
