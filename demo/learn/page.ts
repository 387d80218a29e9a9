import { choose, onAddress, setting } from "../address.js";
import { byId, say } from "../dom.js";
import type { Rule } from "./arithmetic.js";
import { parseClauses } from "./clauses.js";
import { EXAMPLES } from "./examples.js";
import { drawGraph } from "./graph.js";
import { Lesson } from "./lesson.js";
import { showTruth } from "./truth.js";
import { showWorking } from "./working.js";

const ALGORITHMS = ["wp", "bp", "sp"] as const;
const FIRST_EXAMPLE = "forced";
/** The name of the example that the user writes, and its first text. */
const [OWN, OWN_CLAUSES] = ["own", "1 -2\n2 3\n"];
const DAMPING = 0.5;

interface Chosen {
  readonly rule: Rule;
  readonly example: string;
  readonly text: string;
}

function chosenInAddress(): Chosen {
  const algorithm = ALGORITHMS.find((name) => name === setting("algorithm")) ?? ALGORITHMS[0];
  const example = [...EXAMPLES.keys(), OWN].find((name) => name === setting("example")) ?? FIRST_EXAMPLE;
  const damping = algorithm !== "wp" && setting("damped") === "on" ? DAMPING : 0;
  return {
    rule: { algorithm, damping },
    example,
    text: EXAMPLES.get(example)?.clauses ?? setting("clauses") ?? OWN_CLAUSES,
  };
}

/** Shows the lesson that the address describes. */
class LearnPage {
  private readonly text = byId<HTMLTextAreaElement>("clauses");
  private readonly examples = byId<HTMLSelectElement>("examples");
  private readonly damping = byId<HTMLInputElement>("damping");
  private readonly radios = [...byId("algorithms").querySelectorAll("input")];
  private lesson: Lesson | undefined;
  /** What the lesson was made from, as one text. */
  private shown: string | undefined;
  /** The edge whose arithmetic is shown. */
  private explained = 0;
  private queue = Promise.resolve();

  constructor() {
    const { text, examples, damping } = this;
    examples.append(
      ...[...EXAMPLES].map(([key, { name }]) => new Option(name, key)),
      new Option("Your own", OWN),
    );
    for (const radio of this.radios)
      radio.addEventListener("change", () => choose({ algorithm: radio.value }));
    examples.addEventListener("change", () => choose({ example: examples.value }));
    damping.addEventListener("change", () => choose({ damped: damping.checked ? "on" : undefined }));
    for (const button of document.querySelectorAll<HTMLElement>("[data-example]"))
      button.addEventListener("click", () => choose({ example: button.dataset.example }));
    text.addEventListener("input", () =>
      choose({ example: OWN, clauses: text.value }, { amendedBy: text.id }),
    );
    byId("reset").addEventListener("click", () => this.restart(chosenInAddress()));
    byId("sweep").addEventListener("click", () => this.act(() => this.lesson?.sweepOnce()));
    byId("settle").addEventListener("click", () => this.act(() => this.lesson?.settle()));
    byId("decimate").addEventListener("click", () => this.act(() => this.lesson?.decimate()));
  }

  draw(): void {
    const chosen = chosenInAddress();
    if (JSON.stringify(chosen) === this.shown) return;
    this.shown = JSON.stringify(chosen);
    const { rule, example, text } = chosen;
    for (const radio of this.radios) radio.checked = radio.value === rule.algorithm;
    for (const step of document.querySelectorAll<HTMLElement>("[data-step]"))
      step.hidden = step.dataset.step !== rule.algorithm;
    this.examples.value = example;
    this.damping.checked = rule.damping > 0;
    byId("damped").hidden = rule.algorithm === "wp";
    // Setting an equal text would move the caret.
    if (this.text.value !== text) this.text.value = text;
    if (example === OWN) byId<HTMLDetailsElement>("editor").open = true;
    say("example-note", EXAMPLES.get(example)?.note ?? "");
    this.restart(chosen);
  }

  /**
   * Starts a new lesson. If the clauses have a fault, the last drawing stays so that the page does not jump, but it is
   * faded and takes no clicks.
   */
  private restart({ rule, text }: Chosen): void {
    this.act(async () => {
      await this.lesson?.dispose();
      let fault = "";
      try {
        this.lesson = await Lesson.of(parseClauses(text), rule);
      } catch (error) {
        [this.lesson, fault] = [undefined, (error as Error).message];
      }
      say("clause-fault", fault);
      this.text.ariaInvalid = fault ? "true" : null;
      byId<HTMLFieldSetElement>("actions").disabled = byId("lesson").inert = fault !== "";
      if (fault)
        return "Your clauses cannot be drawn: see the fault beside the editor. Any faded picture is of earlier ones.";
      return `Every message starts at ${rule.algorithm === "wp" ? "0" : "½"}. A sweep works each of them out again, from the others.`;
    });
  }

  /** Changes take effect one after another, and each is followed by a drawing. */
  private act(change: () => Promise<string> | undefined): void {
    const run = async (): Promise<void> => {
      const status = await change();
      const view = await this.lesson?.view();
      if (view) {
        drawGraph(view, {
          onVariable: (variable) => this.act(() => this.lesson?.cycle(variable)),
          onEdge: (place) => {
            byId("working").classList.add("chosen");
            showWorking(view, (this.explained = place));
          },
        });
        showWorking(view, this.explained < view.edges.length ? this.explained : 0);
        showTruth(view);
      }
      if (status) say("learn-status", status);
    };
    this.queue = this.queue
      .then(run)
      .catch((error: unknown) => say("learn-status", `Failed: ${String(error)}`));
  }
}

export function setUpLearn(): void {
  const page = new LearnPage();
  onAddress(() => page.draw());
}
