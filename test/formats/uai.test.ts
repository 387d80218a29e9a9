import { gzipSync } from "node:zlib";
import { expect, it } from "vitest";
import { Random } from "../../src/base/random.js";
import { infer, parseEvidence, parseUai, readUai } from "../../src/factors.js";
import { CavityError } from "../../src/index.js";
import { inPieces } from "../support/files.js";

const TEXT = "BAYES\n2\n2 3\n2\n1 0\n2 0 1\n\n2\n0.25 .75\n\n6\n0.5 5e-1 0\n1E-1 0.2 0.7\n";
const MARGINALS = [0.25, 0.75, 0.2, 0.275, 0.525].map((share) => expect.closeTo(share, 12));
const marginalsOf = async (model) => [...(await infer(model)).marginals];

it.each([
  ["as it is", TEXT],
  ["as MARKOV, on one line", TEXT.replace("BAYES", "MARKOV").replaceAll("\n", "\t")],
  ["with comments and CRLF", `# a net\n${TEXT}`.replace("2 3", "2 3 # sizes").replaceAll("\n", "\r\n")],
  ["in UTF-16", Buffer.from(`\ufeff${TEXT}`, "utf16le")],
])("reads a model %s, with the last variable changing fastest", async (_form, text) => {
  expect(await marginalsOf(parseUai(text))).toEqual(MARGINALS);
});

it("reads a stream that is cut anywhere, or gzipped", async () => {
  expect(await marginalsOf(await readUai(inPieces(Buffer.from(TEXT), 1)))).toEqual(MARGINALS);
  expect(await marginalsOf(await readUai(new Blob([gzipSync(TEXT)])))).toEqual(MARGINALS);
});

it.each([
  ["", /ends before the word MARKOV/],
  ["p cnf 1 1\n1 0\n", /line 1: .*(CNF|formula)/],
  [TEXT.replace("2 3", "2 0"), /line 3: the domain size of variable 1/],
  [TEXT.replace("2 0 1", "2 0 2"), /line 6: a variable of factor 1 must be a whole number from 0 to 1/],
  [TEXT.replace("2 0 1", "2 1 1"), /line 6: variable 1 is twice/],
  [TEXT.replace("\n6", "\n5"), /line 11: factor 1 declares 5 entries/],
  [TEXT.replace("0.2 ", "-0.2 "), /line 13: .*negative/],
  [TEXT.replace("0.2 ", "nan "), /line 13: .*"nan"/],
  [TEXT.replace("0.2 ", "1e-400 "), /line 13: .*beyond double precision/],
  [TEXT.replace(" 0.7", ""), /ends before entry 6 of the 6 of factor 1/],
  ["MARKOV 99999999999", /past the limit/],
])("names the fault of %j", (text, message) => expect(() => parseUai(text)).toThrow(message));

it("refuses numbers after the last table, unless it is relaxed", () => {
  expect(() => parseUai(`${TEXT}1`)).toThrow(/follows the last table/);
  expect(parseUai(`${TEXT}1`, { relaxed: true }).variables).toBe(2);
});

it("gives a mutated file a model or a clear error", () => {
  const random = new Random(1);
  for (let trial = 0; trial < 2000; trial++) {
    const bytes = Buffer.from(TEXT);
    bytes[random.below(bytes.length)] = "0129 .-e\n#x".charCodeAt(random.below(11));
    try {
      expect(parseUai(bytes).variables).toBeLessThan(1000);
    } catch (error) {
      expect(error).toBeInstanceOf(CavityError);
    }
  }
});

it.each([
  ["", [-1, -1]],
  ["0", [-1, -1]],
  ["1\n0", [-1, -1]],
  ["1 1 2", [-1, 2]],
  ["1\n1 1 2", [-1, 2]],
  ["2 1 2 0 0", [0, 2]],
])("reads the evidence %j", (text, values) =>
  expect([...parseEvidence(text, parseUai(TEXT))]).toEqual(values),
);

it.each([
  ["1 2 0", /no variable 2/],
  ["1 1 3", /no value 3/],
  ["2 0 0 0 1", /both 0 and 1/],
  ["2 0 0", /need 4 numbers/],
  ["3\n1 0 0\n1 0 1\n1 1 1", /3 samples/],
  [TEXT, /a model, not evidence/],
])("names the fault of the evidence %j", (text, message) =>
  expect(() => parseEvidence(text, parseUai(TEXT))).toThrow(message),
);
