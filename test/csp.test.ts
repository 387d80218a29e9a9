import { expect, it } from "vitest";
import { createCsp, parseXcsp, solveCsp } from "../src/tokens.js";
import { cavity } from "./support/cli.js";
import { randomCsp, solutionsOf, solves } from "./support/csps.js";
import { useDevice } from "./support/device.js";

const { on } = useDevice();

it.each([
  [undefined, "cpu", 600],
  ...["dtp", "ptp", "weighted-ptp", "forney-bp", "sdbp"].map((algorithm) => [algorithm, "cpu", 25]),
  ["weighted-ptp", "gpu", 12],
])("the algorithm %s on %s agrees with enumeration", async (algorithm, engine, count) => {
  const seen = new Set();
  for (let seed = 0; seed < count; seed++) {
    const definition = randomCsp(seed, engine === "gpu" ? 2 : 3);
    const result = await solveCsp(createCsp(definition), { ...on(engine), algorithm });
    expect(result.status).toBe(solutionsOf(definition).length > 0 ? "sat" : "unsat");
    if (result.status === "sat") expect(solves(definition, result.values)).toBe(true);
    seen.add(result.status);
  }
  expect(seen.size).toBe(2);
});

it("solves over domains too large for tokens, and refuses to pass tokens there", async () => {
  const successor = Array.from({ length: 99 }, (_, value) => [value, value + 1]);
  const csp = createCsp({
    domains: [100, 100],
    constraints: [
      { scope: [0, 1], allowed: successor },
      { scope: [1], allowed: [[77]] },
    ],
  });
  expect((await solveCsp(csp)).values).toEqual([76, 77]);
  await expect(solveCsp(csp, { algorithm: "ptp" })).rejects.toMatchObject({ code: "limit" });
});

const instance = (variables, constraints) =>
  `<instance format="XCSP3" type="CSP">\n<variables>${variables}</variables>\n<constraints>${constraints}</constraints></instance>`;
const extension = (list, tuples, kind = "supports") =>
  `<extension><list>${list}</list><${kind}>${tuples}</${kind}></extension>`;
const PAIR = '<array id="x" size="[2]"> 0 1 </array>';

const RICH = instance(
  `<var id="y"> -3 5..7 </var><var id="z" as="y"/>
   <array id="m" size="[2][2]"><domain for="m[0][]"> 1..3 </domain><domain for="others"> 2 9 </domain></array>`,
  `<block note="a &amp; b"><!-- a comment -->${extension("y", "-3 5..6", "conflicts")}${extension("y z", "(7,-3)(5,5)(8,8)")}</block>
   <group>${extension("%0 %...", "(1, *)\n(3,*)(2,2)", "conflicts")}<args> m[][0] </args><args>m[0..1][1]</args></group>`,
);

it("cavity csp reads variables, arrays, blocks, groups, ranges and wildcards", async () => {
  expect(await cavity(["csp", "-q"], { input: RICH })).toMatchObject({
    code: 10,
    stdout:
      "s SATISFIABLE\nv <instantiation>\nv   <list> y z m[0][0] m[0][1] m[1][0] m[1][1] </list>\nv   <values> 7 -3 2 2 9 9 </values>\nv </instantiation>\n",
  });
  expect(JSON.parse((await cavity(["csp", "--json"], { input: RICH })).stdout).values).toMatchObject({
    y: 7,
    "m[1][1]": 9,
  });
});

it("cavity csp --summary prints token weights", async () => {
  const input = instance(PAIR, extension("x[]", "(0,0)", "conflicts"));
  expect((await cavity(["csp", "--summary", "--algorithm", "dtp"], { input })).stdout).toBe(
    "variable,token,weight\nx[0],{0 1},1\nx[1],{0 1},1\n",
  );
  const { tokens } = JSON.parse(
    (await cavity(["csp", "--summary", "--rho", "0", "--json"], { input })).stdout,
  );
  expect(tokens[1]).toEqual({ variable: "x[0]", token: [1], weight: expect.closeTo(2 / 3, 2) });
});

it.each([
  [instance(PAIR, "<allDifferent> x[] </allDifferent>"), /line 3: <allDifferent> is not supported/],
  [instance(PAIR, "<group><intension> ne(%0,%1) </intension></group>"), /<intension> is not supported/],
  [instance(PAIR, "").replace('CSP">', 'COP">'), /type "COP"/],
  [instance(PAIR, "").replace("</instance>", "<objectives/></instance>"), /<objectives> is not supported/],
  [
    instance(PAIR, extension("x[]", "(0,0)").replace("<extension", '<extension reifiedBy="b"')),
    /"reifiedBy"/,
  ],
  [instance(PAIR, extension("x[2]", "0")), /"x\[2\]" is not within its array/],
  [instance(PAIR, extension("w", "0")), /"w" is not a declared variable/],
  [instance(PAIR, extension("x[]", "(0,0,0)")), /expected a tuple of 2 values/],
  [instance(PAIR, extension("x[]", "(0,≠1)")), /is not an integer/],
  [instance(PAIR, extension("x[]", "(0,0)")).slice(0, -20), /cut short/],
  [instance('<array id="x" size="[100000][100000]"> 0 1 </array>', ""), /limit of 10000000 values/],
  [instance('<var id="x"> 0..9999999999 </var>', ""), /limit of 10000000 values/],
  [instance(PAIR, "<block>".repeat(100)), /limit of 64 XML levels/],
  [`<!DOCTYPE instance [<!ENTITY e "0 1">]>${instance('<var id="x"> &e; </var>', "")}`, /not well-formed/],
  ["p cnf 1 1\n1 0\n", /cavity solve/],
  ["", /empty/],
])("refuses XCSP3 case %#", (text, cause) => {
  expect(() => parseXcsp(text)).toThrow(cause);
});
