import { byId, html } from "../dom.js";
import { weightLines, workOut } from "./arithmetic.js";
import { markEdges } from "./graph.js";
import type { View } from "./lesson.js";
import { clauseName, figure, fine, literalName, variableName } from "./notation.js";

/** Why the ratio of each algorithm is a chance. */
const REASONS = {
  wp: "",
  bp: "The literal may fail only if no other clause with that literal needs it, which has the chance U. It may hold only if no clause with the opposite literal needs that, which has the chance S. It must do one or the other, so failing has the share U / (U + S).",
  sp: "U is the chance that no other clause with this literal needs it, and S that none with the opposite literal does. So U(1 − S) is the chance that it is forced to fail, and S that it is not. The remaining case is a contradiction, and is left out.",
};
const LETTERS = "T is the chance that no clause needs it false, and F that none needs it true.";
const QUESTIONS = {
  wp: (literal: string) => `Is ${literal} pushed to fail?`,
  bp: (literal: string) => `The chance that ${literal} fails`,
  sp: (literal: string) => `The chance that ${literal} is forced to fail`,
};

function tableRowOf(view: View, variable: number): Node[] {
  const { algorithm } = view.rule;
  const lines = weightLines(algorithm, view, variable).map((line) => html("dd", {}, line));
  return [
    html(
      "dl",
      {},
      html("dt", {}, `All the messages to ${variableName(variable)} give its row in the table`),
      ...lines,
    ),
    html("small", {}, algorithm === "wp" ? "" : LETTERS),
  ];
}

/** Shows the arithmetic behind the number on one edge. */
export function showWorking(view: View, place: number): void {
  const { rule, edges, fixed, before } = view;
  const { algorithm, damping } = rule;
  const { clause, literal, message } = edges[place];
  const { factors, product, value } = workOut(rule, before ?? view, place);
  const name = clauseName(edges.flatMap((edge) => (edge.clause === clause ? [edge.literal] : [])));
  const old = (before ?? view).edges[place].message;
  const terms = factors.length > 1 ? `${factors.map((factor) => fine(factor.value)).join(" × ")} = ` : "";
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
        ? `The last sweep worked it out${from && `${from}, as they were before it: see “was” beside each`}.`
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
      html("dd", { id: "worked-out" }, terms, html("b", {}, fine(product))),
      ...(damping > 0
        ? [
            html("dt", {}, "Damping keeps half of the old message"),
            html("dd", {}, `(${fine(product)} + ${fine(old)}) / 2 = `, html("b", {}, fine(value))),
          ]
        : []),
    ),
    factors.length === 0 ? "" : html("small", {}, REASONS[algorithm]),
    ...(fixed.map(Math.abs).includes(Math.abs(literal)) ? [] : tableRowOf(view, Math.abs(literal))),
  );
}
