// Writes a problem as XCSP3, with every constraint as a table.
import { CavityError, quote } from "../../base/errors.js";
import { ANY, checkIsCsp } from "../../problem/csp/csp.js";
import type { Csp } from "../../problem/csp/csp.js";
import { TextWriter } from "../text-writer.js";
import { Domain } from "./domain.js";
import { writtenValue } from "./named-values.js";
import type { XcspInstance } from "./xcsp-reader.js";

/** A plain problem's variables are x[0], x[1] and so on, with their values from 0. */
function asInstance(csp: Csp | XcspInstance): Pick<XcspInstance, "names" | "intervals" | "symbols"> {
  if ("names" in csp) return csp;
  return {
    names: csp.domains.map((_, variable) => `x[${variable}]`),
    intervals: csp.domains.map((size) => [[0, size - 1]]),
  };
}

/** The variables by the name of their <var> or <array>, in their order. */
function declarationsOf(names: readonly string[]): Map<string, number[]> {
  const declared = new Map<string, number[]>();
  for (const [variable, name] of names.entries()) {
    const id = /^([\w.-]+)(\[\d+\])*$/.exec(name)?.[1];
    if (id === undefined) throw new CavityError("input", `${quote(name)} is no name of a variable in XCSP3`);
    if (!declared.get(id)?.push(variable)) declared.set(id, [variable]);
  }
  return declared;
}

function* linesOf(csp: Csp): Generator<string> {
  const instance = asInstance(csp);
  const { names, intervals, symbols } = instance;
  const domains = intervals.map((own) => new Domain(own));
  const valueOf = (variable: number, place: number): string | number =>
    place === ANY ? "*" : writtenValue(instance, variable, domains[variable].valueAt(place));
  const domainOf = (variable: number): string =>
    symbols?.isSymbolic[variable]
      ? Array.from({ length: csp.domains[variable] }, (_, place) => valueOf(variable, place)).join(" ")
      : intervals[variable].map(([low, high]) => (low === high ? low : `${low}..${high}`)).join(" ");
  yield '<instance format="XCSP3" type="CSP">\n  <variables>\n';
  for (const [id, members] of declarationsOf(names)) {
    const opening = `id="${id}"${symbols?.isSymbolic[members[0]] ? ' type="symbolic"' : ""}`;
    if (names[members[0]] === id) {
      yield `    <var ${opening}> ${domainOf(members[0])} </var>\n`;
      continue;
    }
    const indices = members.map((variable) =>
      Array.from(names[variable].matchAll(/\[(\d+)/g), ([, index]) => Number(index)),
    );
    const sizes = indices[0].map((_, axis) =>
      indices.reduce((size, cell) => Math.max(size, cell[axis] + 1), 0),
    );
    yield `    <array ${opening} size="[${sizes.join("][")}]">\n`;
    for (const variable of members)
      yield `      <domain for="${names[variable]}"> ${domainOf(variable)} </domain>\n`;
    yield "    </array>\n";
  }
  yield "  </variables>\n  <constraints>\n";
  for (const { scope, table } of csp.constraints) {
    const tag = table.allowed ? "supports" : "conflicts";
    yield `    <extension>\n      <list> ${scope.map((variable) => names[variable]).join(" ")} </list>\n      <${tag}> `;
    for (let at = 0; at < table.tuples.length; at += scope.length) {
      const values = scope.map((variable, position) => valueOf(variable, table.tuples[at + position]));
      yield scope.length > 1
        ? `(${values.join()})`
        : `${values[0] === "*" ? domainOf(scope[0]) : values[0]} `;
    }
    yield ` </${tag}>\n    </extension>\n`;
  }
  yield "  </constraints>\n</instance>\n";
}

/** A problem from `createCsp` or `parseXcsp` as XCSP3, in chunks. Every constraint is written as a table. */
export function* formatXcsp(csp: Csp): Generator<Uint8Array<ArrayBuffer>> {
  checkIsCsp(csp);
  const writer = new TextWriter();
  for (const text of linesOf(csp)) {
    writer.text(text);
    if (writer.full) yield writer.take();
  }
  yield writer.take();
}
