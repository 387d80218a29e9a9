// Three transitions of belief propagation, each found by bisection on large random models.
import { range } from "../../dist/base/arrays.js";
import { Random } from "../../dist/base/random.js";
import { createModel, infer } from "../../dist/factors.js";
import { printTable } from "../measure.js";

const VARIABLES = 120_000;
const SWEEPS = 600;
const BISECTIONS = 8;
const domains = new Int32Array(VARIABLES).fill(2);

/** Factors of `arity` variables, with each variable in `degree` of them. The few that would have a variable twice are left out. */
function regularScopes(degree: number, arity: number, random: Random): number[] {
  const stubs = new Uint32Array(degree * VARIABLES).map((_, stub) => stub % VARIABLES);
  random.shuffle(stubs);
  return range(stubs.length / arity)
    .map((factor) => [...stubs.subarray(factor * arity, (factor + 1) * arity)])
    .filter((scope) => new Set(scope).size === arity)
    .flat();
}

/** The mean of each variable's probability of its true value, less that of the other value. */
function overlapOf(
  marginals: Float64Array | undefined,
  truthOf: (variable: number) => number = () => 0,
): number {
  if (!marginals) throw new Error("there are no marginals");
  return range(VARIABLES).reduce((total, v) => total + 2 * marginals[2 * v + truthOf(v)] - 1, 0) / VARIABLES;
}

/** Whether a ferromagnet on a random 4-regular graph magnifies a tiny field. */
async function orders(coupling: number, random: Random): Promise<boolean> {
  const model = createModel({
    domains,
    factors: [{ scope: regularScopes(4, 2, random), potts: Math.exp(2 * coupling) }],
  });
  const likelihoods = new Float64Array(2 * VARIABLES).map((_, at) => (at % 2 === 0 ? 1.0001 : 1));
  const { marginals } = await infer(model, { likelihoods, method: "bp", sweeps: SWEEPS, damping: 0 });
  return overlapOf(marginals) > 0.06;
}

/** Whether the zero word of a (3,6) code is lost when this share of its bits is flipped. */
async function garbles(rate: number, random: Random): Promise<boolean> {
  const model = createModel({
    domains,
    factors: [{ scope: regularScopes(3, 6, random), arity: 6, parity: 0 }],
  });
  const likelihoods = range(VARIABLES).flatMap((bit) =>
    bit < rate * VARIABLES ? [rate, 1 - rate] : [1 - rate, rate],
  );
  const { marginals } = await infer(model, { likelihoods, method: "bp", sweeps: SWEEPS, damping: 0 });
  return overlapOf(marginals) < 0.999;
}

const MEAN_DEGREE = 4;
/** The vertices whose groups are given, which breaks the symmetry between the groups. */
const KNOWN = 12;

/**
 * Whether two planted groups, the even and the odd vertices, are found when c_in − c_out = `gap`. The pairs without an
 * edge act as one field that pushes every vertex towards the smaller group, so the field is set anew before each sweep.
 */
async function detects(gap: number, random: Random): Promise<boolean> {
  const [inside, across] = [MEAN_DEGREE + gap / 2, MEAN_DEGREE - gap / 2];
  const edges = range((MEAN_DEGREE * VARIABLES) / 2).flatMap(() => {
    const one = random.below(VARIABLES);
    const step =
      2 * (1 + random.below(VARIABLES / 2 - 1)) - Number(random.next() < across / (2 * MEAN_DEGREE));
    return [one, (one + step) % VARIABLES];
  });
  const model = createModel({ domains, factors: [{ scope: edges, potts: inside / across }] });
  const likelihoods = new Float64Array(2 * VARIABLES).fill(1);
  let [messages, marginals]: (Float64Array | undefined)[] = [];
  for (let round = 0, field = 0; round < SWEEPS / 3; round++) {
    for (let v = 0; v < VARIABLES; v++)
      likelihoods[2 * v] = Math.exp(v < KNOWN ? (v % 2 === 0 ? 10 : -10) : field);
    ({ messages, marginals } = await infer(model, { likelihoods, messages, edges: true, sweeps: 1 }));
    // The field should be −gap times the mean bias, which itself rises by half of any change in the field.
    field -= (field + gap * overlapOf(marginals)) / (1 + gap / 2);
  }
  return overlapOf(marginals, (variable) => variable % 2) > 0.01;
}

const TRANSITIONS = [
  { name: "Ising on a 4-regular graph: βJ", known: Math.atanh(1 / 3), low: 0.25, high: 0.5, isAbove: orders },
  { name: "(3,6) code: flip rate", known: 0.084, low: 0.05, high: 0.11, isAbove: garbles },
  {
    name: "two groups, mean degree 4: c_in − c_out",
    known: 2 * Math.sqrt(MEAN_DEGREE),
    low: 3,
    high: 5.5,
    isAbove: detects,
  },
];

export async function findThresholds(): Promise<void> {
  const rows = [];
  for (const { name, known, isAbove, ...bounds } of TRANSITIONS) {
    let { low, high } = bounds;
    for (let step = 0; step < BISECTIONS; step++) {
      const middle = (low + high) / 2;
      [low, high] = (await isAbove(middle, new Random(step))) ? [low, middle] : [middle, high];
    }
    const found = (low + high) / 2;
    rows.push([
      name,
      found.toPrecision(4),
      known.toPrecision(4),
      `${(100 * (found / known - 1)).toFixed(1)}%`,
    ]);
  }
  printTable(["transition", "found", "known", "difference"], rows);
}
