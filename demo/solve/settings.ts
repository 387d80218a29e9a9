import { byId, html } from "../dom.js";
import type { SolveJob } from "../worker/protocol.js";

const DEFAULTS = {
  k: "3",
  variables: "250000",
  alpha: "4.2",
  seed: "1",
  strategy: "auto",
  rho: "",
  sigma: "",
  damping: "",
  engine: "auto",
};
type Name = keyof typeof DEFAULTS;
const NAMES = Object.keys(DEFAULTS) as Name[];

/** Each preset's label and variables, at k = 3 and α = 4.2. */
const PRESETS = [
  ["10 k", "2500"],
  ["100 k", "25000"],
  ["300 k", "75000"],
  ["1 M clauses", "250000"],
];

/** The form's controls, kept in step with the presets and the URL. The library judges the values. */
export class Settings {
  readonly form = byId<HTMLFormElement>("settings");

  constructor(onPreset: () => void) {
    for (const [label, variables] of PRESETS) {
      const radio = html("input", { type: "radio", name: "preset", value: variables });
      radio.addEventListener("input", () => {
        for (const name of ["k", "alpha"] as const) this.control(name).value = DEFAULTS[name];
        this.control("variables").value = variables;
        onPreset();
      });
      byId("presets").append(html("label", {}, radio, label));
    }
    const query = new URLSearchParams(location.search);
    for (const name of NAMES) {
      const [control, value] = [this.control(name), query.get(name) ?? DEFAULTS[name]];
      control.value = value;
      // A choice that the page does not offer is kept, so that the library can say what is wrong with it.
      if (control instanceof HTMLSelectElement && control.value !== value)
        control.add(new Option(value, value, true, true));
    }
    this.form.addEventListener("input", () => this.publish());
    this.publish();
  }

  control(name: string): HTMLInputElement | HTMLSelectElement {
    return this.form.elements.namedItem(name) as HTMLInputElement | HTMLSelectElement;
  }

  job(file: Blob | undefined): SolveJob {
    const values = Object.fromEntries(NAMES.map((name) => [name, this.valueOf(name)]));
    const { k, variables, alpha, ...options } = values;
    const source = file ?? ({ k, variables, alpha, seed: options.seed } as SolveJob["source"]);
    return { kind: "solve", source, options };
  }

  private valueOf(name: Name): string | number | undefined {
    const text = this.control(name).value.trim();
    if (text === "") return undefined;
    return Number.isNaN(Number(text)) ? text : Number(text);
  }

  private publish(): void {
    const changed = NAMES.filter((name) => this.control(name).value !== DEFAULTS[name]);
    const url = new URL(location.href);
    url.search = new URLSearchParams(changed.map((name) => [name, this.control(name).value])).toString();
    history.replaceState(null, "", url);
    const standard = !changed.includes("k") && !changed.includes("alpha");
    for (const radio of byId("presets").querySelectorAll("input"))
      radio.checked = standard && radio.value === this.control("variables").value;
  }
}
