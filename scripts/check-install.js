// Installs the package into an empty folder as a user would, and uses it there. With --git it comes from this
// checkout's last commit, and otherwise from the tarball of `npm pack`.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import {
  copyFileSync,
  existsSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";
import { preview } from "vite";
import { adapterEnvironment, browserOptions } from "./software-adapter.js";

const root = process.cwd();
const folder = mkdtempSync(join(tmpdir(), "cavity-install-"));
const { devDependencies, version } = JSON.parse(readFileSync("package.json", "utf8"));
const env = { ...process.env, ...adapterEnvironment() };

function node(args, code = 0, cwd = folder) {
  const { status, stdout, stderr } = spawnSync(process.execPath, args, { cwd, env, encoding: "utf8" });
  assert.equal(status, code, `${args.join(" ")}\n${stdout}${stderr}`);
  return stdout + stderr;
}
const npm = (args, code, cwd) => node([process.env.npm_execpath, ...args], code, cwd);
const exec = (words, code) => npm(["exec", "--no", "--", ...words.split(" ")], code);

const SOLVING = `import { randomKSat, solve } from "cavity-sat";
import { shortestTour } from "cavity-sat/colony";
import { color, randomGraph } from "cavity-sat/coloring";
import { parseXcsp } from "cavity-sat/csp";
export { infer } from "cavity-sat/factors";
export { dtp } from "cavity-sat/tokens";
const formula = randomKSat({ variables: 2000, alpha: 4 });
const results = [await solve(formula, { engine: "cpu" }), await solve(formula, { engine: "gpu" }), await color(randomGraph({ vertices: 50, degree: 3 }), 3)];
const { names } = parseXcsp('<instance format="XCSP3"><variables><var id="x">1</var></variables></instance>');
const summary = [...results.map(({ status }) => status), names, (await shortestTour([[0, 1], [1, 0]])).length].join(" ");
`;
const FILES = {
  "package.json": '{ "type": "module", "private": true }',
  "script.js": `${SOLVING}import { readCnfFile } from "cavity-sat/node";\nconsole.log(summary, (await readCnfFile("f.cnf")).clauses);`,
  "unpack.js":
    'import { readCnfFile } from "cavity-sat/node";\nconsole.log((await readCnfFile("packed.cnf.xz")).clauses > 0);',
  "main.ts": `${SOLVING}document.title = summary;\n// @ts-expect-error: the types are real\nexport const wrong = () => solve(formula, { engine: "tpu" });`,
  "server.ts": `${SOLVING}export * from "cavity-sat/node";\nconsole.log(summary);`,
  "index.html": '<!doctype html><script type="module" src="./main.ts"></script>',
  "tsconfig.json":
    '{ "compilerOptions": { "module": "nodenext", "target": "es2022", "strict": true, "noEmit": true, "types": [] }, "files": ["main.ts"] }',
};

/** Every file that the installed manual links to has been installed too. */
function checkLinks(installed) {
  const pages = readdirSync(join(installed, "docs")).filter((name) => name.endsWith(".md"));
  for (const page of ["README.md", ...pages.map((name) => `docs/${name}`)]) {
    for (const [, target] of readFileSync(join(installed, page), "utf8").matchAll(/\]\(([^)#\s]+)/g))
      assert.ok(existsSync(join(installed, dirname(page), target)), `${page} links to ${target}`);
  }
}

async function checkPage() {
  const server = await preview({ configFile: false, root: folder, preview: { host: "127.0.0.1", port: 0 } });
  const browser = await chromium.launch(browserOptions());
  try {
    const page = await browser.newPage();
    await page.goto(server.resolvedUrls.local[0]);
    await page.waitForFunction("document.title !== ''");
    assert.equal(await page.title(), "sat sat sat x 2");
  } finally {
    await Promise.all([browser.close(), server.close()]);
  }
}

try {
  for (const [name, text] of Object.entries(FILES)) writeFileSync(join(folder, name), text);
  const fromGit = process.argv.includes("--git");
  if (!fromGit) npm(["pack", "--pack-destination", folder], 0, root);
  const tools = ["vite", "typescript", "@types/node"].map((name) => `${name}@${devDependencies[name]}`);
  npm([
    "install",
    "--prefer-offline",
    fromGit ? `git+${pathToFileURL(root)}` : `./cavity-sat-${version}.tgz`,
    ...tools,
  ]);

  exec("cavity generate ksat --variables 2000 --alpha 4 -o f.cnf");
  for (const engine of ["cpu", "gpu"])
    assert.match(exec(`cavity f.cnf -n --engine ${engine}`, 10), new RegExp(`engine ${engine}`));
  assert.match(node(["script.js"]), /^sat sat sat x 2 8000$/m);
  // 7-Zip's thread loads its program from a file, which both the bundled command and the library must find.
  copyFileSync(join(root, "test/fixtures/formula.cnf.xz"), join(folder, "packed.cnf.xz"));
  exec("cavity packed.cnf.xz -n", 10);
  assert.match(node(["unpack.js"]), /^true$/m);
  exec("tsc");
  for (const libraries of ["es2022", "es2022,dom"])
    exec(
      `tsc server.ts --ignoreConfig --noEmit --strict --skipLibCheck false --module nodenext --types node --lib ${libraries}`,
    );
  assert.doesNotMatch(exec("vite build"), /externalized/);
  checkLinks(join(folder, "node_modules/cavity-sat"));
  await checkPage();

  rmSync(join(folder, "node_modules/webgpu"), { recursive: true });
  exec("cavity f.cnf -n", 10);
  assert.match(exec("cavity f.cnf --engine gpu", 1), /npm install webgpu/);
  console.log("The installed package works: command, Node script, xz, types, Vite app, and without webgpu.");
} finally {
  rmSync(folder, { recursive: true, force: true });
}
