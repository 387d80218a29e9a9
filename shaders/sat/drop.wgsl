// The third pass of a drop, for short clauses. One invocation gives the `literals` of a few clauses their new numbers.
// If a locked variable satisfies a clause, its messages are taken out of the sums. The other clauses are counted in
// their buckets.
// include: include/kept.wgsl
// include: include/records.wgsl
// include: include/segment.wgsl
// include: include/shape.wgsl

// Shape [slots]: each variable's new positive literal, or LOCKED_TRUE or LOCKED_FALSE, from compact.wgsl.
@group(0) @binding(8) var<storage, read> newLiterals: array<u32>;

var<workgroup> counts: array<atomic<u32>, BUCKETS>;

fn visit(clause: u32) {
  var satisfied = false;
  var least = LOCKED_FALSE;
  for (var edge = clause * segment.length; edge < (clause + 1u) * segment.length; edge++) {
    if (isLocked(literals[edge])) { continue; }
    let literal = renumbered(literals[edge], newLiterals[literals[edge] >> 1u]);
    literals[edge] = literal;
    satisfied |= literal == LOCKED_TRUE;
    least = min(least, literal);
  }
  if (!satisfied) {
    atomicAdd(&counts[bucketOf(least)], 1u);
    return;
  }
  for (var edge = clause * segment.length; edge < (clause + 1u) * segment.length; edge++) {
    if (!isLocked(literals[edge]) && messages[edge] != 0u) { replaceTerm(literals[edge], messages[edge], 0u); }
  }
}

@compute @workgroup_size(WORKGROUP)
fn main(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) lane: u32) {
  let block = firstBlock + group.y;
  let span = spanOf(group.x, segment.clauses[block]);
  for (var clause = span.first + lane; clause < span.end; clause += WORKGROUP) { visit(segment.starts[block] + clause); }
  workgroupBarrier();
  for (var bucket = lane; bucket < BUCKETS; bucket += WORKGROUP) {
    let count = atomicLoad(&counts[bucket]);
    if (count > 0u) { atomicAdd(&kept.buckets[BUCKETS * segment.number + bucket], count); }
  }
}
