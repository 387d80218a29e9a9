import type { VariableWeights } from "cavity-sat";
import { byId, onPress, svg } from "../dom.js";
import type { View } from "./lesson.js";
import { clauseName, figure, literalName, variableName } from "./notation.js";

const [WIDTH, MARGIN, RADIUS] = [460, 26, 21];
/** Horizontal positions: the right side of the clauses, the messages, and the centres of the variables. */
const X = { clauses: 166, messages: 200, bend: 284, variables: WIDTH - 34 };
/** Each edge has a row of its own, so that no number covers another. Few edges get more room. */
const ROW = { least: 17, most: 34, heightForAll: 300 };
const CLAUSE_GAP = 7;
/** A longer clause takes several lines, each this high. */
const CLAUSE_LINE = { literals: 3, height: 18 };

export interface GraphActions {
  readonly onVariable: (variable: number) => void;
  readonly onEdge: (place: number) => void;
}

function variableNode(row: VariableWeights, y: number, fixed: readonly number[]): SVGElement {
  const { variable } = row;
  const state = fixed.includes(variable) ? "true" : fixed.includes(-variable) ? "false" : "free";
  const bias = row.true - row.false;
  const circle = svg("circle", { cx: X.variables, cy: y, r: RADIUS });
  if (state === "free")
    circle.style.fill = `color-mix(in srgb, var(--leans-${bias > 0}) ${(100 * Math.abs(bias)).toFixed(1)}%, var(--paper))`;
  const label = `${variableName(variable)}, ${state === "free" ? `free, bias ${figure(bias)}` : `fixed ${state}`}`;
  return svg(
    "g",
    { id: `x${variable}`, class: `variable ${state}`, role: "button", tabindex: 0, "aria-label": label },
    circle,
    svg("text", { x: X.variables, y }, literalName(state === "false" ? -variable : variable)),
  );
}

/** Draws the clauses on the left and the variables on the right, with each edge as thick as its message. */
export function drawGraph(
  { edges, weights, fixed, violated, before }: View,
  { onVariable, onEdge }: GraphActions,
): void {
  const clauses = [...new Set(edges.map(({ clause }) => clause))];
  const row = Math.max(ROW.least, Math.min(ROW.most, ROW.heightForAll / edges.length));
  const filled = row * edges.length + CLAUSE_GAP * (clauses.length - 1);
  const height = Math.max(filled, 2.4 * RADIUS * weights.length);
  const edgeY = (place: number): number =>
    MARGIN + (height - filled) / 2 + row * (place + 0.5) + CLAUSE_GAP * clauses.indexOf(edges[place].clause);
  const variableY = (variable: number): number => MARGIN + (height * (variable - 0.5)) / weights.length;
  const nameOf = (clause: number): string =>
    clauseName(edges.flatMap((edge) => (edge.clause === clause ? [edge.literal] : [])));

  const boxes = clauses.map((clause) => {
    const top = edgeY(edges.findIndex((edge) => edge.clause === clause)) - row / 2;
    const size = row * edges.filter((edge) => edge.clause === clause).length;
    const words = nameOf(clause).split(/(?<=∨) /);
    const count = Math.ceil(words.length / CLAUSE_LINE.literals);
    const texts = Array.from({ length: count }, (_, line) =>
      svg(
        "text",
        { x: (8 + X.clauses) / 2, y: top + size / 2 + CLAUSE_LINE.height * (line - (count - 1) / 2) },
        words.slice(line * CLAUSE_LINE.literals, (line + 1) * CLAUSE_LINE.literals).join(" "),
      ),
    );
    return svg(
      "g",
      { class: violated.includes(clause) ? "clause violated" : "clause" },
      svg("rect", { x: 8, y: top, width: X.clauses - 8, height: size, rx: 3 }),
      ...texts,
    );
  });
  const lines = edges.map(({ clause, literal, message }, place) => {
    const [from, to, middle] = [edgeY(place), variableY(Math.abs(literal)), (X.bend + X.variables) / 2];
    const d = `M${X.clauses} ${from}H${X.bend}C${middle} ${from} ${middle - 20} ${to} ${X.variables - RADIUS} ${to}`;
    const label = `${nameOf(clause)} to ${variableName(literal)}: ${figure(message)}`;
    const edge = svg(
      "g",
      {
        id: `edge${place}`,
        class: literal < 0 ? "edge negated" : "edge",
        role: "img",
        tabindex: 0,
        "aria-label": label,
        "aria-describedby": "working",
      },
      svg("path", { d, class: "reach" }),
      svg("path", { d, "stroke-width": 0.8 + 3.5 * message }),
      svg("rect", { x: X.messages - 23, y: from - 8, width: 46, height: 16, rx: 8 }),
      svg("text", { x: X.messages, y: from, class: "message" }, figure(message)),
      before
        ? svg(
            "text",
            { x: X.messages + 27, y: from, class: "was" },
            `was ${figure(before.edges[place].message)}`,
          )
        : "",
    );
    for (const type of ["click", "focus"]) edge.addEventListener(type, () => onEdge(place));
    return edge;
  });
  const circles = weights.map((own) => {
    const node = variableNode(own, variableY(own.variable), fixed);
    onPress(node, () => onVariable(own.variable));
    return node;
  });
  const headings = (
    [
      ["clauses", (8 + X.clauses) / 2],
      ["messages", X.messages],
      ["variables", X.variables],
    ] as const
  ).map(([name, x]) => svg("text", { x, y: 13, class: "heading" }, name));

  const [graph, focused] = [byId<SVGSVGElement>("graph"), document.activeElement?.id];
  graph.setAttribute("viewBox", `0 0 ${WIDTH} ${height + MARGIN + 10}`);
  graph.replaceChildren(...headings, ...lines, ...boxes, ...circles);
  [...lines, ...circles].find(({ id }) => id === focused)?.focus();
}

/** Marks the edge that is explained, and those whose messages go into it. */
export function markEdges(shown: number, inputs: readonly number[]): void {
  document.querySelectorAll("#graph .edge").forEach((edge, place) => {
    edge.classList.toggle("shown", place === shown);
    edge.classList.toggle("input", inputs.includes(place));
  });
}
