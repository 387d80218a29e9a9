// Measures values of one decimation parameter across classes of problems, in work, which repeats exactly.
//   npm run bench:parameters -- sat backtracking.entropyStep.gain 3 4 6
import { Command } from "commander";
import { color, randomGraph } from "../dist/tokens.js";
import { randomKSat, solve } from "../dist/index.js";
import { COLORING_DECIMATION } from "../dist/solvers/coloring/parameters.js";
import { SAT_DECIMATION } from "../dist/solvers/sat/parameters.js";
import { median, printTable } from "./measure.js";

const PROBLEMS = {
  sat: {
    parameters: SAT_DECIMATION,
    classes: [
      "3,100000,3.9",
      "3,100000,4.1",
      "3,100000,4.2",
      "3,50000,4.24",
      "4,40000,9.5",
      "5,30000,19",
      "7,10000,68",
    ],
    solve: ([k, variables, alpha], seed, options) =>
      solve(randomKSat({ k, variables, alpha, seed }), { ...options, threads: 2 }),
  },
  coloring: {
    parameters: COLORING_DECIMATION,
    classes: ["3,20000,4.45", "3,20000,4.5"],
    solve: ([colors, vertices, degree], seed, options) =>
      color(randomGraph({ vertices, degree, seed }), colors, options),
  },
};

const program = new Command("npm run bench:parameters --")
  .argument("<problem>", Object.keys(PROBLEMS).join(" or "))
  .argument("<field>", "its path in the problem's record, with dots")
  .argument("<values...>", "numbers to try")
  .option("--class <K,N,DENSITY...>", "in place of the usual classes; K is the colours for a graph")
  .option("--seeds <COUNT>", "problems of each class", Number, 3)
  .option("--time <SECONDS>", "the limit of each run", Number, 30)
  .parse();
const [name, field, ...values] = program.args;
const options = program.opts();
const problem = PROBLEMS[name] ?? program.error(`there is no problem ${name}`);
const keys = field.split(".");
const last = keys.pop();
const holder = keys.reduce((record, key) => record?.[key], problem.parameters);
if (typeof holder?.[last] !== "number") program.error(`${field} is not a number in that record`);
console.log(
  `${field} is ${holder[last]}. Solved; median millions of edge updates and of flips; median seconds\n`,
);

const rows = [];
for (const kind of options.class ?? problem.classes) {
  const cells = [];
  for (const value of values) {
    holder[last] = Number(value);
    const results = [];
    for (let seed = 1; seed <= options.seeds; seed++)
      results.push(await problem.solve(kind.split(",").map(Number), seed, { time: options.time }));
    const middle = (figureOf) => median(results.map(({ stats }) => figureOf(stats)));
    const figures = [
      `${results.filter(({ status }) => status === "sat").length}/${results.length}`,
      middle(({ edgeUpdates }) => edgeUpdates / 1e6).toFixed(0),
      middle(({ flips }) => flips / 1e6).toFixed(2),
      middle(({ seconds }) => seconds.total).toFixed(2),
    ];
    cells.push(figures.join("; "));
  }
  rows.push([kind, ...cells]);
}
printTable(["class", ...values], rows);
