// One workgroup fixes or releases those of its variables that are within the cut-offs, if a step is under way.
// Reads `ranks`, and calls the problem's `setValue(slot, value)`.
// include: include/ranks.wgsl
// include: include/shape.wgsl

const WORDS = WORKGROUP * MOST_ITEMS / 32u;
// Shape [sides][WORDS]: a bit for each variable of the workgroup that is in the side's cut-off bin.
var<workgroup> tied: array<atomic<u32>, 2 * WORDS>;
// Shape [sides]: the ties in the workgroups before this one.
var<workgroup> tiesBefore: array<atomic<u32>, 2>;

fn take(slot: u32) {
  let rank = ranks[slot];
  setValue(slot, select(0u, rank >> 16u, (rank & 0xffffu) < RANK_BINS));
}

// Fixes or releases the tied variables of one word of `tied`, as far as they are among the first `selection.ties` of
// their side.
fn takeTies(index: u32, firstSlot: u32) {
  let side = index / WORDS;
  var bits = atomicLoad(&tied[index]);
  var earlier = atomicLoad(&tiesBefore[side]);
  for (var word = side * WORDS; bits != 0u && word < index; word++) { earlier += countOneBits(atomicLoad(&tied[word])); }
  for (; bits != 0u && earlier < selection.ties[side]; earlier++) {
    take(firstSlot + 32u * (index % WORDS) + firstTrailingBit(bits));
    bits &= bits - 1u;
  }
}

@compute @workgroup_size(WORKGROUP)
fn main(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) lane: u32) {
  let span = spanOf(group.x, params.slots * control.stepping);
  let cutOffs = selection.cutOffs;
  for (var slot = span.first + lane; slot < span.end; slot += WORKGROUP) {
    let bin = ranks[slot] & 0xffffu;
    let cutOff = select(cutOffs.y, cutOffs.x, bin < RANK_BINS);
    let place = slot - span.first;
    if (bin < cutOff) { take(slot); }
    if (bin == cutOff) { atomicOr(&tied[bin / RANK_BINS * WORDS + place / 32u], 1u << (place % 32u)); }
  }
  var before = vec2u();
  let groups = select(0u, group.x, any(selection.tiesInGroup[group.x] != vec2u()));
  for (var other = lane; other < groups; other += WORKGROUP) { before += selection.tiesInGroup[other]; }
  if (before.x > 0u) { atomicAdd(&tiesBefore[0], before.x); }
  if (before.y > 0u) { atomicAdd(&tiesBefore[1], before.y); }
  workgroupBarrier();
  // There are as many words as invocations.
  takeTies(lane, span.first);
}
const_assert 2u * WORDS == WORKGROUP;
