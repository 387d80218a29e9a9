// The variants of a scan of exact decimations. A variant is a preset with the settings that differ from it. Its name,
// such as "bsp backtrack=0.5", holds all of those, so the name is all that a stored scan keeps.
import { checkOption, optionError, OPTIONS, publicName } from "../../base/options.js";
import type { Choice, OptionName, OptionSpec } from "../../base/options.js";
import { PRESETS, settingsOf } from "../../solvers/sat/published/settings.js";
import type { DecimateOptions } from "../../solvers/sat/published/settings.js";
import { parseNames, parseNumbers } from "./lists.js";

/** Each of scan's lists, and the option of `decimate` that its items are. Names give their settings in this order. */
const LISTS = {
  presets: "preset",
  ranks: "rank",
  values: "value",
  fractions: "fraction",
  backtracks: "backtrack",
  finishes: "finish",
  algorithms: "decimationAlgorithm",
  schedules: "schedule",
  tolerances: "stepTolerance",
  sweepLimits: "stepSweeps",
  unconvergedChoices: "unconverged",
} as const satisfies Partial<Record<OptionName, OptionName>>;

type ListName = keyof typeof LISTS;
export const VARIANT_OPTIONS = Object.keys(LISTS) as ListName[];

/** This word follows the name of an unchanged preset, which would otherwise read as the tuned strategy of that name. */
const UNCHANGED = "published";
/** The variants are limited, since every line of a scan repeats all their names. */
const MOST_VARIANTS = 1000;

type Settings = Readonly<Record<string, unknown>>;

function itemsOf(option: OptionName, text: string): (string | number)[] {
  const { kind }: OptionSpec = OPTIONS[option];
  if (kind !== "choice") return parseNumbers(publicName(option), text, option);
  const names = parseNames(text);
  for (const name of names) checkOption(option, name);
  return names;
}

/**
 * A variant's name. Settings that only repeat the preset's are left out, so that one algorithm has one name however it
 * was asked for.
 */
function nameOf({ preset = OPTIONS.preset.default, ...given }: DecimateOptions): string {
  const { fixesAllWarned, rank } = settingsOf({ preset, ...given });
  const own: Settings = { ...PRESETS[preset], damping: OPTIONS.fixedDamping.default };
  const changes = Object.entries(given as Settings).filter(
    ([name, value]) => value !== undefined && value !== own[name],
  );
  // Any setting of the steps makes wid rank its variables, even a setting that repeats the preset's.
  if (settingsOf({ preset, ...Object.fromEntries(changes) }).fixesAllWarned !== fixesAllWarned)
    changes.unshift(["rank", rank]);
  return `${preset} ${changes.map((change) => change.join("=")).join(" ") || UNCHANGED}`;
}

/** The names of all combinations of the lists' items, each with the `shared` settings. */
export function variantsOf(
  lists: Partial<Record<ListName, string>>,
  shared: Pick<DecimateOptions, "rho" | "sigma" | "damping">,
): string[] {
  let combinations: Settings[] = [{}];
  for (const list of VARIANT_OPTIONS) {
    const text = lists[list];
    if (text === undefined) continue;
    const [name, items] = [publicName(list), itemsOf(LISTS[list], text)];
    if (combinations.length * items.length > MOST_VARIANTS)
      throw optionError(name, `with --${name}, the settings have more than ${MOST_VARIANTS} combinations`);
    combinations = combinations.flatMap((others) => items.map((item) => ({ ...others, [name]: item })));
  }
  return [...new Set(combinations.map((settings) => nameOf({ ...settings, ...shared })))];
}

/** The options of `decimate` that a variant's name stands for. */
export function optionsOfVariant(variant: string): DecimateOptions {
  const [preset, ...words] = variant.split(" ");
  const changes = words
    .filter((word) => word !== UNCHANGED)
    .map((word) => word.split("="))
    .map(([name, text]) => [name, /^\d/.test(text) ? Number(text) : text] as const);
  return { preset: preset as Choice<"preset">, ...Object.fromEntries(changes) };
}
