// One invocation looks at a few short clauses. It copies those that no locked variable satisfies to the `kept`
// buffers, and takes the messages of the others out of `sums`. The order of the copies varies, and no result
// depends on it.
// include: include/rules.wgsl
// include: include/shape.wgsl
// include: include/sums.wgsl
// include: include/segment.wgsl

// Shape [blocks].
@group(0) @binding(7) var<storage, read_write> keptClauses: array<atomic<u32>, 4>;
@group(0) @binding(8) var<storage, read_write> keptLiterals: array<u32>;
@group(0) @binding(9) var<storage, read_write> keptMessages: array<u32>;

// The clauses that the workgroup keeps, and where in its block they go.
var<workgroup> keptHere: atomic<u32>;
var<workgroup> firstKept: u32;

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
  let block = firstBlock + group.y;
  let span = spanOf(group.x, segment.clauses[block]);
  let first = segment.starts[block] + span.first + lane;
  // One bit per turn, so that a single addition reserves room for all of this invocation's clauses.
  var open = 0u;
  var turns = 0u;
  for (; span.first + lane + turns * WORKGROUP < span.end; turns++) { open |= u32(isOpen(first + turns * WORKGROUP)) << turns; }
  let keptBefore = atomicAdd(&keptHere, countOneBits(open));
  workgroupBarrier();
  if (lane == 0u && turns > 0u) {
    let kept = atomicLoad(&keptHere);
    firstKept = atomicAdd(&keptClauses[block], kept);
    atomicAdd(&control.droppedEdges, (span.end - span.first - kept) * segment.length);
  }
  workgroupBarrier();

  var place = (segment.starts[block] + firstKept + keptBefore) * segment.length;
  for (var turn = 0u; turn < turns; turn++) {
    let start = (first + turn * WORKGROUP) * segment.length;
    if (segment.softnessAt != 0u && ((open >> turn) & 1u) == 1u) {
      keptLiterals[segment.softnessAt + place / segment.length] = literals[segment.softnessAt + first + turn * WORKGROUP];
    }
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
