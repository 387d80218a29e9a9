import { setting } from "../address.js";
import { byId, grouped, html, say } from "../dom.js";
import type { OwnFile, SolveJob } from "../worker/protocol.js";
import { showDensity } from "./density.js";
import { RANGES } from "./thresholds.js";

/** The defaults of `variables` and `alpha` depend on k. */
const DEFAULTS = {
  k: "3",
  variables: "",
  alpha: "",
  seed: "1",
  decimation: "fastest",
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
export type Values = Record<Name, string>;
const NAMES = Object.keys(DEFAULTS) as Name[];

/** Each size's label, and its clauses at the usual density. */
const SIZES = [
  ["100 k", 105_000],
  ["300 k", 315_000],
  ["1 M", 1_050_000],
] as const;
const USUAL_CLAUSES = SIZES[1][1];
/** The published decimations take far more sweeps, so choosing one shrinks the formula to this many clauses. */
const DECIMATION_CLAUSES = 12_600;
/** An arrow key moves the slider by one step, so a run waits this long for the next press. */
const KEY_PAUSE_MS = 600;

const usualAlpha = (k: string): number => RANGES.get(Number(k))?.usual ?? 4.2;
const variablesFor = (clauses: number, k: string): string =>
  String(Number((clauses / usualAlpha(k)).toPrecision(2)));

function defaultsFor(k: string): Values {
  return { ...DEFAULTS, alpha: String(usualAlpha(k)), variables: variablesFor(USUAL_CLAUSES, k) };
}

export function valuesInAddress(): Values {
  const defaults = defaultsFor(setting("k") ?? DEFAULTS.k);
  return Object.fromEntries(NAMES.map((name) => [name, setting(name) ?? defaults[name]])) as Values;
}

/** The job that the settings describe. The values are not checked here, since the library checks them. */
export function jobOf(values: Values, file: OwnFile | undefined): SolveJob {
  const parse = (text: string): string | number | undefined =>
    text === "" ? undefined : Number.isNaN(Number(text)) ? text : Number(text);
  const parsed = Object.fromEntries(NAMES.map((name) => [name, parse(values[name].trim())]));
  const { k, variables, alpha, race, pictures, colors = "", decimation: method, ...options } = parsed;
  const decimation = method === DEFAULTS.decimation ? undefined : method;
  return {
    kind: "solve",
    source: file ?? ({ k, variables, alpha, seed: options.seed } as SolveJob["source"]),
    options,
    decimation: decimation as SolveJob["decimation"],
    colors: colors as number,
    pictures: pictures !== "off",
    raced: race !== "off" && (options.strategy !== "walk" || decimation !== undefined),
  };
}

/** The form's controls. They show the address's settings, and hold what the user types until that is chosen. */
export class Settings {
  readonly form = byId<HTMLFormElement>("settings");
  private readonly sizes = SIZES.map(([, clauses]) =>
    html("input", { type: "radio", name: "size", value: clauses }),
  );
  private keyTimer: ReturnType<typeof setTimeout> | undefined;

  /** `onChoice` is told when one of the controls in front has been changed. */
  constructor(onChoice: () => void) {
    byId("sizes").append(...this.sizes.map((radio, index) => html("label", {}, radio, SIZES[index][0])));
    byId("k").append(...[...RANGES.keys()].map((k) => new Option(String(k))));
    const [k, variables, alpha] = (["k", "variables", "alpha"] as const).map((name) => this.field(name));
    const follow = (control: Element, event: string, change: () => void): void =>
      control.addEventListener(event, () => {
        change();
        onChoice();
      });
    for (const radio of this.sizes)
      follow(radio, "click", () => (variables.value = variablesFor(Number(radio.value), k.value)));
    follow(byId("k"), "change", () => {
      const size = this.sizes.find(({ checked }) => checked);
      alpha.value = String(usualAlpha(k.value));
      if (size) variables.value = variablesFor(Number(size.value), k.value);
    });
    follow(byId("decimations"), "change", () => {
      const most = variablesFor(DECIMATION_CLAUSES, k.value);
      if (this.isPublished && Number(variables.value) > Number(most)) variables.value = most;
    });
    this.followSlider(onChoice);
    byId("more").addEventListener("input", () => this.showDerived());
  }

  /** The element beside which a fault in a setting is shown. */
  control(name: string): Element | undefined {
    const found = this.form.elements.namedItem(name);
    return found instanceof RadioNodeList ? byId("decimations") : (found ?? undefined);
  }

  show(values: Values): void {
    clearTimeout(this.keyTimer);
    for (const name of NAMES) {
      const [field, value] = [this.field(name), values[name]];
      field.value = value;
      // A choice that the page does not offer is kept, so that the library can say what is wrong with it.
      if (field instanceof HTMLSelectElement && field.value !== value)
        field.add(new Option(value, value, true, true));
    }
    this.showDerived();
  }

  /** What the controls hold, as changes to the address. */
  changes(): Record<string, string | undefined> {
    const defaults = defaultsFor(this.field("k").value);
    const changed = (name: Name, { value } = this.field(name)): string | undefined =>
      value === defaults[name] ? undefined : value;
    return Object.fromEntries(NAMES.map((name) => [name, changed(name)]));
  }

  private get isPublished(): boolean {
    return this.field("decimation").value !== DEFAULTS.decimation;
  }

  private field(name: Name): { value: string } {
    return this.form.elements.namedItem(name) as HTMLInputElement | RadioNodeList;
  }

  private followSlider(onChoice: () => void): void {
    const slider = byId<HTMLInputElement>("density");
    let byKey = false;
    slider.addEventListener("keydown", () => (byKey = true));
    slider.addEventListener("input", () => {
      this.field("alpha").value = slider.value;
      this.showDerived();
    });
    slider.addEventListener("change", () => {
      clearTimeout(this.keyTimer);
      if (byKey) this.keyTimer = setTimeout(onChoice, KEY_PAUSE_MS);
      else onChoice();
      byKey = false;
    });
  }

  private showDerived(): void {
    const [k, variables, alpha] = (["k", "variables", "alpha"] as const).map(
      (name) => this.field(name).value,
    );
    say("size", Number(variables) > 0 ? grouped(Number(variables)) : "?");
    showDensity(Number(k), parseFloat(alpha));
    for (const radio of this.sizes) radio.checked = variablesFor(Number(radio.value), k) === variables;
    byId<HTMLSelectElement>("strategy").disabled = this.isPublished;
  }
}
