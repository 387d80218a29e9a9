// From Mertens, Mézard and Zecchina, "Threshold Values of Random K-SAT from the Cavity Method".

export interface Ranges {
  /** The slider's ends and step, and where it starts. */
  readonly least: number;
  readonly most: number;
  readonly step: number;
  readonly usual: number;
  /** Where the surveys stop being trivial, and where the complexity falls through 0. */
  readonly hard: number;
  readonly threshold: number;
}

/** The ranges of density for each clause length k. 2-SAT has no hard range. */
export const RANGES = new Map<number, Ranges>([
  [2, { least: 0.5, most: 1.5, step: 0.02, usual: 0.9, hard: 1, threshold: 1 }],
  [3, { least: 3.5, most: 4.7, step: 0.01, usual: 4.2, hard: 3.927, threshold: 4.267 }],
  [4, { least: 7, most: 11.5, step: 0.05, usual: 9.5, hard: 8.297, threshold: 9.931 }],
  [5, { least: 13, most: 25, step: 0.1, usual: 19.5, hard: 16.12, threshold: 21.117 }],
  [6, { least: 24, most: 52, step: 0.25, usual: 38, hard: 30.5, threshold: 43.37 }],
  [7, { least: 44, most: 106, step: 0.5, usual: 72, hard: 57.2, threshold: 87.79 }],
]);
