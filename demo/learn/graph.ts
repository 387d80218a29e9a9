import type { EdgeMessage, Formula } from "cavity-sat";
import { byId, svg } from "../dom.js";

const [HEIGHT, TOP, BOTTOM, RADIUS] = [320, 48, 276, 23];

export interface GraphState {
  readonly formula: Formula;
  readonly edges: readonly EdgeMessage[];
  readonly fixed: readonly number[];
  readonly digits: number;
}

/** Draws the variables in a row above the clauses, with each edge as thick as its message. */
export function drawGraph(
  { formula, edges, fixed, digits }: GraphState,
  onPick: (variable: number) => void,
): void {
  const graph = byId<SVGSVGElement>("graph");
  const width = Math.max(480, 96 * Math.max(formula.variables, formula.clauses));
  const variableX = (variable: number): number => (width * (variable - 0.5)) / formula.variables;
  // Clauses stand in the order of their variables' centres, which uncrosses most edges.
  const numbers = Array.from({ length: formula.clauses }, (_, index) => index + 1);
  const centre = (clause: number): number => {
    const own = edges.filter((edge) => edge.clause === clause);
    return own.reduce((sum, { literal }) => sum + Math.abs(literal) / own.length, 0);
  };
  const order = numbers.toSorted((a, b) => centre(a) - centre(b));
  const clauseX = (clause: number): number => (width * (order.indexOf(clause) + 0.5)) / formula.clauses;

  const lines: Node[] = [];
  const labels: Node[] = [];
  const taken: [number, number][] = [];
  for (const { clause, literal, message } of edges) {
    const [x1, x2] = [clauseX(clause), variableX(Math.abs(literal))];
    lines.push(
      svg("line", {
        x1,
        y1: BOTTOM,
        x2,
        y2: TOP,
        "stroke-width": 1 + 3 * message,
        class: literal < 0 ? "negated" : "",
      }),
    );
    const spots = [0.62, 0.36, 0.75, 0.49, 0.24].map((along): [number, number] => [
      x1 + along * (x2 - x1),
      BOTTOM + along * (TOP - BOTTOM),
    ]);
    // A label goes where it is furthest from the other edges and from the labels so far.
    const clearance = ([a, b]: [number, number]): number => {
      const along = (b - BOTTOM) / (TOP - BOTTOM);
      const crossings = edges
        .filter((other) => other.clause !== clause || other.literal !== literal)
        .map((other) =>
          Math.abs(a - (1 - along) * clauseX(other.clause) - along * variableX(Math.abs(other.literal))),
        );
      return Math.min(
        40,
        ...crossings,
        ...taken.map(([c, d]) => Math.max(Math.abs(a - c) - 30, 2 * Math.abs(b - d) - 25)),
      );
    };
    const [x, y] = spots.reduce((best, spot) => (clearance(spot) > clearance(best) ? spot : best));
    taken.push([x, y]);
    labels.push(svg("text", { x, y, class: "message" }, message.toFixed(digits)));
  }
  const squares = numbers.flatMap((clause) => [
    svg("rect", { x: clauseX(clause) - 20, y: BOTTOM - 20, width: 40, height: 40 }),
    svg("text", { x: clauseX(clause), y: BOTTOM }, String.fromCharCode(96 + clause)),
  ]);
  const circles = Array.from({ length: formula.variables }, (_, index) => {
    const [variable, x] = [index + 1, variableX(index + 1)];
    const state = fixed.includes(variable) ? "true" : fixed.includes(-variable) ? "false" : "free";
    const attributes = {
      id: `x${variable}`,
      class: state,
      role: "button",
      tabindex: 0,
      "aria-label": `x${variable}, ${state}`,
    };
    const label = `${state === "false" ? "¬" : ""}x${variable}`;
    const node = svg(
      "g",
      attributes,
      svg("circle", { cx: x, cy: TOP, r: RADIUS }),
      svg("text", { x, y: TOP }, label),
    );
    node.addEventListener("click", () => onPick(variable));
    node.addEventListener("keydown", (event) => {
      if (event.key !== "Enter" && event.key !== " ") return;
      event.preventDefault();
      onPick(variable);
    });
    return node;
  });

  const focused = document.activeElement?.id;
  graph.setAttribute("viewBox", `0 0 ${width} ${HEIGHT}`);
  graph.style.minWidth = `${0.6 * width}px`;
  graph.replaceChildren(...lines, ...labels, ...squares, ...circles);
  circles.find(({ id }) => id === focused)?.focus();
}
