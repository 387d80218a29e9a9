// A segment is a run of clauses that fits one binding.

struct Segment {
  clauses: u32,
  // The length of every clause, or 0 in a segment of long clauses.
  length: u32,
}

@group(0) @binding(3) var<uniform> segment: Segment;
// Shape [edges]: 2·variable + sign.
@group(0) @binding(4) var<storage, read> literals: array<u32>;
// Shape [edges]: −ln(1 − η) · SCALE.
@group(0) @binding(5) var<storage, read_write> messages: array<u32>;
// Shape [variables]: each literal's ∏(1 − η). A fixed variable's true literal has 0 and its false literal 1.
@group(0) @binding(6) var<storage, read> products: array<vec2f>;
