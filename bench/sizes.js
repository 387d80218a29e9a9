// Draws time against size from the JSON of `npm run bench`: node bench/sizes.js RESULTS.json PAGE.html
import { readFileSync, writeFileSync } from "node:fs";
import { plotPage } from "../dist/cli/plot-page.js";

const [results, page] = process.argv.slice(2);
const { machine, rows } = JSON.parse(readFileSync(results, "utf8"));
const series = [...new Set(rows.map(({ solver }) => solver))].map((label) => ({
  label,
  points: rows
    .filter(({ solver, solved }) => solver === label && solved > 0)
    .map(({ clauses, seconds }) => [clauses, seconds]),
}));
writeFileSync(
  page,
  plotPage(
    "Time against size",
    [machine],
    [{ title: "Median seconds", xLabel: "clauses", logX: true, logY: true, series }],
  ),
);
