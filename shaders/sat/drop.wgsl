// One invocation looks at ITEMS short clauses. It copies those that no locked variable satisfies to the `kept`
// buffers, and takes the messages of the others out of `sums`. The order of the copies varies, and no result
// depends on it.
// include: include/rules.wgsl
// include: include/sums.wgsl
// include: include/segment.wgsl

@group(0) @binding(7) var<storage, read_write> keptClauses: atomic<u32>;
@group(0) @binding(8) var<storage, read_write> keptLiterals: array<u32>;
@group(0) @binding(9) var<storage, read_write> keptMessages: array<u32>;

fn isOpen(clause: u32) -> bool {
  var most = 0.0;
  for (var edge = clause * segment.length; edge < (clause + 1u) * segment.length; edge++) {
    let literal = literals[edge];
    most = max(most, products[literal >> 1u][(literal & 1u) ^ 1u]);
  }
  return most < LOCKED_PRODUCT;
}

@compute @workgroup_size(WORKGROUP)
fn main(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) lane: u32) {
  let first = firstItem(group, lane);
  let end = endItem(group, segment.clauses);
  if (first >= end) { return; }
  // One bit per turn, so that a single addition reserves room for all of this invocation's clauses.
  var open = 0u;
  var turns = 0u;
  for (; first + turns * WORKGROUP < end; turns++) { open |= u32(isOpen(first + turns * WORKGROUP)) << turns; }
  var place = atomicAdd(&keptClauses, countOneBits(open)) * segment.length;
  atomicAdd(&control.droppedEdges, (turns - countOneBits(open)) * segment.length);

  for (var turn = 0u; turn < turns; turn++) {
    let start = (first + turn * WORKGROUP) * segment.length;
    for (var edge = start; edge < start + segment.length; edge++) {
      if (((open >> turn) & 1u) == 1u) {
        keptLiterals[place] = literals[edge];
        keptMessages[place] = messages[edge];
        place++;
      } else {
        replaceTerm(literals[edge], messages[edge], 0u);
      }
    }
  }
}
