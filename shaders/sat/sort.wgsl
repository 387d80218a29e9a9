// The last pass of a drop, for short clauses. One invocation copies a few clauses that no locked variable satisfies
// to their buckets in the `kept` buffers. The order within a bucket varies, and no result depends on it.
// include: include/kept.wgsl
// include: include/segment.wgsl
// include: include/shape.wgsl

@group(0) @binding(8) var<storage, read_write> keptLiterals: array<u32>;
@group(0) @binding(9) var<storage, read_write> keptMessages: array<u32>;

// The number of the workgroup's clauses in each bucket, and later each bucket's next free place. The last entry takes
// the satisfied clauses.
var<workgroup> places: array<atomic<u32>, BUCKETS + 1u>;

// The bucket that a clause goes to, or BUCKETS if the clause is satisfied.
fn bucketFor(clause: u32) -> u32 {
  var satisfied = false;
  var least = LOCKED_FALSE;
  for (var edge = clause * segment.length; edge < (clause + 1u) * segment.length; edge++) {
    satisfied |= literals[edge] == LOCKED_TRUE;
    least = min(least, literals[edge]);
  }
  return select(bucketOf(least), BUCKETS, satisfied);
}

fn keep(clause: u32, place: u32) {
  if (segment.softnessAt != 0u) { keptLiterals[segment.softnessAt + place] = literals[segment.softnessAt + clause]; }
  for (var position = 0u; position < segment.length; position++) {
    keptLiterals[place * segment.length + position] = literals[clause * segment.length + position];
    keptMessages[place * segment.length + position] = messages[clause * segment.length + position];
  }
}

@compute @workgroup_size(WORKGROUP)
fn main(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) lane: u32) {
  let block = firstBlock + group.y;
  let span = spanOf(group.x, segment.clauses[block]);
  let first = segment.starts[block] + span.first + lane;
  let end = segment.starts[block] + span.end;
  for (var clause = first; clause < end; clause += WORKGROUP) { atomicAdd(&places[bucketFor(clause)], 1u); }
  workgroupBarrier();
  for (var bucket = lane; bucket < BUCKETS; bucket += WORKGROUP) {
    let count = atomicLoad(&places[bucket]);
    if (count > 0u) { atomicStore(&places[bucket], atomicAdd(&kept.buckets[BUCKETS * segment.number + bucket], count)); }
  }
  workgroupBarrier();
  for (var clause = first; clause < end; clause += WORKGROUP) {
    let bucket = bucketFor(clause);
    if (bucket < BUCKETS) { keep(clause, atomicAdd(&places[bucket], 1u)); }
  }
}
