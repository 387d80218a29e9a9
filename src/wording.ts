// The phrases that the demo's page shares with the command line, which the demo imports from "#wording". They are apart
// from "#kinds", which would load every solver into the page. Nothing here is public or promised.
export { counted } from "./base/counted.js";
export { STATUS } from "./formats/answers/status.js";
