// An XCSP3 file names its variables and lists their values. The solver numbers both from 0.
import { quote } from "../../base/errors.js";
import { holds } from "../../problem/csp/csp.js";
import { Domain } from "./domain.js";
import type { Intervals } from "./domain.js";
import type { XcspInstance } from "./xcsp-reader.js";

/** Each variable's value as the file writes it, by the variable's name. */
export type NamedValues = Readonly<Record<string, number | string>>;

/** The most variables that a message lists. */
const MOST_SHOWN = 12;

/** Gives each variable's domain. Variables that share their intervals share the work. */
function domainsOf({ intervals }: XcspInstance): (variable: number) => Domain {
  const known = new Map<Intervals, Domain>();
  return (variable) => {
    const domain = known.get(intervals[variable]) ?? new Domain(intervals[variable]);
    known.set(intervals[variable], domain);
    return domain;
  };
}

/** One of a variable's `values` as the file writes it. */
export function writtenValue(
  { symbols }: Pick<XcspInstance, "symbols">,
  variable: number,
  value: number,
): number | string {
  return symbols?.isSymbolic[variable] ? symbols.names[value] : value;
}

/** Translates the solver's values, which are places in the domains, into the file's. */
export function namedValues(instance: XcspInstance, places: readonly number[]): NamedValues {
  const domainOf = domainsOf(instance);
  return Object.fromEntries(
    instance.names.map((name, variable) => [
      name,
      writtenValue(instance, variable, domainOf(variable).valueAt(places[variable])),
    ]),
  );
}

/** Says why the values are no solution, or returns undefined if they are one. */
export function instantiationFault(instance: XcspInstance, values: NamedValues): string | undefined {
  const { names, symbols, constraints } = instance;
  const domainOf = domainsOf(instance);
  const codes = new Map<unknown, number>(symbols?.names.map((symbol, code) => [symbol, code]));
  const known = new Set(names);
  const unknown = Object.keys(values).find((name) => !known.has(name));
  if (unknown !== undefined) return `the problem has no variable ${quote(unknown)}`;
  const places: number[] = [];
  for (const [variable, name] of names.entries()) {
    if (!Object.hasOwn(values, name)) return `${name} has no value`;
    const written = values[name];
    const value = symbols?.isSymbolic[variable] ? codes.get(written) : written;
    const place = typeof value === "number" ? domainOf(variable).placeOf(value) : undefined;
    if (place === undefined)
      return `${typeof written === "string" ? quote(written) : written} is not in the domain of ${name}`;
    places.push(place);
  }
  const scope = constraints.find((constraint) => !holds(constraint, places))?.scope;
  if (!scope) return undefined;
  const shown = scope
    .slice(0, MOST_SHOWN)
    .map((variable) => `${names[variable]} = ${values[names[variable]]}`);
  return `a constraint is violated: ${shown.join(", ")}${scope.length > MOST_SHOWN ? ", …" : ""}`;
}
