// Importing this file loads every solver and the XML parser. Code that needs one kind imports that kind's own file.
import type { GraphChoices } from "../formats/graph/options.js";
import type { KindName } from "../formats/kind-of-file.js";
import { coloringKind } from "./coloring/kind.js";
import { cspKind } from "./csp/kind.js";
import { maxSatKind } from "./maxsat/kind.js";
import type { ProblemKind } from "./problem-kind.js";
import { satKind } from "./sat/kind.js";

/** Every kind by its name. Graphs are coloured with at most `colors` colours, and keep the `fixed` ones. */
export function problemKinds(
  colors: number,
  choices?: GraphChoices,
  fixed?: ArrayLike<number>,
): Record<KindName, ProblemKind> {
  return { sat: satKind, maxsat: maxSatKind, coloring: coloringKind(colors, choices, fixed), csp: cspKind };
}
