// One workgroup updates one clause of any length; an invocation takes every LANES-th edge. Reads `products`;
// writes `messages` and adds their changes into `sums`.
// include: include/edge.wgsl

const LANES = 64u;

// Shape [clauses + 1]: where each clause's edges begin.
@group(0) @binding(8) var<storage, read> offsets: array<u32>;

// Some edges of the clause. The one with the least δ is kept apart: its δ may be 0, and cannot be divided out.
struct Part {
  bestEdge: u32,
  best: f32,
  // 1 − ∏δ over the others.
  rest: f32,
}

var<workgroup> parts: array<Part, LANES>;

fn join(a: Part, b: Part) -> Part {
  let rest = either(either(a.rest, b.rest), min(a.best, b.best));
  return Part(select(a.bestEdge, b.bestEdge, b.best > a.best), max(a.best, b.best), rest);
}

@compute @workgroup_size(LANES)
fn main(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) lane: u32) {
  let block = firstBlock + group.y;
  let present = group.x < clausesIn(block);
  let clause = select(0u, segment.starts[block] + group.x, present);
  let start = offsets[clause];
  let end = select(start, offsets[clause + 1u], present);
  clauseLength = end - start;
  var part = Part(start, 0.0, 0.0);
  for (var index = start + lane; index < end; index += LANES) {
    part = join(part, Part(index, readEdge(index).canSatisfy, 0.0));
  }
  parts[lane] = part;
  workgroupBarrier();

  var whole = parts[0];
  for (var other = 1u; other < min(LANES, end - start); other++) { whole = join(whole, parts[other]); }
  whole.rest = either(whole.rest, softnessOf(clause));
  for (var index = start + lane; index < end; index += LANES) {
    let edge = readEdge(index);
    let without = clamp((whole.rest - edge.canSatisfy) / max(1.0 - edge.canSatisfy, 1e-7), 0.0, 1.0);
    finishEdge(edge, select(either(whole.best, without), whole.rest, index == whole.bestEdge));
  }
  if (lane == 0u && present) { finishClause(either(whole.best, whole.rest)); }
  finishInvocation(lane);
}
