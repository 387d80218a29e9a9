import { Command as Parser, CommanderError, Option } from "commander";
import { readFileSync } from "node:fs";
import { CavityError, explainMemory, messageOf } from "../base/errors.js";
import { checkOption, OPTIONS } from "../base/options.js";
import type { OptionName, OptionSpec } from "../base/options.js";
import type { Command } from "./command.js";
import { COMMANDS } from "./commands/index.js";
import { flagOf } from "./flags.js";
import type { Flags } from "./flags.js";
import { Invocation } from "./invocation.js";
import { StatusLine } from "./status-line.js";
import { complain } from "./terminal.js";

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
      (kind === "integer" || kind === "number") && /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(text);
    const value = kind === "switch" ? true : numeric ? Number(text) : text;
    checkOption(name, value);
    return [[name, value]];
  });
  return Object.fromEntries(given) as Flags;
}

async function invoke(command: Command, parser: Parser, signal: AbortSignal): Promise<number> {
  const flags = flagsOf(command, parser);
  if (command.operands === "[file]" && parser.args.length === 0 && process.stdin.isTTY) parser.help();
  const invocation = new Invocation(parser.args, flags, await StatusLine.open(flags.quiet), signal);
  try {
    return await command.run(invocation);
  } finally {
    invocation.close();
    await invocation.beforeExit?.();
  }
}

/** Runs the command line, and returns its exit code. */
export async function main(args: string[], signal: AbortSignal): Promise<number> {
  const { version } = JSON.parse(readFileSync(new URL("../../package.json", import.meta.url), "utf8")) as {
    version: string;
  };
  const program = new Parser("cavity")
    .description("A message-passing solver for WebGPU and the CPU. FILE may be - for standard input.")
    .version(version, "--version")
    .exitOverride()
    .configureOutput({
      outputError: (text) =>
        complain(
          text
            .replace(/^error: /, "")
            .trim()
            .replaceAll("\n", " "),
        ),
    })
    .addHelpText("after", "\nExample:\n  cavity formula.cnf");
  let code = 0;
  for (const command of COMMANDS) {
    const [first, second] = command.name.split(" ") as [string, string?];
    const group =
      second &&
      (program.commands.find((known) => known.name() === first) ??
        program.command(first).description(GROUPS[first]));
    const parser = group ? group.command(second) : program.command(first, { isDefault: first === "solve" });
    for (const parent of group ? [group, parser] : [parser])
      parent.addHelpText("after", `\nExample:\n  ${command.example}`);
    parser.description(command.summary);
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
    complain(error instanceof CavityError ? error.message : `internal error: ${messageOf(error)}`);
    return 1;
  }
}
