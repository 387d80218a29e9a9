import { expect, it } from "vitest";
import { cavity, useFolder } from "../support/cli.js";

const { file } = useFolder();
const model = file("net.uai", "BAYES 2 2 2 2 1 0 2 0 1 2 0.2 0.8 4 1 0 0.5 0.5");
const seen = file("seen.evid", "1 1 0");
const impossible = file("impossible.evid", "2 0 0 1 1");

it("prints each task in the competition's format, and says how sure it is", async () => {
  const ask = (...flags) => cavity(["infer", model, "--evidence", seen, ...flags]);
  const [mar, pr, map] = await Promise.all([
    ask(),
    ask("--task", "pr"),
    ask("--task", "map", "--method", "bp"),
  ]);
  expect([mar.stdout, mar.stderr]).toEqual([
    "MAR\n2 2 0.333333333 0.666666667 2 1 0\n",
    "c exact: by a junction tree\n",
  ]);
  expect(Number(/^PR\n(.*)\n$/.exec(pr.stdout)[1])).toBeCloseTo(Math.log10(0.6), 12);
  expect([map.stdout, map.stderr]).toEqual(["MPE\n2 1 0\n", expect.stringContaining("an estimate")]);
});

it("gives JSON with a list for each variable", async () => {
  const result = JSON.parse((await cavity(["infer", model, "--json", "--edges"])).stdout);
  const near = (shares) => shares.map((share) => expect.closeTo(share, 6));
  expect(result).toMatchObject({
    exact: false,
    converged: true,
    marginals: [near([0.2, 0.8]), near([0.6, 0.4])],
  });
  expect(result.messages).toEqual(near([0.5, 0.5, 0.6, 0.4]));
});

it("prints no marginals for impossible evidence", async () => {
  const ask = (...flags) => cavity(["infer", model, "--evidence", impossible, ...flags]);
  const [mar, pr, json] = await Promise.all([ask(), ask("--task", "pr"), ask("--json")]);
  expect([mar.code, mar.stdout, mar.stderr]).toEqual([1, "", expect.stringContaining("probability 0")]);
  expect(pr.stdout).toBe("PR\n-inf\n");
  expect(JSON.parse(json.stdout)).toMatchObject({ exact: true, impossible: true, log10Z: null });
});

it("never writes over its evidence, and sends a model that is given to solve here", async () => {
  const [over, solve] = await Promise.all([
    cavity(["infer", model, "--evidence", seen, "-o", seen]),
    cavity([model]),
  ]);
  expect([over.code, over.stderr]).toEqual([1, expect.stringContaining("input")]);
  expect(solve.stderr).toContain("cavity infer");
});
