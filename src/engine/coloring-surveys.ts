// What a solver must know of the cpu engine's surveys for colouring before it loads that engine.

/** The most colours for which surveys are passed. The work for each edge doubles with each colour. */
export const MOST_CPU_COLORS = 8;

/**
 * The work of one survey. Three colours fill one vector. More colours take a fixed amount, and an amount for each set
 * of colours. Fitted on random graphs.
 */
const WORK = { three: 4, fixed: 9, perSet: 0.35 };

/** What a survey costs, in updates of an edge of a formula. */
export function workPerSurvey(colors: number): number {
  return colors === 3 ? WORK.three : Math.round(WORK.fixed + WORK.perSet * 2 ** colors);
}
