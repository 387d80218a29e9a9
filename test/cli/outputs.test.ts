import { linkSync, readdirSync, readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { formatCnf, randomKSat } from "../../src/index.js";
import { BIN, cavity, LINUX, start, startCavity, useFolder } from "../support/cli.js";
import { dimacs, pigeonhole } from "../support/formulas.js";

const { file, path, folder } = useFolder();

describe("outputs", () => {
  it.each(["--proof", "--residual", "--trace"])(
    "%s to a path that cannot be written fails before the input is read",
    async (flag) => {
      expect(await startCavity([flag, path("no/such/folder")]).done).toMatchObject({
        code: 1,
        stderr: expect.stringMatching(/cannot write .*folder: no such file/),
      });
    },
  );

  it("an input is not overwritten under any name, nor one output by another", async () => {
    const input = file("input.cnf", dimacs([[1]]));
    linkSync(input, path("link.cnf"));
    expect((await cavity([input, "--residual", path("link.cnf")])).stderr).toMatch(/is an input/);
    expect((await cavity(["marginals", input, "-o", input])).stderr).toMatch(/is an input/);
    expect((await cavity([input, "--residual", path("both"), "--trace", path("both")])).stderr).toMatch(
      /two outputs/,
    );
    expect(readFileSync(input, "utf8")).toBe(dimacs([[1]]));
  });

  const unsat = file("unsat.cnf", dimacs(pigeonhole(3)));
  const shell = (script) =>
    start("sh", ["-c", script, process.execPath, BIN], { cwd: folder, input: "" }).done;

  it.each([
    ["-q unsat.cnf --proof /dev/stdout >> log", /^earlier\n[-\d \n]+\n0\ns UNSATISFIABLE\n$/],
    ["-q unsat.cnf --proof log 3>> log", /^earlier\n[-\d \n]+\n0\n$/],
    ["marginals -q unsat.cnf -o /dev/stderr 2>> log", /^earlier\n[^]*variable,true/],
  ])("cavity %s adds to the log", LINUX, async (command, contents) => {
    const log = file("log", "earlier\n");
    await shell(`"$0" "$1" ${command}`);
    expect(readFileSync(log, "utf8")).toMatch(contents);
  });

  it("a side file that fails costs neither the answer nor another file", LINUX, async () => {
    const input = Buffer.concat([...formatCnf(randomKSat({ variables: 3000, alpha: 4.1 }))]);
    const full = { code: 1, stderr: "cavity: cannot write /dev/full: no space left on device\n" };
    expect(await cavity(["-qn", "--trace", "/dev/full", "--residual", path("rest.cnf")], { input })).toEqual({
      ...full,
      stdout: "s SATISFIABLE\n",
    });
    expect(readFileSync(path("rest.cnf"), "utf8")).toMatch(/^p cnf 3000/);
    expect(await cavity(["-q", unsat, "--proof", "/dev/full"])).toEqual({
      ...full,
      stdout: "s UNSATISFIABLE\n",
    });
  });

  it("a failed write leaves the earlier file intact, and no other behind", LINUX, async () => {
    const output = file("earlier.cnf", "earlier");
    const generate = [
      process.execPath,
      BIN,
      "generate",
      "ksat",
      "--variables",
      "9000",
      "--alpha",
      "4",
      "-o",
      output,
    ];
    expect(
      (await start("sh", ["-c", 'trap "" XFSZ; ulimit -f 8; exec "$@"', "sh", ...generate]).done).stderr,
    ).toMatch(/cannot write/);
    expect([
      readFileSync(output, "utf8"),
      readdirSync(folder).filter((name) => name.endsWith(".part")),
    ]).toEqual(["earlier", []]);
  });
});
