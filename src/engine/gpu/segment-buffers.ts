import type { Pace } from "../../base/pace.js";
import type { FactorGraph } from "../../problem/cnf/factor-graph.js";
import type { ClauseGroup } from "../clause-groups.js";
import { offsetsOf } from "./segments.js";
import type { Segment } from "./segments.js";
import type { Buffers, Session } from "./session.js";

/** Edges go to the device through one pair of arrays of this size. */
const UPLOAD_EDGES = 1 << 16;

/** A segment with its buffers `segment`, `literals` and `messages`, and for long clauses `offsets`. */
export interface PlacedSegment extends Segment {
  readonly buffers: Buffers;
}

export function placeSegment(session: Session, segment: Segment): PlacedSegment {
  const buffers = {
    segment: session.buffer("segment", 8, "uniform"),
    literals: session.buffer("literals", 4 * segment.edges),
    messages: session.buffer("messages", 4 * segment.edges),
  };
  if (segment.length > 0) return { ...segment, buffers };
  const offsets = session.buffer("offsets", 4 * segment.clauses + 4);
  session.write(offsets, offsetsOf(segment));
  return { ...segment, buffers: { ...buffers, offsets } };
}

/** Uploads every clause with the given 1 − η. The load pass turns these floats into stored terms. */
export async function uploadSegments(
  session: Session,
  graph: FactorGraph,
  segments: readonly PlacedSegment[],
  messageOf: (edge: number, length: number) => number,
  pace: Pace,
): Promise<void> {
  const room = Math.max(UPLOAD_EDGES, graph.longest);
  const [literals, messages] = [new Int32Array(room), new Float32Array(room)];
  const fill = ({ length, firstEdges }: ClauseGroup, start: number, end: number): number => {
    const source = graph.literals;
    let place = 0;
    // Two loops, since one that only gathers keeps more cache misses in flight.
    for (let clause = start; clause < end; clause++)
      for (let edge = firstEdges[clause], last = edge + length; edge < last; edge++)
        literals[place++] = source[edge];
    place = 0;
    for (let clause = start; clause < end; clause++)
      for (let edge = firstEdges[clause], last = edge + length; edge < last; edge++)
        messages[place++] = messageOf(edge, length);
    return place;
  };
  for (const { buffers, clauses, length, parts } of segments) {
    session.write(buffers.segment, Uint32Array.of(clauses, length));
    let offset = 0;
    for (const part of parts) {
      const upload = (start: number, end: number): void => {
        const edges = fill(part, start, end);
        session.write(buffers.literals, literals.subarray(0, edges), offset);
        session.write(buffers.messages, messages.subarray(0, edges), offset);
        offset += 4 * edges;
      };
      await pace.inRanges(part.firstEdges.length, upload, Math.floor(room / part.length));
    }
  }
}
