import { copyFileSync, existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import ts from "typescript";
import { expect, it } from "vitest";
import { BIN, LINUX, ROOT, start, useFolder } from "../support/cli.js";

const { path } = useFolder();
const PAGES = [
  "README.md",
  "CONTRIBUTING.md",
  ...readdirSync(join(ROOT, "docs")).map((name) => `docs/${name}`),
].filter((name) => name.endsWith(".md"));
const textOf = (page) => readFileSync(join(ROOT, page), "utf8");
const blocksOf = (page, language) =>
  [...textOf(page).matchAll(new RegExp(`^\`\`\`${language}\\n([^]*?)^\`\`\``, "gm"))].map(([, text]) => text);

it.each(PAGES.flatMap((page) => blocksOf(page, "ts").map((text, index) => [page, index + 1, text])))(
  "%s: sample %i runs, and prints what its comments say",
  async (_page, _number, text) => {
    const script = ts.transpile(text, { target: ts.ScriptTarget.ESNext, module: ts.ModuleKind.ESNext });
    const { code, stdout, stderr } = await start(
      process.execPath,
      ["--input-type=module", "--eval", script],
      {
        cwd: ROOT,
      },
    ).done;
    expect([code, stderr, stdout === ""]).toEqual([0, "", false]);
    for (const [, printed] of text.matchAll(/console\.log\(.*\); \/\/ (.*)/g))
      expect(stdout.replace(/\s/g, "")).toContain(printed.replace(/\s/g, ""));
  },
);

// The last of a repeated flag counts, so these make the long commands short.
const SHELL = `cavity() {
  case $1 in
    scan) set -- "$@" --sizes 100 --samples 1 --time 0.1 ;;
    tune) set -- "$@" --work 1e5 ;;
    maxsat) set -- "$@" --time 0.2 ;;
    generate) case $2 in ksat) set -- "$@" --variables 5000 ;; *) set -- "$@" --vertices 5000 ;; esac ;;
  esac
  "$NODE" "$BIN" "$@" > "$LOG" || case $? in 10 | 20 | 30) ;; *) return 1 ;; esac
  cat "$LOG"
}
set -e
`;

// The page of options shows each command on files of the reader's own, and the tutorial has a test of its own.
it.each(
  PAGES.filter(
    (page) =>
      !["docs/options.md", "docs/tutorial.md"].includes(page) &&
      blocksOf(page, "sh").some((text) => /^cavity /m.test(text)),
  ),
)("%s: the commands run", LINUX, async (page) => {
  const cwd = path(page.replace("/", "-"));
  mkdirSync(join(cwd, "formulas"), { recursive: true });
  for (const name of ["formula", "a", "b", "c", "d", "formulas/a"])
    writeFileSync(join(cwd, `${name}.cnf`), "p cnf 4 2\n1 2 -3 0\n3 4 0\n");
  copyFileSync(join(ROOT, "test/fixtures/formula.cnf.xz"), join(cwd, "extra.cnf.xz"));
  const lines = blocksOf(page, "sh")
    .join("")
    .match(/^(cavity|printf) .*/gm);
  const env = { NODE: process.execPath, BIN, LOG: join(cwd, "log") };
  const { code, stderr } = await start("sh", ["-c", SHELL + lines.join("\n")], { cwd, env, input: "" }).done;
  expect([code, stderr.match(/^cavity: .*/gm)]).toEqual([0, null]);
});

it.each(PAGES)("%s: every link leads somewhere", (page) => {
  const anchorsOf = (name) =>
    [...textOf(name).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\p{L}\d -]/gu, "")
        .replaceAll(" ", "-"),
    );
  const broken = [...textOf(page).matchAll(/\]\(([^)#\s]*)(?:#([^)]*))?\)/g)].filter(([, target, anchor]) => {
    const name = target ? join(dirname(page), target) : page;
    return !existsSync(join(ROOT, name)) || (anchor && !anchorsOf(name).includes(anchor));
  });
  expect(broken.map(([link]) => link)).toEqual([]);
});
