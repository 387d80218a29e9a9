// The library's reference, from its type declarations and their comments.
import ts from "typescript";
import { OPTIONS, rangeOf } from "../../src/base/options.js";

/** A field that this many types have is described once, at the end. */
const SHARED_FROM = 4;
const HEAD = `# Library reference

This page is generated from the type declarations. [Library](library.md) is the guide, and says [what counts from 0 and what from 1](library.md#numbering). A field with \`?\` may be absent.`;

const oneLine = (text) => text.replace(/\s+/g, " ").trim();
const code = (text) => `\`${text.replaceAll("|", "\\|")}\``;
const table = (rows) => ["| Field | Type | Meaning |", "| --- | --- | --- |", ...rows].join("\n");

export function referenceOf({ checker, exported, names, typeOf, isOurs, describe, expand }) {
  const commentOf = (symbol) => ts.displayPartsToString(symbol.getDocumentationComment(checker));
  const brief = (text) =>
    oneLine(text.replace(/(?<![{\s])\n(?!\s*})/g, ";").replaceAll("readonly ", "")).replace(
      / \| undefined|undefined \| |<ArrayBuffer( \| SharedArrayBuffer)?>|, (any|void), any/g,
      "",
    );
  const isRecord = (type) =>
    type.isUnionOrIntersection()
      ? type.types.every(isRecord)
      : Boolean(
          type.flags & ts.TypeFlags.Object && isOurs(type.symbol) && type.getCallSignatures().length === 0,
        ) || Boolean(type.objectFlags & ts.ObjectFlags.Mapped);

  function signatureOf(signature) {
    const parameters = signature.parameters.map(
      (own) =>
        `${own.name.replace(/^__\d+$/, "definition")}${checker.isOptionalParameter(own.valueDeclaration) ? "?" : ""}: ${brief(describe(checker.getTypeOfSymbol(own)))}`,
    );
    return `(${parameters.join(", ")}) => ${brief(describe(signature.getReturnType()))}`;
  }

  /** One row for each field, and for those of any record within that has no name of its own. */
  function rowsOf(type, isOptions, prefix = "") {
    const variants = type.isUnion() ? type.types : [type];
    const fields = new Set(variants.flatMap((variant) => variant.getProperties().map(({ name }) => name)));
    return [...fields].flatMap((name) => {
      const members = variants.flatMap((variant) => variant.getProperty(name) ?? []);
      const types = members.map((member) => checker.getNonNullableType(checker.getTypeOfSymbol(member)));
      const optional =
        members.length < variants.length ||
        describe(checker.getTypeOfSymbol(members[0])).split(" | ").includes("undefined");
      const nested = !names.has(types[0]) && isRecord(types[0]);
      const [call] = types[0].getCallSignatures();
      const kind = nested
        ? "object"
        : call
          ? signatureOf(call)
          : [...new Set(types.map((own) => brief(describe(own))))].join(" | ");
      const nullable = describe(checker.getTypeOfSymbol(members[0])).split(" | ").includes("null");
      const option = isOptions && OPTIONS[name];
      const fromTable =
        option &&
        `${option.help[0].toUpperCase()}${option.help.slice(1)}.${"min" in option ? ` It is ${rangeOf(option)}.` : ""}${"default" in option ? ` The default is ${option.default}.` : ""}`;
      const meaning = oneLine(commentOf(members[0]) || fromTable || "")
        .replaceAll("|", "\\|")
        .replace(/--(\w+)/g, "`$1`");
      const row = {
        isOptions,
        name: prefix + name,
        text: `| ${code(prefix + name + (optional ? "?" : ""))} | ${code(nullable ? `${kind} | null` : kind)} | ${meaning} |`,
      };
      return [row, ...(nested ? rowsOf(types[0], false, `${prefix}${name}.`) : [])];
    });
  }

  const entries = exported.map(({ entry, name, symbol }) => {
    const type = typeOf(symbol);
    const isFunction = Boolean(symbol.flags & ts.SymbolFlags.Function);
    return {
      entry,
      name,
      symbol,
      type,
      isFunction,
      rows: isRecord(type) ? rowsOf(type, name.endsWith("Options")) : [],
    };
  });
  const all = entries.flatMap(({ rows }) => rows);
  const isShared = ({ text, isOptions }) =>
    all.filter((other) => other.text === text && other.isOptions === isOptions).length >= SHARED_FROM;

  function sectionOf({ name, symbol, type, isFunction, rows }) {
    const [own, shared] = [
      rows.filter((row) => !isShared(row)),
      rows.filter((row) => isShared(row) && !row.name.includes(".")),
    ];
    return [
      `### ${name}`,
      rows.length === 0 &&
        `\`${isFunction ? name + signatureOf(type.getCallSignatures()[0]) : brief(expand(type))}\``,
      commentOf(symbol),
      own.length > 0 && table(own.map(({ text }) => text)),
      shared.length > 0 &&
        `It has the ${name.endsWith("Options") ? "[shared options](#shared-options)" : "[shared fields](#shared-fields)"} ${shared.map((row) => code(row.name)).join(", ")}.`,
    ];
  }

  const parts = [...new Set(entries.map(({ entry }) => entry))].flatMap((entry) => [
    `## cavity-sat${entry.slice(1)}`,
    ...entries
      .filter((own) => own.entry === entry)
      .sort((a, b) => b.isFunction - a.isFunction || a.name.localeCompare(b.name, "en"))
      .flatMap(sectionOf),
  ]);
  const shared = (options) =>
    table([
      ...new Set(all.filter((row) => row.isOptions === options && isShared(row)).map(({ text }) => text)),
    ]);
  return `${[HEAD, ...parts, "## Shared options", shared(true), "## Shared fields", shared(false)].filter(Boolean).join("\n\n")}\n`;
}
