// What a variable tells a clause, under each rule.
// include: include/clause-arithmetic.wgsl
// include: include/records.wgsl
// include: include/rules.wgsl
// include: include/segment.wgsl

// Shape [slots]: the unsatisfied clauses that hold each literal. Only for a rule that needs degrees.
@group(0) @binding(9) var<storage, read> degrees: array<vec2u>;

struct Edge {
  index: u32,
  literal: u32,
  stored: u32,
  // 1 − η.
  message: f32,
  // 1 − δ: the weight with which the variable can satisfy the clause.
  canSatisfy: f32,
  fixedFalse: bool,
}

// 1 − δ under a user's rule, for a free variable. The rule need not treat true and false alike.
fn ownWeightToSatisfy(literal: u32, U: f32, S: f32) -> f32 {
  var counts = vec2f();
  if (OWN_DEGREES == 1u) { counts = vec2f(degrees[literal >> 1u]); }
  let negative = (literal & 1u) == 1u;
  let found = ownWeights(select(S, U, negative), select(U, S, negative), counts.y, counts.x);
  return select(found.x, found.y, negative) + found.z;
}

// `own` is U·(1 − η), the product of the edge's literal, and S that of its negation.
fn weightToSatisfy(literal: u32, own: f32, S: f32, message: f32) -> f32 {
  if (RULE == RULE_RHO) { return rhoWeightToSatisfy(params.rho, own, S, message); }
  if (RULE == RULE_WARNINGS) { return f32(own <= S * message * WARNING_LEAD); }
  if (own == 0.0 || S == 0.0) { return f32(own == 0.0); }
  if (RULE == RULE_OWN) { return ownWeightToSatisfy(literal, own / message, S); }
  // A rule that lacks its branch gets a weight that fails validation.
  if (RULE != RULE_SIGMA) { return -1.0; }
  let pair = vec2f(degrees[literal >> 1u]);
  let counts = select(pair, pair.yx, (literal & 1u) == 1u);
  let weights = sigmaWeights(min(own / message, 1.0), counts.x, S, counts.y);
  let total = weights.x + weights.y + weights.z;
  return select(0.5, (weights.y + weights.z) / max(total, TINY), total > 0.0);
}

fn readEdge(index: u32) -> Edge {
  let literal = literals[index];
  let stored = messages[index];
  let message = messageOf(stored);
  // A locked literal reads the first record and ignores it. A branch would keep a clause's reads from overlapping.
  let locked = isLocked(literal);
  let pair = select(records[select(literal >> 1u, 0u, locked)].products, vec2f(0.0, 1.0), locked);
  let sides = select(pair, pair.yx, (literal & 1u) == 1u);
  return Edge(index, literal, stored, message, weightToSatisfy(literal, sides.x, sides.y, message), sides.y == 0.0);
}
