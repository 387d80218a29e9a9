// The public entry point cavity-sat/colony.
export { shortestTour } from "./solvers/tour/shortest-tour.js";
export type { Tour, TourOptions } from "./solvers/tour/shortest-tour.js";
