// The phrases that the demo's page shares with the command line, as it imports them from "#wording". They are apart from
// "#kinds", which would load every solver into the page. Nothing here is public or promised.
export { counted } from "./base/counted.js";
export { STATUS } from "./formats/answers/status.js";
