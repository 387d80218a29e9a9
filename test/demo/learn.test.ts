import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { weightLines, workOut } from "../../demo/learn/arithmetic.js";
import { parseClauses } from "../../demo/learn/clauses.js";
import { EXAMPLES } from "../../demo/learn/examples.js";
import { Lesson } from "../../demo/learn/lesson.js";
import { clauseName, fine } from "../../demo/learn/notation.js";
import { until, useSite } from "../support/browser.js";
import { satisfies, seeded } from "../support/formulas.js";

const lessonOf = (text, algorithm, damping = 0) =>
  Lesson.of(parseClauses(text.replaceAll("/", "\n")), { algorithm, damping });

async function settled(example, algorithm) {
  const lesson = await lessonOf(EXAMPLES.get(example).clauses, algorithm);
  expect(await lesson.settle()).toMatch(/settled/);
  return lesson.view();
}

const anyClauses = fc.array(
  fc.uniqueArray(fc.integer({ min: -5, max: 5 }).filter(Boolean), {
    minLength: 1,
    maxLength: 3,
    selector: Math.abs,
  }),
  { minLength: 1, maxLength: 10, size: "max" },
);

/** The clusters as sorted texts such as "0110", found by merging any two sets that a flip joins. */
function trueClusters(variables, clauses) {
  let all = [""];
  for (let variable = 0; variable < variables; variable++)
    all = all.flatMap((text) => [`${text}0`, `${text}1`]);
  let clusters = [];
  for (const text of all.filter((own) =>
    satisfies(
      clauses,
      [...own].map((digit, at) => (digit === "1" ? at + 1 : -at - 1)),
    ),
  )) {
    const touches = (cluster) =>
      cluster.some((other) => [...other].filter((digit, at) => digit !== text[at]).length === 1);
    clusters = [
      ...clusters.filter((cluster) => !touches(cluster)),
      [text, ...clusters.filter(touches).flat()],
    ];
  }
  return clusters.map((cluster) => cluster.sort().join()).sort();
}

it("on any small formula, the arithmetic gives each edge's number, and the clusters are the true ones", async () => {
  const rules = fc.constantFrom(["wp", 0], ["bp", 0], ["sp", 0], ["bp", 0.5], ["sp", 0.5]);
  // 0 is one sweep, 6 is forty of them, and any other number presses that variable.
  const actions = fc.array(fc.integer({ min: 0, max: 6 }), { maxLength: 4 });
  await fc.assert(
    fc.asyncProperty(
      anyClauses,
      rules,
      actions,
      fc.boolean(),
      async (clauses, [algorithm, damping], steps, inSymbols) => {
        const text = clauses.map((clause) => (inSymbols ? clauseName(clause) : clause.join(" "))).join("\n");
        const variables = Math.max(...clauses.flat().map(Math.abs));
        const lesson = await lessonOf(text, algorithm, damping);
        for (const step of [...steps, 0]) {
          if (step % 6 > 0) await lesson.cycle(Math.min(step, variables));
          else for (let sweep = 0; sweep < (step ? 40 : 1); sweep++) await lesson.sweepOnce();
        }
        const view = await lesson.view();
        const { rule, edges, before, fixed, weights, estimate = 0 } = view;
        expect(edges.map((_, place) => workOut(rule, before, place).value)).toEqual(
          edges.map(({ message }) => expect.closeTo(message, 9)),
        );
        const asTexts = (found) =>
          found
            .map((cluster) =>
              cluster
                .map((bits) => [...bits.toString(2).padStart(variables, "0")].reverse().join(""))
                .sort()
                .join(),
            )
            .sort();
        expect(asTexts(view.clusters)).toEqual(trueClusters(variables, clauses));
        expect(asTexts(view.clustersLeft)).toEqual(
          trueClusters(variables, [...clauses, ...fixed.map((literal) => [literal])]),
        );
        expect(estimate).toBeLessThanOrEqual(2 ** (variables + 1));
        const row = weights.find(({ variable }) => !fixed.map(Math.abs).includes(variable));
        const [, belief] =
          (row && /\(T \+ F\) = ([\d.]+)$/.exec(weightLines(algorithm, view, row.variable).at(-1))) ?? [];
        if (belief) expect(Number(belief)).toBeCloseTo(row.true, 2);
        await lesson.dispose();
      },
    ),
    seeded(3000),
  );
});

describe("the editor", () => {
  it.each(["1 -2\n3", "1 -2 0 3 0", "p cnf 3 2\n(x₁ ∨ ¬x₂) ∧\n(x₃)", "x1 or not x2 or x1\n\nx3"])(
    "reads %j",
    (text) => {
      expect(parseClauses(text)).toEqual([[1, -2], [3]]);
    },
  );

  it.each([
    ["", /no clause yet.*such as 1 -2/],
    ["1\na or b", /^Line 2: “a” is not a literal.*such as 1 -2/],
    ...["(x1 ∧ x2) ∨ x3", "x1 and x2 or x3", "(1 2) (3 4)", "¬(1 ∨ 2)"].map((text) => [
      text,
      /by “or” alone/,
    ]),
    ["x1 or\nx2", /a literal is missing/],
    ["1.5 2", /is not a literal/],
    ["1 13", /up to 12 variables/],
    ["1 -1", /always holds/],
    ["0", /numbered from 1/],
    ["1\n".repeat(17), /up to 16 clauses/],
  ])("refuses %j", (text, message) => expect(() => parseClauses(text)).toThrow(message));
});

describe("a lesson says how it ended", () => {
  it("when the messages contradict each other", async () => {
    const lesson = await lessonOf("2 1 / -1 -3 / -2 / 1 2 / -3 -2 / -1 3 2", "bp");
    const [status, { torn, estimate }] = [await lesson.settle(), await lesson.view()];
    expect([torn !== undefined || /contradict/.test(status), estimate]).toEqual([true, undefined]);
  });

  it("when they swing, which damping cures", async () => {
    const text = "1 2 3 / -1 -2 / -2 -3 / -1 -3";
    const [plain, damped] = [await lessonOf(text, "bp"), await lessonOf(text, "bp", 0.5)];
    expect([await plain.settle(), (await plain.view()).estimate]).toEqual([
      expect.stringMatching(/did not settle.*Try damping/),
      undefined,
    ]);
    expect([await damped.settle(), (await damped.view()).estimate > 1]).toEqual([
      expect.stringMatching(/settled/),
      true,
    ]);
  });

  it.each(["wp", "bp", "sp"])("when a decimation by %s fails", async (algorithm) => {
    const lesson = await lessonOf("1 2 / 1 -2 / -1 2 / -1 -2", algorithm);
    await lesson.decimate();
    expect(await lesson.decimate()).toMatch(/Failed: .* violate|which fails/);
  });
});

it("writes a small number with three digits", () => {
  expect([0.5, 0.0014142, 0.00001234, 0].map(fine)).toEqual(["0.500", "0.00141", "1.23·10⁻⁵", "0"]);
});

describe("each example's note is true", () => {
  it("warnings find the three forced values", async () => {
    expect((await settled("forced", "wp")).weights.map(({ field }) => field)).toEqual([-1, -1, 0, 0, 1]);
  });

  it.each(["wp", "sp"])("%s dies away on the tree", async (algorithm) => {
    expect((await settled("tree", algorithm)).edges.map(({ message }) => message)).toEqual(Array(5).fill(0));
  });

  it("beliefs miss what the loops force", async () => {
    const { weights, clusters } = await settled("loops", "bp");
    expect([clusters.flat().every((bits) => bits & 1), weights[0].true < 0.9]).toEqual([true, true]);
  });

  it("the surveys of the three clusters are fractions near the true shares", async () => {
    const { clusters, edges, weights } = await settled("clusters", "sp");
    expect(clusters).toEqual([
      [0b00001, 0b01001],
      [0b10000, 0b11000],
      [0b10110, 0b11110],
    ]);
    expect(edges.filter(({ message }) => message < 0.01 || message > 0.99)).toEqual([]);
    const shares = [1 / 3, 1 / 3, 1 / 3, 0, 2 / 3];
    expect(Math.max(...weights.map((row, index) => Math.abs(row.true - shares[index])))).toBeLessThan(0.15);
  });

  it("after a step of decimation they follow one of the clusters to a solution", async () => {
    const lesson = await lessonOf(EXAMPLES.get("clusters").clauses, "sp");
    await lesson.decimate();
    expect((await lesson.view()).edges.filter(({ message }) => message > 0.01 && message < 0.99)).toEqual([]);
    while (/is now fixed/.test(await lesson.decimate()));
    expect((await lesson.view()).fixed).toEqual([-1, -2, -3, 5]);
    expect(await lesson.decimate()).toMatch(/^Solved/);
  });
});

describe("the page", () => {
  const open = useSite();

  it("gives a tree's exact beliefs in two sweeps, and an edge's arithmetic by pointer or keyboard", async () => {
    const page = await open("?example=tree&algorithm=bp#learn");
    const column = (index) => page.locator(`#weights td:nth-child(${index})`).allTextContents();
    for (const sweep of [1, 2])
      await page.click("#sweep").then(() => until(page, "#learn-status", `Sweep ${sweep}`));
    expect(await page.locator("#graph .message").allTextContents()).toEqual([
      "0.333",
      "0.333",
      "0.250",
      "0.500",
      "0.571",
    ]);
    expect([await column(2), await column(3)]).toEqual(Array(2).fill(["0.600", "0.600", "0.600", "0.700"]));
    expect(await page.textContent("#count")).toBe("10 solutions in 1 cluster. The beliefs estimate 10.");
    expect(await page.locator(".clause").allTextContents()).toEqual(["(x₁ ∨ x₂ ∨ ¬x₃)", "(x₃ ∨ x₄)"]);

    await page.click("#edge4 .message");
    await page.hover("#edge1 .message");
    expect(await page.innerText("#working")).toMatch(
      /^\(x₃ ∨ x₄\) tells x₄: 0.571[^]*S = \(1 − 0.250\) = 0.750/,
    );
    await page.focus("#reset");
    await page.keyboard.press("Tab");
    expect(await page.textContent("#worked-out")).toBe("0.500 × 0.667 = 0.333");

    await page.press("#x3", "Enter");
    await page.click("#settle");
    await until(page, "#count", "6 solutions in 1 cluster left. The beliefs estimate 6.");
  });

  it("never runs other clauses than those in the editor", async () => {
    const page = await open("?example=own#learn");
    await page.fill("#clauses", "1 2\n-1 3\n-2 -3");
    await until(page, "#count", "2 solutions");
    await page.fill("#clauses", "1 2 30");
    for (let visit = 0; visit < 2; visit++) {
      await until(page, "#clause-fault", "up to 12 variables");
      expect([await page.isDisabled("#sweep"), await page.textContent("#learn-status")]).toEqual([
        true,
        expect.stringMatching(/cannot be drawn/),
      ]);
      await page.reload();
    }
  });

  it("keeps the example and the algorithm apart, and both in the URL beside the other page's settings", async () => {
    const page = await open("?seed=5#learn");
    await page.selectOption("#examples", "clusters");
    expect(await page.isChecked("[value=wp]")).toBe(true);
    await page.click("#algorithms label:last-child");
    expect(new URL(page.url()).search).toBe("?seed=5&example=clusters&algorithm=sp");
    await page.reload();
    await until(page, "#count", "6 solutions in 3 clusters");
    await page.click("#decimate");
    await until(page, "#learn-status", /^x[₂₅] had the strongest bias/);
    expect([await page.locator(".cluster").count(), await page.locator(".cluster.gone").count()]).toEqual([
      3, 1,
    ]);
  });
});
