import { fromAddress, toAddress } from "../address.js";
import { byId, html } from "../dom.js";
import type { OwnFile, SolveJob } from "../worker/protocol.js";
import { showDensity } from "./density.js";
import { RANGES } from "./thresholds.js";

const DEFAULTS = {
  k: "3",
  variables: "75000",
  alpha: "4.2",
  seed: "1",
  strategy: "",
  rho: "",
  sigma: "",
  damping: "",
  engine: "auto",
  race: "on",
  pictures: "on",
  colors: "3",
};
type Name = keyof typeof DEFAULTS;
const NAMES = Object.keys(DEFAULTS) as Name[];

/** Each preset's label, and its clauses at the usual density. */
const PRESETS = [
  ["100 k", 105_000],
  ["300 k", 315_000],
  ["1 M", 1_050_000],
] as const;

/** The form's controls, kept in step with each other and the URL. The library judges the values. */
export class Settings {
  readonly form = byId<HTMLFormElement>("settings");
  private readonly presets = PRESETS.map(([, clauses]) =>
    html("input", { type: "radio", name: "preset", value: clauses }),
  );

  /** `onFormula` is told when one of the controls in front has chosen another random formula. */
  constructor(onFormula: () => void) {
    byId("presets").append(
      ...this.presets.map((radio, index) => html("label", {}, radio, PRESETS[index][0])),
    );
    this.control("k").append(...[...RANGES.keys()].map((k) => new Option(String(k))));
    for (const name of NAMES) {
      const [control, value] = [this.control(name), fromAddress(name) ?? DEFAULTS[name]];
      control.value = value;
      // A choice that the page does not offer is kept, so that the library can say what is wrong with it.
      if (control instanceof HTMLSelectElement && control.value !== value)
        control.add(new Option(value, value, true, true));
    }
    if (!fromAddress("alpha")) this.control("alpha").value = String(this.usualAlpha);
    if (!fromAddress("variables")) this.resize(PRESETS[1][1]);

    const slider = byId<HTMLInputElement>("density");
    slider.addEventListener("input", () => {
      this.control("alpha").value = slider.value;
      this.show();
    });
    const choose = (control: Element, event: string, change: () => void): void =>
      control.addEventListener(event, () => {
        change();
        this.publish();
        onFormula();
      });
    choose(slider, "change", () => undefined);
    for (const radio of this.presets) choose(radio, "click", () => this.resize(Number(radio.value)));
    choose(this.control("k"), "change", () => {
      this.control("alpha").value = String(this.usualAlpha);
      this.resize(Number(this.presets.find(({ checked }) => checked)?.value ?? PRESETS[1][1]));
    });
    byId("more").addEventListener("input", () => this.publish());
    this.control("colors").addEventListener("input", () => this.publish());
    this.publish();
  }

  control(name: string): HTMLInputElement | HTMLSelectElement {
    return this.form.elements.namedItem(name) as HTMLInputElement | HTMLSelectElement;
  }

  job(file: OwnFile | undefined): SolveJob {
    const values = Object.fromEntries(NAMES.map((name) => [name, this.valueOf(name)]));
    const { k, variables, alpha, race, pictures, colors, ...options } = values;
    const source = file ?? ({ k, variables, alpha, seed: options.seed } as SolveJob["source"]);
    return {
      kind: "solve",
      source,
      options,
      colors: colors as number,
      pictures: pictures !== "off",
      raced: race !== "off" && options.strategy !== "walk",
    };
  }

  private get usualAlpha(): number {
    return RANGES.get(Number(this.valueOf("k")))?.usual ?? Number(DEFAULTS.alpha);
  }

  private variablesFor(clauses: number): string {
    return String(Number((clauses / this.usualAlpha).toPrecision(2)));
  }

  private resize(clauses: number): void {
    this.control("variables").value = this.variablesFor(clauses);
  }

  private valueOf(name: Name): string | number | undefined {
    const text = this.control(name).value.trim();
    if (text === "") return undefined;
    return Number.isNaN(Number(text)) ? text : Number(text);
  }

  private show(): void {
    showDensity(Number(this.valueOf("k")), Number(this.valueOf("alpha")));
    for (const radio of this.presets)
      radio.checked = this.variablesFor(Number(radio.value)) === this.control("variables").value;
  }

  private publish(): void {
    this.show();
    const defaults = {
      ...DEFAULTS,
      alpha: String(this.usualAlpha),
      variables: this.variablesFor(PRESETS[1][1]),
    };
    const changed = (name: Name, { value } = this.control(name)): string | undefined =>
      value === defaults[name] ? undefined : value;
    toAddress(Object.fromEntries(NAMES.map((name) => [name, changed(name)])));
  }
}
