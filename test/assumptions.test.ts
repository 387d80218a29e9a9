import fc from "fast-check";
import { expect, it } from "vitest";
import { shortestTour } from "../src/colony.js";
import {
  addClauses,
  clausesOf,
  count,
  createFormula,
  formatCnf,
  maxsat,
  models,
  parseCnf,
  parseWcnf,
  randomKSat,
  solve,
  verify,
} from "../src/index.js";
import { cavity } from "./support/cli.js";
import { anyFormula, dimacs, pigeonhole, satisfies, seeded } from "./support/formulas.js";
import { asking, fileOf, modelsOf } from "./support/questions.js";

async function take(iterator, most = Infinity) {
  const items = [];
  for await (const item of iterator) if (items.push(item) === most) break;
  return items;
}

const sorted = (rows) => rows.map(String).sort();

it.each(["auto", "cdcl", "bp-search"])(
  "%s under assumptions agrees with enumeration, and names enough of them",
  async (strategy) => {
    const seen = new Set();
    const property = fc.asyncProperty(asking(anyFormula), async ({ clauses, variables, assumptions }) => {
      const { status, model, failed } = await solve(createFormula(clauses, variables), {
        strategy,
        assumptions,
      });
      seen.add(status);
      if (status === "sat")
        return void expect(satisfies([...clauses, ...assumptions.map((own) => [own])], model)).toBe(true);
      expect(assumptions).toEqual(expect.arrayContaining(failed));
      expect(modelsOf({ clauses, variables, assumptions: failed })).toEqual([]);
    });
    await fc.assert(property, seeded(200));
    expect(seen).toEqual(new Set(["sat", "unsat"]));
  },
);

it("leaves out the assumptions that a long refutation does not need", async () => {
  const clauses = [
    ...pigeonhole(6).map((clause, index) => (index < 2 ? [...clause, 50 + index] : clause)),
    [52, 53],
  ];
  const result = await solve(createFormula(clauses), { assumptions: [-52, -50, 53, -51] });
  expect(result).toMatchObject({ status: "unsat", failed: [-50, -51] });
});

it("lists each model once, over the shown variables and under assumptions", async () => {
  const property = fc.asyncProperty(asking(anyFormula), async (question) => {
    const listed = await take(models(parseCnf(fileOf(question)), { assumptions: question.assumptions }));
    expect(sorted(listed)).toEqual(sorted(modelsOf(question)));
  });
  await fc.assert(property, seeded(300));
});

it("lists as many models as it counts, where that takes learning", async () => {
  const formula = randomKSat({ variables: 120, alpha: 4, seed: 3 });
  const show = Array.from({ length: 24 }, (_, index) => 5 * index + 1);
  const listed = await take(models(formula, { show }));
  expect(listed.length).toBeGreaterThan(50);
  expect([listed.length, new Set(sorted(listed)).size].map(String)).toEqual(
    Array(2).fill((await count(formula, { show })).count),
  );
});

it("lists lazily, also where only surveys find a model, and never ends early in silence", async () => {
  const formula = randomKSat({ variables: 10_000, alpha: 4.1 });
  const listed = await take(models(formula, { assumptions: [1, -2] }), 20);
  expect(new Set(sorted(listed)).size).toBe(20);
  expect(listed.every((model) => verify(formula, model).valid && model[0] === 1 && model[1] === -2)).toBe(
    true,
  );
  const controller = new AbortController();
  const endless = models(createFormula([], 100), { signal: controller.signal });
  await endless.next();
  controller.abort();
  await expect(endless.next()).rejects.toMatchObject({ code: "stopped" });
});

it("a file of cubes is satisfiable exactly if one of them is", async () => {
  const seen = new Set();
  const cubed = anyFormula.chain((formula) =>
    fc.array(asking(fc.constant(formula)), { minLength: 1, maxLength: 4 }),
  );
  const property = fc.asyncProperty(cubed, async (questions) => {
    const cubes = questions.map(({ assumptions }) => `a ${[...assumptions, 0].join(" ")}\n`).join("");
    const text = dimacs(questions[0].clauses).replace(/p cnf.*/, "p inccnf") + cubes;
    const formula = parseCnf(text, { strict: true });
    expect(Buffer.concat([...formatCnf(formula)]).toString()).toBe(text);
    const { status, model } = await solve(formula);
    seen.add(status);
    expect(status).toBe(questions.some((question) => modelsOf(question).length > 0) ? "sat" : "unsat");
    if (model)
      expect(questions.some(({ assumptions }) => assumptions.every((own) => model.includes(own)))).toBe(true);
  });
  await fc.assert(property, seeded(200));
  expect(seen.size).toBe(2);
});

it.each([
  ["p inccnf\n1 0\na 1 0\n2 0\n", /a clause has come after/],
  ["p inccnf\n1 0\na 1 0\n2 0\na 2 0\n", /line 5: a clause has come after/],
  ["p inccnf\n1 2\na 1 0\n", /line 3: .*does not end in 0/],
  ["p inccnf\na a 1 0\n", /line 2: .*does not end in 0/],
  ["p inccnf\n1 0\na", /has no cube/],
  ["p inccnf 2 2\n", /"p inccnf" alone/],
  ["p cnf 1 1\n1 0\na -1 0\n", /cubes need the header/],
])("refuses %j", (text, cause) => {
  expect(() => parseCnf(text)).toThrow(cause);
});

it("nothing passes over a file's cubes", async () => {
  const formula = parseCnf("p inccnf\n1 2 0\na -1 0\n");
  expect(
    [
      [1, 2],
      [-1, 2],
    ].map((model) => verify(formula, model).valid),
  ).toEqual([false, true]);
  for (const asked of [
    count(formula),
    maxsat(formula),
    take(models(formula)),
    solve(formula, { onProof() {} }),
  ])
    await expect(asked).rejects.toThrow(/"a" lines/);
});

it("clauses can be read back and added to", async () => {
  const formula = parseCnf("p cnf 3 2\nc p show 1 2 0\n1 1 -2 0\n3 -3 0\n");
  const longer = addClauses(formula, [[-1, 5], [-5]]);
  expect([...clausesOf(formula)]).toEqual([
    [1, 1, -2],
    [3, -3],
  ]);
  expect([longer.variables, ...clausesOf(longer)]).toEqual([5, ...clausesOf(formula), [-1, 5], [-5]]);
  expect(await take(models(longer))).toEqual([[-1, -2]]);
  expect((await maxsat(addClauses(parseWcnf("5 1 0\n2 -1 0\n"), [[-1]]))).cost).toBe("5");
  expect(() => addClauses(formula, [[0]])).toThrow(/non-zero integer/);
});

it("cavity solve prints models and failed assumptions", async () => {
  const run = (...flags) => cavity(["solve", "-q", ...flags], { input: "p cnf 3 2\n1 2 0\n-1 -2 0\n" });
  const [all, some, none, failed, wrong] = await Promise.all([
    run("--models", "all", "--assume", "3"),
    run("--models", "3", "--json"),
    run("--models", "all", "--assume", "1,2", "--json"),
    run("--assume", "-1 3 -2"),
    run("--models", "0"),
  ]);
  expect([all.code, ...all.stdout.trim().split("\n").sort()]).toEqual([
    10,
    "s SATISFIABLE",
    "v -1 2 3 0",
    "v 1 -2 3 0",
  ]);
  expect(JSON.parse(some.stdout)).toMatchObject({
    status: "sat",
    found: 3,
    complete: false,
    models: { length: 3 },
  });
  expect(JSON.parse(none.stdout)).toMatchObject({
    status: "unsat",
    complete: true,
    models: [],
    failed: [1, 2],
  });
  expect(failed).toMatchObject({ code: 20, stdout: "c failed assumptions: -1 -2\ns UNSATISFIABLE\n" });
  expect(wrong).toMatchObject({ code: 1, stderr: expect.stringMatching(/whole number from 1, or all/) });
});

it.each([{ alpha: 3 }, { beta: 0 }, { evaporation: 0.9 }])(
  "%o changes the course of both colonies, and is for them alone",
  async (option) => {
    const formula = randomKSat({ variables: 300, alpha: 4.2, seed: 8 });
    const flips = async (more) => (await solve(formula, { strategy: "ants", ...more })).stats.flips;
    expect(await flips(option)).not.toBe(await flips({}));
    await expect(solve(formula, option)).rejects.toThrow(/that is for ants/);
    const distances = Array.from({ length: 40 }, (_, a) =>
      Array.from({ length: 40 }, (_, b) => (a * a * 31 + b * b * b * 17 + a * b) % 97),
    );
    expect(await shortestTour(distances, option)).not.toEqual(await shortestTour(distances));
  },
);
