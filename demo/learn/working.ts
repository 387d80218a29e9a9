import { byId, html } from "../dom.js";
import { workOut } from "./arithmetic.js";
import { markEdges } from "./graph.js";
import type { View } from "./lesson.js";
import { clauseName, figure, literalName, variableName } from "./notation.js";

const LETTERS =
  "U is the chance that no other clause with the same literal needs it, and S that none with the opposite literal does.";
const QUESTIONS = {
  wp: (literal: string) => `Is ${literal} pushed to fail?`,
  bp: (literal: string) => `The chance that ${literal} fails`,
  sp: (literal: string) => `The chance that ${literal} is forced to fail`,
};

/** Shows the arithmetic behind the number on one edge. */
export function showWorking(view: View, place: number): void {
  const { algorithm, edges, before } = view;
  if (place >= edges.length) return byId("working").replaceChildren();
  const { clause, literal, message } = edges[place];
  const { factors, value } = workOut(algorithm, before ?? view, place);
  const name = clauseName(edges.flatMap((edge) => (edge.clause === clause ? [edge.literal] : [])));
  const product = factors.length > 1 ? `${factors.map((factor) => figure(factor.value)).join(" × ")} = ` : "";
  const inputs = factors.flatMap((factor) => factor.inputs);
  const from = inputs.length > 0 ? " from the green messages" : "";
  markEdges(place, inputs);
  byId("working").replaceChildren(
    html(
      "h2",
      {},
      `${name} ${before ? "tells" : "will tell"} ${variableName(literal)}: ${figure(before ? message : value)}`,
    ),
    html(
      "p",
      {},
      before
        ? `The last sweep worked it out${from && `${from}, as they were before it`}.`
        : `It starts at ${figure(message)}, and the first sweep will work it out${from}.`,
    ),
    html(
      "dl",
      {},
      ...factors.flatMap((factor) => [
        html("dt", {}, QUESTIONS[algorithm](literalName(factor.literal))),
        ...factor.lines.map((line) => html("dd", {}, line)),
      ]),
      html(
        "dt",
        {},
        factors.length > 0
          ? `The clause needs ${literalName(literal)} if all its others fail`
          : `The clause has no other literal, so it needs ${literalName(literal)}`,
      ),
      html("dd", { id: "worked-out" }, product, html("b", {}, figure(value))),
    ),
    algorithm === "wp" || factors.length === 0 ? "" : html("small", {}, LETTERS),
  );
}
