// Reinforced belief propagation for colouring, for any number of colours. include/reinforce.wgsl says what one
// invocation does, reads and writes. This file supplies its `gather` and `send`.
// include: include/reinforce.wgsl

override VECTORS: u32 = 1u;

fn gather(vertex: u32) {
  var floors: array<vec4f, VECTORS>;
  var whole = 0.0;
  for (var vector = 0u; vector < VECTORS; vector++) {
    let at = vertex * VECTORS + vector;
    floors[vector] = LEAST_WEIGHT * sign(fields[at]);
    belief[vector] = priorOf(at);
    whole += total(belief[vector]);
  }
  for (var place = adjacency[vertex]; place < adjacency[vertex + 1u]; place++) {
    let reply = replyTo(place);
    let scale = 1.0 / whole;
    whole = 0.0;
    for (var vector = 0u; vector < VECTORS; vector++) {
      belief[vector] = max(belief[vector] * scale * messages[reply + vector], floors[vector]);
      whole += total(belief[vector]);
    }
  }
  for (var vector = 0u; vector < VECTORS; vector++) { belief[vector] /= whole; }
}

// Sends each colour's 1 − m as the sum of the other colours' weights. A difference from 1 would lose a small result.
fn send(place: u32) {
  let reply = replyTo(place);
  var cavity: array<vec4f, VECTORS>;
  var before: array<f32, VECTORS>;
  var whole = 0.0;
  for (var vector = 0u; vector < VECTORS; vector++) {
    cavity[vector] = belief[vector] / messages[reply + vector];
    before[vector] = whole;
    whole += total(cavity[vector]);
  }
  var after = 0.0;
  for (var vector = VECTORS; vector > 0u; ) {
    vector--;
    let weights = cavity[vector];
    let rest = weights.yxwz + weights.zwxy + weights.wzyx + before[vector] + after;
    store(place * VECTORS + vector, max(rest / whole, vec4f(LEAST_FACTOR)));
    after += total(weights);
  }
}
