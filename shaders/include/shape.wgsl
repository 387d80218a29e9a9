// How a pass is cut into invocations. src/engine/gpu/shape.ts has the values for each kind of adapter.
override WORKGROUP: u32 = 128u;
override LEAST_ITEMS: u32 = 1u;
// Whether a workgroup adds up its totals before any global atomic.
override SUM_IN_WORKGROUP: bool = true;

// An invocation takes more than LEAST_ITEMS only once a pass has this many workgroups, which fill any GPU.
const FULL_GRID = 4096u;
const MOST_ITEMS = 16u;

// The items of a workgroup. Neighbouring invocations take neighbouring items, and each invocation's items lie WORKGROUP
// apart.
struct Span {
  first: u32,
  end: u32,
}

fn itemsPerInvocation(count: u32) -> u32 {
  return clamp((count + WORKGROUP * FULL_GRID - 1u) / (WORKGROUP * FULL_GRID), LEAST_ITEMS, MOST_ITEMS);
}

fn spanOf(group: u32, count: u32) -> Span {
  let size = WORKGROUP * itemsPerInvocation(count);
  return Span(group * size, min(count, (group + 1u) * size));
}
