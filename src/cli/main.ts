import { Command as Parser, CommanderError, Option } from "commander";
import { existsSync } from "node:fs";
import { REVISION } from "../generated/revision.js";
import { CavityError, explainMemory, messageOf } from "../base/errors.js";
import { checkOption, OPTIONS } from "../base/options.js";
import type { OptionName, OptionSpec } from "../base/options.js";
import { addressLimit } from "../base/platform/node-threads.js";
import { CHOICE_NOTES } from "../base/strategy-notes.js";
import { checkRoom } from "./address-space.js";
import type { Command } from "./command.js";
import { solveCommand } from "./commands/solve.js";
import { flagOf } from "./flags.js";
import type { Flags } from "./flags.js";
import { storedGpuReport } from "./gpu-cache.js";
import { Invocation } from "./invocation.js";
import { StatusLine } from "./status-line.js";
import { complain, table } from "./terminal.js";

const GROUPS: Record<string, string> = { generate: "write a random problem" };

function optionOf(name: OptionName): Option {
  const spec: OptionSpec = OPTIONS[name];
  const value = spec.kind === "switch" ? "" : spec.kind === "choice" ? " <NAME>" : ` <${spec.value}>`;
  const notes = [
    spec.kind === "choice" ? spec.choices.join(", ") : "",
    spec.default === undefined ? "" : `default: ${spec.default}`,
  ];
  const help = notes.some(Boolean) ? `${spec.help} (${notes.filter(Boolean).join("; ")})` : spec.help;
  const option = new Option(`${spec.short ? `-${spec.short}, ` : ""}${flagOf(name)}${value}`, help);
  if (spec.kind !== "text" || !spec.repeats) return option;
  return option.argParser((text, before?: string) => (before === undefined ? text : `${before} ${text}`));
}

function flagsOf(command: Command, parser: Parser): Flags {
  const given = command.options.flatMap((name) => {
    const key = optionOf(name).attributeName();
    if (parser.getOptionValueSource(key) !== "cli") return [];
    const text = String(parser.getOptionValue(key));
    const { kind } = OPTIONS[name];
    const numeric =
      (kind === "integer" || kind === "number") &&
      /^[+-]?((\d+\.?\d*|\.\d+)(e[+-]?\d+)?|Infinity)$/i.test(text);
    const value = kind === "switch" ? true : numeric ? Number(text) : text;
    checkOption(name, value);
    return [[name, value]];
  });
  return Object.fromEntries(given) as Flags;
}

/** Gives `--engine auto` the figure of `cavity devices --measure`, unless a flag has given one. */
function withMeasuredGpu({ options }: Command, flags: Flags): Flags {
  const open =
    options.includes("gpuFrom") && (flags.engine ?? "auto") === "auto" && flags.gpuFrom === undefined;
  const report = open ? storedGpuReport((message) => complain(`warning: ${message}`)) : undefined;
  return report ? { ...flags, gpuFrom: report.gpuFrom ?? Infinity } : flags;
}

async function invoke(command: Command, parser: Parser, signal: AbortSignal): Promise<number> {
  const flags = withMeasuredGpu(command, flagsOf(command, parser));
  checkRoom(flags);
  if (command.operands === "[file]" && parser.args.length === 0 && process.stdin.isTTY) parser.help();
  const invocation = new Invocation(parser.args, flags, await StatusLine.open(flags.quiet), signal);
  // A second Ctrl-C exits from wherever the work is.
  process.once("exit", () => invocation.close());
  try {
    const code = await command.run(invocation);
    await invocation.finish();
    return code;
  } catch (error) {
    // A pipe's reader gets its end of file after a failure too.
    await invocation.finish().catch(() => undefined);
    throw error;
  } finally {
    invocation.close();
    await invocation.beforeExit?.();
  }
}

/** Whether a first argument that names no command is a misspelt command, and not the file of `solve`. */
function looksLikeCommand(word = ""): boolean {
  return /^[a-z]+(-[a-z]+)?$/i.test(word) && !existsSync(word);
}

/** The commands that these arguments may need. Loading all the others would take a tenth of a small solve. */
async function commandsFor(args: readonly string[]): Promise<readonly Command[]> {
  const [first = ""] = args;
  // No command's name has a dot. After a file's name, --help prints the list of all commands.
  const solvesFile = /^[^-].*\./.test(first) && !args.includes("--help") && !args.includes("-h");
  if (first === "solve" || solvesFile) return [solveCommand];
  if (first === "verify") return [(await import("./commands/verify.js")).verifyCommand];
  return (await import("./commands/index.js")).COMMANDS;
}

function explain(text: string, args: readonly string[], commands: readonly Command[]): string {
  const line = text
    .replace(/^error: /, "")
    .trim()
    .replaceAll("\n", " ");
  if (line.startsWith("unknown command") && !commands.some(({ name }) => name.startsWith(`${args[0]} `))) {
    if (args[0] === "version") return "there is no command or file 'version' (Did you mean --version?)";
    const hint = line.includes("(Did you") ? "" : "; cavity --help lists the commands";
    return `${line.replace(/^unknown command ('.*?')/, "there is no command or file $1")}${hint}`;
  }
  return line.startsWith("too many arguments for 'solve'")
    ? "too many arguments: solve takes one file and prints its answer; for a proof use --proof FILE, for a seed --seed N, and for several files cavity batch"
    : line;
}

function helpAfter({ options, example }: Command): string {
  const notes = options.flatMap((name) => Object.entries(CHOICE_NOTES[name] ?? {}));
  const strategies =
    notes.length > 0
      ? `\n${options.includes("preset") ? "Presets" : "Strategies"}, and what each is for:\n  ${table(notes, 2).join("\n  ")}\n`
      : "";
  return `${strategies}\nExample:\n  ${example}`;
}

/** Runs the command line, and returns its exit code. */
export async function main(args: string[], signal: AbortSignal): Promise<number> {
  const commands = await commandsFor(args);
  const program = new Parser("cavity")
    .description("A message-passing solver for WebGPU and the CPU. FILE may be - for standard input.")
    .version(REVISION, "--version")
    .exitOverride()
    .configureOutput({ outputError: (text) => complain(explain(text, args, commands)) })
    .addHelpText("after", "\nExample:\n  cavity formula.cnf");
  let code = 0;
  for (const command of commands) {
    const [first, second] = command.name.split(" ") as [string, string?];
    const group =
      second &&
      (program.commands.find((known) => known.name() === first) ??
        program.command(first).description(GROUPS[first]));
    const parser = group
      ? group.command(second)
      : program.command(first, { isDefault: first === "solve" && !looksLikeCommand(args[0]) });
    for (const parent of group ? [group, parser] : [parser]) parent.addHelpText("after", helpAfter(command));
    parser.description(command.summary);
    if (command.alias) parser.alias(command.alias);
    if (command.operands) parser.arguments(command.operands);
    for (const name of command.options) parser.addOption(optionOf(name));
    parser.action(async () => void (code = await invoke(command, parser, signal)));
  }
  try {
    await program.parseAsync(args.length === 0 && process.stdin.isTTY ? ["--help"] : args, { from: "user" });
    return code;
  } catch (thrown) {
    if (thrown instanceof CommanderError) return thrown.exitCode;
    const error = explainMemory(thrown);
    const message = error instanceof CavityError ? error.message : `internal error: ${messageOf(error)}`;
    const limited = message.includes("out of memory") && addressLimit() < Infinity;
    const limit = limited
      ? `; the address space is limited to ${(addressLimit() / 2 ** 30).toFixed(1)} GiB, as by ulimit -v`
      : "";
    complain(message + limit);
    return 1;
  }
}
