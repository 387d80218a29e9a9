// Runs a command with the software adapter in its environment. "cavity" stands for this checkout's command.
import { spawn } from "node:child_process";
import { fileURLToPath } from "node:url";
import { adapterEnvironment } from "./software-adapter.js";

const [command, ...rest] = process.argv.slice(2);
if (!command) {
  console.error("usage: npm run software -- COMMAND…, such as: npm run software -- cavity validate");
  process.exit(1);
}
const cavity = fileURLToPath(new URL("../dist/bin/cavity.js", import.meta.url));
const [program, ...args] = command === "cavity" ? [process.execPath, cavity, ...rest] : [command, ...rest];
const child = spawn(program, args, { stdio: "inherit", env: { ...process.env, ...adapterEnvironment() } });
// Ctrl-C reaches the child by itself, and this process stays to pass on its exit code.
process.on("SIGINT", () => undefined);
process.on("SIGTERM", () => child.kill("SIGTERM"));
child.on("error", (error) => {
  console.error(`cannot run ${command}: ${error.message}`);
  process.exit(1);
});
child.on("exit", (code) => process.exit(code ?? 1));
