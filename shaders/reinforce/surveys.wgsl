// Reinforced survey propagation for three colours, as in assembly/coloring/surveys.ts. include/reinforce.wgsl says what
// one invocation does, reads and writes. This file supplies its `gather` and `send`.
// include: include/reinforce.wgsl

const VECTORS = 1u;

// The products G: `singles` for each colour alone, and then ρ times G of the other two colours, and of all three.
var<private> singles: vec3f;
var<private> pairs: vec4f;

fn singleFactors(message: vec4f) -> vec3f {
  return message.yzx + message.zxy + message.w;
}

fn pairFactors(message: vec4f) -> vec4f {
  return vec4f(message.xyz, 0.0) + message.w;
}

fn gather(vertex: u32) {
  let prior = priorOf(vertex);
  singles = prior.xyz / largest(prior);
  pairs = params.rho * vec4f(singles.yzx * singles.zxy, singles.x * singles.y * singles.z);
  for (var place = adjacency[vertex]; place < adjacency[vertex + 1u]; place++) {
    let reply = messages[replyTo(place)];
    let scale = 1.0 / largest(singles.xyzz);
    singles = max(singles * scale * singleFactors(reply), vec3f(LEAST_WEIGHT));
    pairs = max(pairs * scale * pairFactors(reply), vec4f(LEAST_WEIGHT));
  }
  belief[0] = vec4f(singles / (singles.x + singles.y + singles.z), 0.0);
}

fn send(place: u32) {
  let reply = messages[replyTo(place)];
  let both = pairs / pairFactors(reply);
  let forced = singles / singleFactors(reply) - both.yzx - both.zxy + both.w;
  let weights = max(vec4f(forced, both.x + both.y + both.z - 2.0 * both.w), vec4f(0.0));
  store(place, (1.0 - LEAST_FACTOR) * weights / total(weights) + vec4f(0.0, 0.0, 0.0, LEAST_FACTOR));
}
