// Takes a pass through the clauses of a segment, whatever their lengths. The pass defines `visit(clause)`, and its
// `main` calls `visitClauses`.
// include: include/segment.wgsl
// include: include/shape.wgsl

// The invocations that share a clause: 1, or for long clauses the whole WORKGROUP. Each takes every LANES-th edge.
override LANES: u32 = 1u;

// Shape [clauses + 1]: where each clause's edges begin. It is empty in a segment that has a `length`.
@group(0) @binding(8) var<storage, read> offsets: array<u32>;

fn firstEdgeOf(clause: u32) -> u32 {
  if (segment.length > 0u) { return clause * segment.length; }
  return offsets[clause];
}

// One invocation's view of a clause: its edges are `first`, `first + LANES`, … below `end`.
struct Clause {
  number: u32,
  lane: u32,
  first: u32,
  end: u32,
}

// Calls `visit` on the workgroup's clauses. A visit may hold a barrier, so all invocations make equally many visits. An
// invocation that has no clause, or is not `wanted`, visits a clause whose `end` is 0.
fn visitClauses(group: vec3u, invocation: u32, wanted: bool) {
  let block = firstBlock + group.y;
  let count = segment.clauses[block];
  let turns = select(1u, itemsPerInvocation(count), LANES == 1u);
  let lane = invocation % LANES;
  for (var turn = 0u; turn < turns; turn++) {
    let place = ((group.x * turns + turn) * WORKGROUP + invocation) / LANES;
    let present = wanted && place < count;
    let clause = select(0u, segment.starts[block] + place, present);
    visit(Clause(clause, lane, firstEdgeOf(clause) + lane, select(0u, firstEdgeOf(clause + 1u), present)));
  }
}
