// The package's public types in full, as text that does not depend on which file declares them or on internal names.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import ts from "typescript";

const indent = (text) => text.replaceAll("\n", "\n  ");

/** The exports of the built package in `root`, and the means to describe their types. */
export function loadExports(root) {
  const entries = Object.entries(JSON.parse(readFileSync(join(root, "package.json"), "utf8")).exports);
  const program = ts.createProgram(
    entries.map(([, { types }]) => join(root, types)),
    { module: ts.ModuleKind.NodeNext, target: ts.ScriptTarget.ES2022, strict: true, types: [] },
  );
  const checker = program.getTypeChecker();
  const exported = entries.flatMap(([entry, { types }]) =>
    checker
      .getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(join(root, types))))
      .map((alias) => ({
        entry,
        name: alias.name,
        symbol: alias.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(alias) : alias,
      })),
  );
  const typeOf = (symbol) =>
    symbol.flags & ts.SymbolFlags.Function
      ? checker.getTypeOfSymbol(symbol)
      : checker.getDeclaredTypeOfSymbol(symbol);
  const names = new Map(exported.map(({ name, symbol }) => [typeOf(symbol), name]));
  const isOurs = (symbol) =>
    symbol?.declarations?.every((node) => !program.isSourceFileDefaultLibrary(node.getSourceFile()));

  function parametersOf(signature) {
    return signature.parameters.map((parameter) => {
      const optional = checker.isOptionalParameter(parameter.valueDeclaration) ? "?" : "";
      return `_${optional}: ${describe(checker.getTypeOfSymbol(parameter))}`;
    });
  }

  function membersOf(type) {
    const members = type.getProperties().map((member) => {
      const flags = member.valueDeclaration ? ts.getCombinedModifierFlags(member.valueDeclaration) : 0;
      const readonly = flags & ts.ModifierFlags.Readonly ? "readonly " : "";
      const optional = member.flags & ts.SymbolFlags.Optional ? "?" : "";
      return [
        member.name,
        `${readonly}${member.name}${optional}: ${describe(checker.getTypeOfSymbol(member))}`,
      ];
    });
    return `{${indent(members.sort().reduce((text, [, line]) => `${text}\n${line}`, ""))}\n}`;
  }

  function expand(type) {
    if (type.isUnion()) {
      const parts = type.types.map(describe).sort();
      const either = parts.includes("true") && parts.includes("false");
      return (either ? ["boolean", ...parts.filter((part) => !/^(true|false)$/.test(part))] : parts).join(
        " | ",
      );
    }
    const [call] = type.getCallSignatures();
    if (call) return `((${parametersOf(call).join(", ")}) => ${describe(call.getReturnType())})`;
    if (type.isIntersection() || (type.flags & ts.TypeFlags.Object && isOurs(type.symbol)))
      return membersOf(type);
    const parameters = type.objectFlags & ts.ObjectFlags.Reference ? checker.getTypeArguments(type) : [];
    if (parameters.length === 0 || !type.symbol) return checker.typeToString(type);
    return `${type.symbol.name}<${parameters.map(describe).join(", ")}>`;
  }

  const describe = (type) => names.get(type) ?? expand(type);
  return { checker, exported, names, typeOf, isOurs, parametersOf, describe, expand };
}

/** One entry for each export. */
export function describeExports({ checker, exported, typeOf, parametersOf, expand }) {
  return exported
    .map(({ entry, name, symbol }) => {
      const [construct] = checker.getTypeOfSymbol(symbol).getConstructSignatures();
      const constructor = construct ? `new (${parametersOf(construct).join(", ")}) => ` : "";
      return `cavity-sat${entry.slice(1)} ${name}: ${constructor}${expand(typeOf(symbol))}`;
    })
    .sort();
}
