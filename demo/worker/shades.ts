// A picture is one byte for each of a sample of the variables, so that it costs little to send and to keep.
import type { Snapshot } from "cavity-sat";

export const MOST_CELLS = 20_000;

/** A free variable's shade runs from 0 at bias −1 to FREE_SHADES − 1 at +1. */
export const FREE_SHADES = 41;
export const NEUTRAL = (FREE_SHADES - 1) / 2;
export const [FIXED_TRUE, FIXED_FALSE, SEARCHED_TRUE, SEARCHED_FALSE, FIRST_HUE] = [0, 1, 2, 3, 4].map(
  (place) => FREE_SHADES + place,
);
/** The hues that stand for the values of a variable of many values. */
export const HUES = 16;
/** Each hue has so many shades, from a vertex that hardly favours its colour to one that is sure. */
export const STRENGTHS = 6;

const hueShade = (value: number, strength = 1): number =>
  FIRST_HUE + STRENGTHS * Math.abs(value % HUES) + Math.round((STRENGTHS - 1) * strength);

function sample(variables: number, shadeOf: (variable: number, cell: number) => number): Uint8Array {
  const shades = new Uint8Array(Math.min(variables, MOST_CELLS));
  for (let cell = 0; cell < shades.length; cell++)
    shades[cell] = shadeOf(Math.floor((cell * variables) / shades.length), cell);
  return shades;
}

/** The best assignment of a search has a value for every variable, and no biases. */
const isAssignment = ({ biases }: Snapshot): boolean => biases.every((bias) => bias === 0);

export function shadesOf(snapshot: Snapshot): Uint8Array {
  const { biases, values } = snapshot;
  const ofValues = isAssignment(snapshot) ? [SEARCHED_TRUE, SEARCHED_FALSE] : [FIXED_TRUE, FIXED_FALSE];
  return sample(values.length, (variable) =>
    values[variable] === 0 ? Math.round((biases[variable] + 1) * NEUTRAL) : ofValues[values[variable] - 1],
  );
}

export function shadesOfColoring(snapshot: Snapshot): Uint8Array {
  const { biases, values } = snapshot;
  const sure = isAssignment(snapshot);
  return sample(values.length, (vertex) =>
    values[vertex] === 0 ? NEUTRAL : hueShade(values[vertex], sure ? 1 : Math.min(1, biases[vertex]) ** 2),
  );
}

/** A variable counts as searched unless it had been fixed to its value in the picture `before`. */
export function shadesOfModel(model: readonly number[], before: Uint8Array | undefined): Uint8Array {
  return sample(model.length, (variable, cell) => {
    const [fixed, searched] =
      model[variable] > 0 ? [FIXED_TRUE, SEARCHED_TRUE] : [FIXED_FALSE, SEARCHED_FALSE];
    return before?.[cell] === fixed ? fixed : searched;
  });
}

export function shadesOfValues(values: readonly number[]): Uint8Array {
  return sample(values.length, (variable) => hueShade(values[variable]));
}
