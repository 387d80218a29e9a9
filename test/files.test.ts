import fc from "fast-check";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { describe, expect, it } from "vitest";
import { readFile } from "../src/formats/files/read-file.js";
import { CnfReader } from "../src/formats/cnf-reader.js";
import { GraphReader } from "../src/formats/graph/graph-reader.js";
import { XcspReader } from "../src/formats/xcsp/xcsp-reader.js";
import { CavityError } from "../src/index.js";
import { cavity, ROOT } from "./support/cli.js";
import { seeded } from "./support/formulas.js";

const fixture = (name) => readFileSync(join(ROOT, "test/fixtures", name));

async function* inPieces(bytes, size) {
  for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
}

const utf32 = (text, write) => {
  const bytes = Buffer.alloc(4 * text.length);
  for (let index = 0; index < text.length; index++) bytes[write](text.charCodeAt(index), 4 * index);
  return bytes;
};

const FORMS = {
  "UTF-8 with a mark": (text) => Buffer.from(`\uFEFF${text}`),
  "UTF-16LE with a mark": (text) => Buffer.from(`\uFEFF${text}`, "utf16le"),
  "UTF-16BE with a mark": (text) => Buffer.from(`\uFEFF${text}`, "utf16le").swap16(),
  "UTF-16LE without one": (text) => Buffer.from(text, "utf16le"),
  "UTF-32LE": (text) => utf32(`\uFEFF${text}`, "writeUInt32LE"),
  "UTF-32BE": (text) => utf32(text, "writeUInt32BE"),
  CRLF: (text) => Buffer.from(text.replaceAll("\n", "\r\n")),
  CR: (text) => Buffer.from(text.replaceAll("\n", "\r")),
  "no last line break": (text) => Buffer.from(text.trimEnd()),
  "no-break spaces": (text) => Buffer.from(text.replace(/(\d) /g, "$1\u00A0")),
  "gzip in two members": (text) => Buffer.concat([gzipSync(text.slice(0, 20)), gzipSync(text.slice(20))]),
  "gzipped UTF-16": (text) => gzipSync(Buffer.from(`\uFEFF${text}`, "utf16le")),
};

describe.each([
  ["formula.cnf", CnfReader, ["solve"], /^v 1 2 -3 0$/m],
  ["graph.col", GraphReader, ["color", "--colors", "2"], /^v 3 [12]$/m],
  ["problem.xml", XcspReader, ["csp"], /<values> 1 2 3 </],
])("%s", (name, Reader, command, answer) => {
  const read = (bytes, size = 1 << 16) => readFile(inPieces(bytes, size), new Reader({}), {});
  const text = fixture(name).toString();
  const packed = {
    gzip: gzipSync(text),
    bzip2: fixture(`${name}.bz2`),
    xz: fixture(`${name}.xz`),
    lzma: fixture(`${name}.lzma`),
  };

  it.each([
    ...Object.entries(FORMS).map(([form, encode]) => [form, encode(text)]),
    ...Object.entries(packed),
  ])("reads the same as %s", async (_form, bytes) => {
    const expected = await read(fixture(name));
    for (const size of [1, 3, 1 << 16]) expect(await read(bytes, size)).toEqual(expected);
  });

  it.each(Object.entries(packed))("is refused wherever its %s is cut short", async (_format, bytes) => {
    for (let length = 1; length < bytes.length; length++)
      await expect(read(bytes.subarray(0, length))).rejects.toMatchObject({ code: "input" });
  });

  it("is solved from compressed standard input", async () => {
    expect(await cavity(command, { input: packed.xz })).toMatchObject({
      code: 10,
      stdout: expect.stringMatching(answer),
    });
  });

  it("mutated, gives a result or a typed error with a line", async () => {
    const insert = fc.oneof(
      fc.constantFrom(
        "",
        "0",
        "-",
        " ",
        "\n",
        "99999999999",
        "%",
        "p",
        "<",
        "]",
        "..",
        "*",
        "\0",
        "é",
        "</group>",
      ),
      fc.string({ maxLength: 3 }),
    );
    const edits = fc.array(fc.tuple(fc.integer({ min: 4, max: text.length }), fc.nat(4), insert), {
      minLength: 1,
      maxLength: 3,
    });
    const outcomes = new Set();
    const property = fc.asyncProperty(edits, async (list) => {
      const mutated = list.reduce(
        (result, [at, removed, added]) => result.slice(0, at) + added + result.slice(at + removed),
        text,
      );
      const error = await read(Buffer.from(mutated), 7).then(
        () => undefined,
        (thrown) => thrown,
      );
      outcomes.add(error === undefined);
      if (error)
        expect(
          [error instanceof CavityError, error.line >= 1, error.message.includes("\n")],
          error.stack,
        ).toEqual([true, true, false]);
    });
    await fc.assert(property, seeded(1500));
    expect(outcomes.size).toBe(2);
  });
});
