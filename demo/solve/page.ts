import { choose, onAddress, setting, shownPage } from "../address.js";
import type { Page } from "../address.js";
import { byId, clearProblems, html, say, showProblem } from "../dom.js";
import type { Failure } from "../worker/protocol.js";
import { Run } from "./run.js";
import type { Surroundings } from "./run.js";
import { jobOf, Settings, valuesInAddress } from "./settings.js";
import { Source } from "./source.js";
import { Stage } from "./stage.js";
import { IN_DOUBT, withoutFlags } from "./words.js";

const FILE_LOST =
  "This address is for a file of your own, which the page no longer has. Choose it again, or go on with this random formula.";

/** Shows the run that the address describes. */
class SolvePage implements Surroundings {
  readonly stage = new Stage();
  private readonly source = new Source((key) => this.solve(key, "solve"));
  private readonly settings = new Settings(() => this.solve(setting("file")));
  private readonly sheet = byId<HTMLDetailsElement>("more");
  private run: Run | undefined;
  /** The settings of the run that is shown, as one text. */
  private shown: string | undefined;

  constructor(readonly whyOneThread: string | undefined) {
    const { sheet } = this;
    this.settings.form.addEventListener("submit", (event) => {
      event.preventDefault();
      // A new N or α shows that the user means the random formula.
      const { variables, alpha } = this.settings.changes();
      const resized = variables !== setting("variables") || alpha !== setting("alpha");
      this.solve(this.source.keyToSolve(sheet.open && !resized));
    });
    sheet.addEventListener("keydown", ({ key }) => key === "Escape" && this.closeSheet());
    sheet.addEventListener("input", () => (byId("stale").hidden = false));
    byId("stop").addEventListener("click", () => this.run?.stop());
  }

  draw(): void {
    const [values, key] = [valuesInAddress(), setting("file")];
    const wanted = JSON.stringify([values, key]);
    if (shownPage() !== "solve" || wanted === this.shown) return;
    this.shown = wanted;
    this.run?.abandon();
    this.closeSheet();
    clearProblems(this.settings.form);
    for (const id of ["notices", "downloads", "facts", "times", "engine-note", "readings"])
      byId(id).replaceChildren();
    byId("anyway").hidden = byId("stale").hidden = true;
    byId("stop").hidden = false;
    this.settings.show(values);
    this.source.show(key);
    const { file } = this.source;
    if (key !== undefined && !file) {
      choose({ file: undefined }, { correction: true });
      this.onNotice(FILE_LOST);
    } else this.run = new Run(jobOf(values, file), this);
    this.keepFocus();
  }

  readonly onNotice = (text: string): void => {
    byId("notices").append(html("li", {}, withoutFlags(text)));
    this.source.offerReadings(text);
  };

  onEnd(failure?: Failure): void {
    if (document.activeElement === byId("stop")) byId("play").focus();
    byId("stop").hidden = true;
    if (failure) this.explain(failure);
  }

  /** Runs what the controls hold, even if the address says so already. `file` is the key of the user's problem. */
  private solve(file: string | undefined, page?: Page): void {
    this.shown = undefined;
    choose({ ...this.settings.changes(), file }, { page });
  }

  /** Closes the sheet of settings, which lies over the picture. */
  private closeSheet(): void {
    if (this.sheet.open && this.sheet.contains(document.activeElement)) byId("run").focus();
    this.sheet.open = false;
  }

  /** Keeps the keyboard's focus on the page, since a new run may hide or remove the button that started it. */
  private keepFocus(): void {
    const active = document.activeElement;
    if (active instanceof HTMLElement && !active.checkVisibility()) byId("run").focus();
  }

  private explain({ message, code, option }: Failure): void {
    const { file } = this.source;
    const aboutInput = code === "input" || code === "limit";
    const control =
      file && aboutInput
        ? byId("source-end")
        : this.settings.control(option ?? (aboutInput ? "variables" : ""));
    const text = withoutFlags(message);
    if (control) showProblem(control, file && aboutInput ? `${file.name}: ${text}` : text);
    byId("anyway").hidden = !IN_DOUBT.test(message);
    this.source.offerReadings(message);
    say(
      "result",
      code === "stopped"
        ? "Stopped."
        : control
          ? "Not solved: see the message beside the settings."
          : `Failed: ${text}`,
    );
  }
}

export function setUpSolve(whyOneThread: string | undefined): void {
  const page = new SolvePage(whyOneThread);
  onAddress(() => page.draw());
}
