// What is released stays. These two files are written from the code (`npx vitest run public-api -u`), so that a
// change to an export, a signature or a flag shows in a diff.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import ts from "typescript";
import { expect, it } from "vitest";
import { flagOf } from "../src/cli/command.js";
import { COMMANDS } from "../src/cli/commands/index.js";
import { OPTIONS, rangeOf } from "../src/core/options.js";
import { ROOT } from "./support/cli.js";

function describeExports() {
  const entries = Object.entries(JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8")).exports);
  const program = ts.createProgram(
    entries.map(([, { types }]) => join(ROOT, types)),
    { module: ts.ModuleKind.NodeNext, strict: true, types: [] },
  );
  const checker = program.getTypeChecker();
  return entries.flatMap(([entry, { types }]) =>
    checker
      .getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(join(ROOT, types))))
      .map((alias) => {
        const symbol = alias.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(alias) : alias;
        const declared = checker.getDeclaredTypeOfSymbol(symbol);
        const members = (declared.isUnion() ? declared.types : [declared]).flatMap((type) =>
          type.isStringLiteral() ? [`"${type.value}"`] : type.getProperties().map(({ name }) => name),
        );
        const shape =
          symbol.flags & ts.SymbolFlags.Function
            ? checker.typeToString(
                checker.getTypeOfSymbol(symbol),
                undefined,
                ts.TypeFormatFlags.NoTruncation,
              )
            : [...new Set(members)].sort().join(" ");
        return `cavity-sat${entry.slice(1)} ${alias.name}: ${shape}`.trim();
      }),
  );
}

const flagsOf = (name) => `${OPTIONS[name].short ? `-${OPTIONS[name].short}, ` : ""}${flagOf(name)}`;

it("the exports and flags are those that were released", async () => {
  const flags = COMMANDS.flatMap(({ name, options }) =>
    options.map((option) => `cavity ${name} ${flagsOf(option)}: ${rangeOf(OPTIONS[option])}`),
  );
  await expect(`${[...describeExports().sort(), ...flags].join("\n")}\n`).toMatchFileSnapshot(
    "public-api.txt",
  );
});

it("the page of options is the table of options", async () => {
  const sections = COMMANDS.map(({ name, operands, summary, example, options }) => {
    const rows = options.map((option) => {
      const spec = OPTIONS[option];
      return `| \`${flagsOf(option)}\` | ${spec.kind === "switch" ? "" : spec.kind === "text" ? spec.value : rangeOf(spec)} | ${spec.default ?? ""} | ${spec.help} |`;
    });
    const sentence = `${summary[0].toUpperCase()}${summary.slice(1)}.`;
    return [
      `## ${`cavity ${name} ${operands}`.replace(/[<>]/g, "").trim()}\n`,
      `${sentence}\n`,
      `\`\`\`sh\n${example}\n\`\`\`\n`,
      "| Flag | Takes | Default | Meaning |\n| --- | --- | --- | --- |",
      ...rows,
    ].join("\n");
  });
  const head =
    "# Commands and options\n\nThis page is generated from the table that also feeds `--help` and the library's checks.";
  await expect(`${[head, ...sections].join("\n\n")}\n`).toMatchFileSnapshot("../docs/options.md");
});
