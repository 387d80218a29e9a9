import { fromAddress, toAddress } from "../address.js";
import { byId, clearProblems, showProblem } from "../dom.js";
import { withoutFlags } from "../solve/words.js";
import { EXAMPLES } from "./examples.js";
import { drawGraph } from "./graph.js";
import { Lesson } from "./lesson.js";
import type { Algorithm } from "./notation.js";
import { showTruth } from "./truth.js";
import { showWorking } from "./working.js";

const DEFAULTS = { algorithm: "wp", example: "forced" };
/** The example that the user has written. */
const OWN = "own";

export function setUpLearn(): void {
  const [text, examples] = [byId<HTMLTextAreaElement>("clauses"), byId<HTMLSelectElement>("examples")];
  const radios = [...byId("algorithms").querySelectorAll("input")];
  const chosen = (): Algorithm =>
    (radios.find(({ checked }) => checked)?.value ?? DEFAULTS.algorithm) as Algorithm;
  let ownClauses = fromAddress("clauses") ?? "1 -2 0\n2 3 0\n";
  let lesson: Lesson | undefined;
  /** The last clauses that had no fault. They stay in view while the user types. */
  let drawable = "1 0";
  let explained = 0;
  let queue = Promise.resolve();

  /** Changes take effect one after another, and each is followed by a drawing. */
  function act(change: (current: Lesson | undefined) => Promise<string> | undefined): void {
    queue = queue
      .then(async () => {
        const status = await change(lesson);
        if (!lesson || !status) return;
        const view = await lesson.view();
        drawGraph(view, {
          onVariable: (variable) => act((current) => current?.cycle(variable)),
          onEdge: (place) => showWorking(view, (explained = place)),
        });
        showWorking(view, explained < view.edges.length ? explained : 0);
        showTruth(view);
        byId("learn-status").textContent = status;
      })
      .catch(complain);
  }

  function complain(error: unknown): void {
    showProblem(text, withoutFlags(error instanceof Error ? error.message : String(error)));
  }

  function restart(): void {
    const [algorithm, example, clauses] = [chosen(), examples.value, text.value];
    for (const step of document.querySelectorAll<HTMLElement>("[data-step]"))
      step.hidden = step.dataset.step !== algorithm;
    byId("example-note").textContent = EXAMPLES.get(example)?.note ?? "";
    act(async (current) => {
      clearProblems(text.parentElement ?? text);
      try {
        lesson = await Lesson.of(clauses, algorithm);
        drawable = clauses;
      } catch (error) {
        complain(error);
        lesson = await Lesson.of(drawable, algorithm);
      }
      await current?.dispose();
      return `Every message starts at ${algorithm === "wp" ? "0" : "½"}. A sweep works each of them out again, from the others.`;
    });
  }

  function publish(): void {
    toAddress({
      algorithm: chosen(),
      example: examples.value,
      clauses: examples.value === OWN ? ownClauses : undefined,
    });
    restart();
  }

  function choose(example: string): void {
    examples.value = example;
    text.value = EXAMPLES.get(example)?.clauses ?? ownClauses;
    if (example === OWN) text.closest("details")?.setAttribute("open", "");
  }

  examples.append(
    ...[...EXAMPLES].map(([key, { name }]) => new Option(name, key)),
    new Option("Your own", OWN),
  );
  const asked = fromAddress("example") ?? "";
  choose(EXAMPLES.has(asked) || asked === OWN ? asked : DEFAULTS.example);
  (radios.find(({ value }) => value === fromAddress("algorithm")) ?? radios[0]).checked = true;

  for (const radio of radios) radio.addEventListener("change", publish);
  examples.addEventListener("change", () => {
    choose(examples.value);
    publish();
  });
  for (const button of document.querySelectorAll<HTMLElement>("[data-example]"))
    button.addEventListener("click", () => {
      choose(button.dataset.example ?? DEFAULTS.example);
      publish();
    });
  text.addEventListener("input", () => {
    [examples.value, ownClauses] = [OWN, text.value];
    publish();
  });
  byId("reset").addEventListener("click", restart);
  byId("sweep").addEventListener("click", () => act((current) => current?.sweep(1)));
  byId("settle").addEventListener("click", () => act((current) => current?.sweep()));
  byId("decimate").addEventListener("click", () => act((current) => current?.decimate()));
  restart();
}
