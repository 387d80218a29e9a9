// Inference on factor graphs: public networks beside their published marginals, the speed of a sweep on grids, and
// three phase transitions whose places are known.
import { Command } from "commander";
import { timeGrids, timeMillion } from "./factors/grids.ts";
import { compareAssignments, compareMarginals } from "./factors/networks.ts";
import { findThresholds } from "./factors/thresholds.ts";
import { collect, machine, parseSolver } from "./measure.js";

const program = new Command("npm run bench:factors --");
const withPeers = (name: string, summary: string, prints: string): Command =>
  program.command(name).description(summary).option("--peer <NAME=COMMAND>", prints, collect, []);
type Peers = { peer: string[] };

withPeers(
  "marginals <folder>",
  "each NAME.uai with NAME.uai.evid, beside NAME.uai.MAR",
  "prints MAR for the model {}",
).action((folder: string, { peer }: Peers) => compareMarginals(folder, peer.map(parseSolver)));
withPeers(
  "map <folder>",
  "the likeliest assignment of each NAME.uai",
  "prints an assignment of the model {}",
).action((folder: string, { peer }: Peers) => compareAssignments(folder, peer.map(parseSolver)));
withPeers("sweeps", "a sweep on grids of 2 and 16 values", "makes {sweeps} sweeps on the model {}").action(
  ({ peer }: Peers) => timeGrids(peer.map(parseSolver)),
);
program
  .command("million")
  .description("a grid of 1,000 × 1,000, built from typed arrays and swept until it converges")
  .option("--engine <NAME>", "cpu or gpu", "cpu")
  .action(({ engine }: { engine: "cpu" | "gpu" }) => timeMillion(engine));
program.command("thresholds").description("Ising, decoding and planted groups").action(findThresholds);

console.log(`Machine: ${machine()}\n`);
await program.parseAsync();
