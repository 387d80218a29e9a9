// A file that begins with a line of a few numbers may be METIS or a list of edges, and only its end may tell which. So
// both readers get the file's lines. As a rule, the wrong reader fails within a few lines.
import { CavityError, hasCode } from "../../base/errors.js";
import type { Pausing } from "../../base/pace.js";
import type { Graph } from "../../problem/graph/graph.js";
import type { Line, LineReader } from "./lines.js";
import type { ListReader } from "./list/list-reader.js";
import type { MetisReader } from "./metis.js";
import { LIST_ENDINGS, METIS_ENDINGS } from "./options.js";

/** Returns the fault that a reader finds in a line, if any. */
function faultIn(line: Line, reader: LineReader): CavityError | undefined {
  try {
    reader.read(line);
    return undefined;
  } catch (error) {
    if (hasCode(error, "input", "limit")) return error;
    throw error;
  }
}

export class MetisOrListReader implements LineReader {
  private metisFault: CavityError | undefined;
  private listFault: CavityError | undefined;
  private readonly isNamedMetis: boolean;
  private readonly isNamedList: boolean;

  constructor(
    private readonly metis: MetisReader,
    private readonly list: ListReader,
    ending: string,
  ) {
    this.isNamedMetis = METIS_ENDINGS.includes(ending);
    this.isNamedList = LIST_ENDINGS.includes(ending);
  }

  read(line: Line): void {
    if (this.metisFault) return this.list.read(line);
    this.metisFault = faultIn(line, this.metis);
    this.listFault ??= faultIn(line, this.list);
    if (this.metisFault && this.listFault)
      throw this.isNamedMetis ? this.metisFault : this.neither(this.listFault, this.metisFault.message);
  }

  *end(lastLine: number): Pausing<Graph> {
    const { metis, list, listFault } = this;
    if (this.metisFault) return yield* list.end(lastLine);
    const reading = yield* metis.reading(lastLine);
    const { graph, fault, header } = reading;
    // Lists are named ".graph" too. Even a damaged METIS file has some edge from both its ends, and no loop.
    const isLikeMetis = metis.edges.listed > graph.edges && metis.edges.firstLoop === undefined;
    if (this.isNamedMetis && (isLikeMetis || listFault || !fault)) return metis.accept(reading);
    if (listFault) {
      if (fault) throw this.neither(listFault, fault);
      return metis.accept(reading);
    }
    const isMetis = !fault && graph.edges > 0 && metis.edges.firstLoop === undefined;
    // Further columns of a list would not by chance give each edge from both its ends.
    if (isMetis && list.columns > 2) return metis.accept(reading);
    const mayBeDamaged = list.columns > 3 && list.listed <= header.vertices && list.listed !== header.edges;
    if (this.isNamedList || !(isMetis || (mayBeDamaged && list.opensWithCounts)))
      return yield* list.end(lastLine);
    throw new CavityError(
      "input",
      "this may be a METIS graph (--format metis), or a list of edges after a line of counts (--format counts-edges)",
      { line: header.line },
    );
  }

  private neither(listFault: CavityError, metisFault: string): CavityError {
    if (this.isNamedList || listFault.code === "limit") return listFault;
    // The advice that a list's reader gives would be wrong for a damaged METIS file.
    const cause = listFault.message.replace(/^line \d+: |; with --.*/g, "");
    return new CavityError("input", `${cause}; nor is it METIS (${metisFault})`, { line: listFault.line });
  }
}
