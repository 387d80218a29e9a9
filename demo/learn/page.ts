import { createEngine, parseCnf } from "cavity-sat";
import type { EdgeMessage, Formula, SteppingEngine, VariableWeights } from "cavity-sat";
import { byId, clearProblems, fillTable, html, showProblem } from "../dom.js";
import { enumerate } from "./enumerate.js";
import { EXAMPLES } from "./examples.js";
import { drawGraph } from "./graph.js";

type Algorithm = "wp" | "bp" | "sp";
const MOST = { variables: 12, clauses: 16 };
const TOLERANCE = 1e-6;

interface Lesson {
  readonly formula: Formula;
  readonly algorithm: Algorithm;
  readonly engine: SteppingEngine;
  sweeps: number;
}

function showWeights(
  { algorithm }: Lesson,
  weights: VariableWeights[],
  exact: ReturnType<typeof enumerate>,
): void {
  const columns = { wp: ["local field"], bp: ["BP's P(true)"], sp: ["true", "false", "free"] }[algorithm];
  const rows = weights.map((row, index) => [
    `x${row.variable}`,
    ...(algorithm === "wp"
      ? [String(row.field)]
      : [row.true, row.false, row.free].slice(0, columns.length).map((weight) => weight.toFixed(3))),
    exact.models > 0 ? (exact.trueIn[index] / exact.models).toFixed(3) : "–",
  ]);
  fillTable(byId("weights"), ["variable", ...columns, "exact P(true)"], rows);
}

async function estimate({ algorithm, engine }: Lesson, edges: EdgeMessage[]): Promise<string> {
  if (algorithm !== "wp")
    return `${algorithm === "bp" ? "Models by BP" : "Clusters by SP"}: ${Math.exp(await engine.complexity()).toFixed(3)}.`;
  const warned = edges.filter(({ message }) => message === 1).map(({ literal }) => literal);
  const torn = warned.find((literal) => warned.includes(-literal));
  return torn ? `Contradiction: x${Math.abs(torn)} is warned both ways.` : "No variable is warned both ways.";
}

export function setUpLearn(): void {
  const [text, examples] = [byId<HTMLTextAreaElement>("clauses"), byId<HTMLSelectElement>("examples")];
  const radios = [...byId("algorithms").querySelectorAll("input")];
  let lesson: Lesson | undefined;
  let queue = Promise.resolve();

  /** Changes take effect one after another, and each is followed by a drawing. */
  function act(change: () => Promise<string>): void {
    queue = queue
      .then(async () => {
        clearProblems(text.parentElement ?? text);
        const status = await change();
        if (lesson) await draw(lesson, status);
      })
      .catch((error: unknown) => showProblem(text, error instanceof Error ? error.message : String(error)));
  }

  async function draw(shown: Lesson, status: string): Promise<void> {
    const { formula, engine, algorithm } = shown;
    const [edges, fixed, weights] = await Promise.all([engine.messages(), engine.fixed(), engine.weights()]);
    const exact = enumerate(formula, fixed);
    drawGraph({ formula, edges, fixed, digits: algorithm === "wp" ? 0 : 3 }, (variable) =>
      act(() => cycle(variable)),
    );
    showWeights(shown, weights, exact);
    byId("count").textContent = `${await estimate(shown, edges)} Models by enumeration: ${exact.models}.`;
    byId("learn-status").textContent = status;
  }

  async function restart(): Promise<string> {
    const formula = parseCnf(text.value);
    if (formula.variables > MOST.variables || formula.clauses > MOST.clauses) {
      throw new Error(`this page draws up to ${MOST.variables} variables and ${MOST.clauses} clauses`);
    }
    const algorithm = (radios.find(({ checked }) => checked)?.value ?? "bp") as Algorithm;
    await lesson?.engine.dispose();
    lesson = {
      formula,
      algorithm,
      engine: await createEngine(formula, { algorithm, engine: "reference" }),
      sweeps: 0,
    };
    return "The messages start at random.";
  }

  async function sweep(count: number): Promise<string> {
    if (!lesson) return "";
    const { sweeps, maxChange } = await lesson.engine.sweep(count, { tolerance: TOLERANCE });
    lesson.sweeps += sweeps;
    return `Sweep ${lesson.sweeps}: ${maxChange < TOLERANCE ? "converged, no message moved" : `messages moved by up to ${maxChange.toPrecision(2)}`}.`;
  }

  async function cycle(variable: number): Promise<string> {
    const fixed = (await lesson?.engine.fixed()) ?? [];
    const next = fixed.includes(variable) ? "false" : fixed.includes(-variable) ? "free" : "true";
    await (next === "free"
      ? lesson?.engine.release([variable])
      : lesson?.engine.fix([next === "true" ? variable : -variable]));
    return `x${variable} is ${next}. Sweep to let the messages follow.`;
  }

  function loadExample(): void {
    const { clauses, algorithm, note } = EXAMPLES[examples.selectedIndex];
    text.value = clauses;
    byId("example-note").textContent = note;
    for (const radio of radios) radio.checked = radio.value === algorithm;
    act(restart);
  }

  examples.append(...EXAMPLES.map(({ name }) => html("option", {}, name)));
  examples.addEventListener("change", loadExample);
  text.addEventListener("input", () => (byId("example-note").textContent = ""));
  for (const control of [text, ...radios]) control.addEventListener("input", () => act(restart));
  byId("reset").addEventListener("click", () => act(restart));
  byId("sweep").addEventListener("click", () => act(() => sweep(1)));
  byId("converge").addEventListener("click", () => act(() => sweep(500)));
  loadExample();
}
