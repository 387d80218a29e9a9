// What `batch` can do with each file.
import { existsSync } from "node:fs";
import { hasCode } from "../../base/errors.js";
import { publicName } from "../../base/options.js";
import type { OptionName } from "../../base/options.js";
import type { Crowd } from "../../engine/gpu/crowd.js";
import { CnfReader } from "../../formats/cnf-reader.js";
import type { Reader } from "../../formats/encoding.js";
import { COMPRESSION_ENDINGS } from "../../formats/file-ending.js";
import { GRAPH_FILE_OPTIONS } from "../../formats/graph/options.js";
import type { ParseOptions } from "../../formats/leniency.js";
import { EvidenceReader } from "../../formats/uai/evidence-reader.js";
import { UaiReader } from "../../formats/uai/model-reader.js";
import { checkColorMarginalsOptions, colorMarginals } from "../../inference/color-marginals.js";
import { checkCountOptions, countWith } from "../../inference/count.js";
import { checkInferOptions, infer } from "../../inference/factors/infer.js";
import type { Task } from "../../inference/factors/types.js";
import { checkMarginalsOptions, findMarginals } from "../../inference/marginals.js";
import { stoppedAnswer } from "../../search/answer.js";
import { Run } from "../../search/run.js";
import type { RunOptions } from "../../search/types.js";
import { coloringKind } from "../../solvers/coloring/kind.js";
import { maxSatKind } from "../../solvers/maxsat/kind.js";
import type { AnyResult, ProblemKind } from "../../solvers/problem-kind.js";
import { satKind } from "../../solvers/sat/kind.js";
import { coloringTables, formulaTables, inferenceTables } from "../tables.js";
import type { Tables } from "../tables.js";
import type { Settings } from "./line.js";
import { systemPath } from "./names.js";

/** One file, and the means to work on it. */
export interface Work {
  readonly file: string;
  readonly crowd?: Crowd;
  read<Problem>(makeReader: (parsing: ParseOptions) => Reader<Problem>, file?: string): Promise<Problem>;
  /** The options of a library call, with what is left of the file's time. */
  options(): RunOptions;
}

export interface BatchTask {
  /** The flags that go to the task's library call, and the other flags that the task follows. */
  readonly options: readonly OptionName[];
  readonly flags: readonly OptionName[];
  /** The statuses that the closing comment counts, beside errors. */
  readonly statuses: readonly string[];
  /** Whether the gpu engine can sweep the task's small files together. */
  readonly crowds?: boolean;
  /** The endings of the files that lie beside the task's problems, and are not problems. */
  readonly companions?: readonly string[];
  /** Throws if the options would be refused whatever the file. */
  check(options: object): void;
  /** Gives either a status and the fields of the file's line, or a result that can also be written as arrays. */
  run(work: Work): Promise<{ status: string; fields: object } | Tables>;
}

const PASSING = ["damping", "tolerance", "sweeps"] as const;
const ENDINGS = ["converged", "unconverged"];
const TABLE_ENDINGS = [...ENDINGS, "impossible"];

function solving(
  kind: ProblemKind<unknown, AnyResult, object>,
  { noModel }: Settings,
): Omit<BatchTask, "options" | "flags"> {
  const answerTo = async (work: Work): Promise<AnyResult> => {
    try {
      return await kind.solve(await work.read(kind.reader), work.options(), { overwrite: true });
    } catch (error) {
      if (!hasCode(error, "stopped")) throw error;
      return stoppedAnswer(new Run(work.options()));
    }
  };
  return {
    statuses: [...(kind.name === "maxsat" ? ["optimum"] : []), "sat", "unsat", "unknown"],
    check: (options) => kind.checkOptions(options),
    async run(work) {
      const answer = await answerTo(work);
      return {
        status: answer.status,
        fields: {
          ...answer,
          ...(noModel && { [kind.solutionKey]: undefined, best: undefined, names: undefined }),
        },
      };
    },
  };
}

function solveTask(settings: Settings): BatchTask {
  const { colors, format, names } = settings;
  const options = ["batchStrategy", "best"] as const;
  if (colors === undefined) return { options, flags: ["noModel"], ...solving(satKind, settings) };
  return {
    options,
    flags: ["noModel", "colors", ...GRAPH_FILE_OPTIONS],
    ...solving(coloringKind(colors, { format, names }), settings),
  };
}

function marginalsTask({ colors, format, names }: Settings): BatchTask {
  const shared = { options: ["algorithm", "exact", "edges", ...PASSING], statuses: TABLE_ENDINGS } as const;
  if (colors !== undefined) {
    return {
      ...shared,
      flags: ["outputFolder", "colors", ...GRAPH_FILE_OPTIONS],
      check: (options) => checkColorMarginalsOptions(colors, options),
      async run(work) {
        const graph = await work.read(coloringKind(colors, { format, names }).reader);
        return coloringTables(colors, await colorMarginals(graph, colors, work.options()));
      },
    };
  }
  return {
    ...shared,
    options: [...shared.options, "rho", "sigma"],
    flags: ["outputFolder"],
    crowds: true,
    check: checkMarginalsOptions,
    async run(work) {
      const formula = await work.read((parsing) => new CnfReader(parsing));
      return formulaTables(formula.variables, await findMarginals(formula, work.options(), work.crowd));
    },
  };
}

const COUNT_TASK: BatchTask = {
  options: ["exact", ...PASSING],
  flags: [],
  statuses: ENDINGS,
  crowds: true,
  check: checkCountOptions,
  async run(work) {
    const fields = await countWith(
      await work.read((parsing) => new CnfReader(parsing)),
      work.options(),
      work.crowd,
    );
    return { status: fields.converged ? "converged" : "unconverged", fields };
  },
};

/** As in the UAI competitions, the evidence for MODEL is in MODEL.evid, if there is any. */
function inferTask(task: Task): BatchTask {
  return {
    options: ["inferMethod", "edges", ...PASSING],
    flags: ["outputFolder"],
    statuses: TABLE_ENDINGS,
    companions: ["evid", "mar", "pr", "map", "mpe"],
    check: checkInferOptions,
    async run(work) {
      const model = await work.read((parsing) => new UaiReader(parsing));
      const beside = `${work.file.replace(/(\.uai)\.\w+$/i, "$1")}.evid`;
      const file = [beside, ...COMPRESSION_ENDINGS.map((ending) => `${beside}.${ending}`)].find((name) =>
        existsSync(systemPath(name)),
      );
      const evidence =
        file === undefined ? undefined : await work.read(() => new EvidenceReader(model), file);
      const tables = inferenceTables(model, await infer(model, { ...work.options(), task, evidence }));
      return { ...tables, summary: { ...tables.summary, evidence: file } };
    },
  };
}

export function taskOf(settings: Settings): BatchTask {
  const { batchTask: name = "solve" } = settings;
  if (name === "solve") return solveTask(settings);
  if (name === "marginals") return marginalsTask(settings);
  if (name === "count") return COUNT_TASK;
  if (name === "maxsat") return { options: [], flags: ["noModel"], ...solving(maxSatKind, settings) };
  return inferTask(name === "infer" ? "mar" : name);
}

/** The options of a task's library call that come from flags. */
export function optionsOf({ options }: BatchTask, settings: Settings): RunOptions {
  return Object.fromEntries(
    [...options, "seed" as const, "batchEngine" as const].map((name) => [publicName(name), settings[name]]),
  );
}
