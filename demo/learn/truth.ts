// What the messages say, beside what trying every assignment says.
import { counted } from "#wording";
import { byId, fillTable, html, svg } from "../dom.js";
import type { View } from "./lesson.js";
import { figure, variableName } from "./notation.js";
import { holds, oneFlipApart, stateIn } from "./solutions.js";

const STATES = ["true", "false", "free"] as const;
const MOST_DRAWN = { clusters: 8, solutions: 16 };
/** In pixels: a digit of a solution, the room around them, and a row. */
const SIZES = { digit: 8.5, padding: 12, gap: 18, row: 30 };

function fillWeights({ rule: { algorithm }, weights, clustersLeft: clusters }: View): void {
  const solutions = clusters.flat();
  const share = (count: number, all: number): string => (all > 0 ? figure(count / all) : "–");
  const header = {
    wp: ["warnings for true minus for false", "truly forced to"],
    bp: ["belief that it is true", "exact share of solutions"],
    sp: [...STATES, "exact shares of clusters"],
  };
  const rows = weights.map((row) => {
    const { variable } = row;
    const inClusters = (state: string): string =>
      clusters.length > 0
        ? `${clusters.filter((cluster) => stateIn(cluster, variable) === state).length}/${clusters.length}`
        : "–";
    const cells = {
      wp: [
        String(row.field).replace("-", "−"),
        solutions.length > 0 ? stateIn(solutions, variable).replace("free", "neither") : "–",
      ],
      bp: [
        figure(row.true),
        share(solutions.filter((bits) => holds(bits, variable)).length, solutions.length),
      ],
      sp: [...STATES.map((state) => figure(row[state])), STATES.map(inClusters).join(", ")],
    };
    return [variableName(variable), ...cells[algorithm]];
  });
  fillTable(byId("weights"), ["", ...header[algorithm]], rows);
}

/**
 * Draws one cluster. Its solutions stand in columns by their distance from the first, and a line joins two solutions
 * that are one flip apart.
 */
function drawCluster(cluster: number[], variables: number[], isLeft: boolean): HTMLElement {
  const pattern = variables
    .map((variable) => ({ true: "1", false: "0", free: "∗" })[stateIn(cluster, variable)])
    .join("");
  const figureOf = (content: Node): HTMLElement =>
    html("figure", { class: isLeft ? "cluster" : "cluster gone" }, content, html("figcaption", {}, pattern));
  if (cluster.length > MOST_DRAWN.solutions)
    return figureOf(html("p", {}, counted(cluster.length, "solution")));

  const width = SIZES.digit * variables.length + SIZES.padding;
  const distances = cluster.map(
    (bits) => variables.filter((variable) => holds(bits ^ cluster[0], variable)).length,
  );
  const heightOf = (distance: number, end = cluster.length): number =>
    distances.slice(0, end).filter((own) => own === distance).length;
  const tallest = Math.max(...distances.map((distance) => heightOf(distance)));
  const spots = distances.map((distance, index) => ({
    x: (distance + 0.5) * (width + SIZES.gap),
    y: SIZES.row * (heightOf(distance, index) + (tallest - heightOf(distance) + 1) / 2),
  }));
  const lines = cluster.flatMap((a, first) =>
    cluster.flatMap((b, second) =>
      oneFlipApart(a, b) && distances[first] < distances[second]
        ? [
            svg("line", {
              x1: spots[first].x + width / 2,
              y1: spots[first].y,
              x2: spots[second].x - width / 2,
              y2: spots[second].y,
            }),
          ]
        : [],
    ),
  );
  const nodes = cluster.map((bits, index) =>
    svg(
      "g",
      { class: "solution" },
      svg("rect", { x: spots[index].x - width / 2, y: spots[index].y - 11, width, height: 22, rx: 11 }),
      svg("text", spots[index], variables.map((variable) => Number(holds(bits, variable))).join("")),
    ),
  );
  const size = [(Math.max(...distances) + 1) * (width + SIZES.gap), tallest * SIZES.row];
  return figureOf(svg("svg", { width: size[0], viewBox: `0 0 ${size.join(" ")}` }, ...lines, ...nodes));
}

/**
 * Draws the clusters of the solutions that are left. The clusters of the whole formula that have lost all their
 * solutions follow, faded.
 */
export function showTruth(view: View): void {
  const { clusters, clustersLeft, fixed, weights, estimate, torn } = view;
  fillWeights(view);
  const variables = weights.map(({ variable }) => variable);
  const isLeft = (bits: number): boolean => fixed.every((literal) => holds(bits, literal));
  const all = [...clustersLeft, ...clusters.filter((cluster) => !cluster.some(isLeft))];
  byId("clusters").replaceChildren(
    ...all
      .slice(0, MOST_DRAWN.clusters)
      .map((cluster) => drawCluster(cluster, variables, isLeft(cluster[0]))),
    all.length > MOST_DRAWN.clusters ? `and ${all.length - MOST_DRAWN.clusters} more` : "",
  );
  byId("count").textContent = [
    `${counted(clustersLeft.flat().length, "solution")} in ${counted(clustersLeft.length, "cluster")}${fixed.length > 0 ? " left" : ""}.`,
    estimate !== undefined && `The beliefs estimate ${figure(estimate)}.`,
    torn && `The messages contradict each other: they need ${variableName(torn)} both ways.`,
  ]
    .filter(Boolean)
    .join(" ");
}
