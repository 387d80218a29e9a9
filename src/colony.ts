// The public entry point cavity-sat/colony.
export { shortestTour } from "./colony/shortest-tour.js";
export type { Tour, TourOptions } from "./colony/shortest-tour.js";
