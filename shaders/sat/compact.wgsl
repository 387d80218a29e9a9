// The second pass of a drop. One invocation copies the records of a few variables that are not locked to their new
// slots in the `kept` buffers. Reads `stayingInGroup`; completes the numbers in `newLiterals`.
// include: include/kept.wgsl
// include: include/locks.wgsl
// include: include/records.wgsl
// include: include/shape.wgsl

@group(0) @binding(4) var<storage, read_write> keptRecords: array<Record>;
@group(0) @binding(5) var<storage, read_write> keptAnnexes: array<Annex>;
// From lock.wgsl: each slot's new literal, counted within its workgroup, and the variables that stay in each workgroup.
@group(0) @binding(6) var<storage, read_write> newLiterals: array<u32>;
@group(0) @binding(7) var<storage, read> stayingInGroup: array<u32>;

var<workgroup> stayingBefore: atomic<u32>;

fn copy(slot: u32, newSlot: u32) {
  keptRecords[newSlot].products = records[slot].products;
  for (var sign = 0u; sign < 2u; sign++) {
    atomicStore(&keptRecords[newSlot].lows[sign], atomicLoad(&records[slot].lows[sign]));
    atomicStore(&keptAnnexes[newSlot].highs[sign], atomicLoad(&annexes[slot].highs[sign]));
  }
  keptAnnexes[newSlot].shift = variableAt(slot) - newSlot;
}

@compute @workgroup_size(WORKGROUP)
fn main(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) lane: u32) {
  var before = 0u;
  for (var other = lane; other < group.x; other += WORKGROUP) { before += stayingInGroup[other]; }
  if (before > 0u) { atomicAdd(&stayingBefore, before); }
  workgroupBarrier();
  let firstSlot = atomicLoad(&stayingBefore);
  let span = spanOf(group.x, params.slots);
  for (var slot = span.first + lane; slot < span.end; slot += WORKGROUP) {
    if (slot == params.slots - 1u) { kept.slots = firstSlot + stayingInGroup[group.x]; }
    if (isLocked(newLiterals[slot])) { continue; }
    newLiterals[slot] += 2u * firstSlot;
    copy(slot, newLiterals[slot] >> 1u);
  }
}
