// Stops the build on a version of Node that its tools do not run on, since their own errors blame something else.
import { readFileSync } from "node:fs";

const range = JSON.parse(readFileSync(new URL("../package.json", import.meta.url), "utf8")).engines.node;
const [major, minor] = process.versions.node.split(".").map(Number);
const allows = ([, operator, leastMajor, leastMinor]) =>
  major === Number(leastMajor)
    ? minor >= Number(leastMinor)
    : operator === ">=" && major > Number(leastMajor);

if (![...range.matchAll(/(\^|>=)(\d+)\.(\d+)/g)].some(allows)) {
  console.error(
    `cavity needs Node ${range}, and this is Node ${process.versions.node}. Install a newer Node, and run npm ci again.`,
  );
  process.exit(1);
}
