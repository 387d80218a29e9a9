// Many small formulas in one dispatch. One workgroup takes one formula through a whole batch of flooding sweeps under
// ρSP, and stops when that formula has converged. Reads `tasks` and `wiring`; updates the messages in `state`, and
// writes the formula's figures in front of them. measure-clauses.wgsl has the equation of the free entropy.
// include: include/clause-arithmetic.wgsl
// include: include/scaled-products.wgsl

// The host reads the layouts of both structs from this text, so every field is a 4-byte scalar.
struct Task {
  variables: u32,
  clauses: u32,
  edges: u32,
  // In `wiring`, a formula has its clauses' offsets, then its literals, then its variables' values.
  wiringAt: u32,
  // In `state`, a formula has its Figures and then its messages.
  stateAt: u32,
  firstVariable: u32,
  rho: f32,
  sweeps: u32,
  damping: f32,
  until: f32,
  measure: u32,
}

struct Figures {
  sweeps: u32,
  maxChange: f32,
  changeLow: u32,
  changeHigh: u32,
  entropyLow: u32,
  entropyHigh: u32,
}

const FIGURE_WORDS = 6u;
const LANES = 128u;

@group(0) @binding(0) var<storage, read> tasks: array<Task>;
@group(0) @binding(1) var<storage, read> wiring: array<u32>;
@group(0) @binding(2) var<storage, read_write> state: array<u32>;
// Shape [literals][2]: the low and the high word of each literal's sum of terms. They start at 0.
@group(0) @binding(3) var<storage, read_write> sums: array<atomic<u32>>;
@group(0) @binding(4) var<storage, read_write> products: array<vec2f>;

var<private> task: Task;
var<private> totalChange: Wide;
var<private> maxChange: f32;
var<private> freeEntropy: Wide;
// The summed change and the free entropy, as Wides, and the bits of the largest change.
var<workgroup> pool: array<atomic<u32>, 5>;
var<workgroup> largestChange: f32;

fn literalAt(edge: u32) -> u32 {
  return 2u * task.firstVariable + wiring[task.wiringAt + task.clauses + 1u + edge];
}

fn replaceTerm(edge: u32, old: u32, fresh: u32) {
  let change = Wide(fresh - old, select(0u, 0xffffffffu, fresh < old));
  let high = carry(atomicAdd(&sums[2u * literalAt(edge)], change.x), change);
  if (high != 0u) { atomicAdd(&sums[2u * literalAt(edge) + 1u], high); }
}

fn sumOf(literal: u32) -> Wide {
  return Wide(atomicLoad(&sums[2u * literal]), atomicLoad(&sums[2u * literal + 1u]));
}

// Turns the sums into products, and starts the free entropy with the variables' terms.
fn publish(lane: u32, measuring: bool) {
  for (var own = lane; own < task.variables; own += LANES) {
    let variable = task.firstVariable + own;
    let value = wiring[task.wiringAt + task.clauses + 1u + task.edges + own];
    let found = scaledProducts(sumOf(2u * variable), sumOf(2u * variable + 1u));
    products[variable] = productsUnder(value, found.pair);
    if (measuring && value == 0u) { freeEntropy = plus(freeEntropy, variableTerm(task.rho, found)); }
  }
}

// An edge's 1 − η, its 1 − δ, and the product of its literal's negation.
fn readEdge(edge: u32) -> vec3f {
  let literal = literalAt(edge);
  let sides = select(products[literal >> 1u], products[literal >> 1u].yx, (literal & 1u) == 1u);
  let message = messageOf(state[task.stateAt + FIGURE_WORDS + edge]);
  return vec3f(message, rhoWeightToSatisfy(task.rho, sides.x, sides.y, message), sides.y);
}

// Updates the messages of this invocation's clauses, or else adds their terms to the free entropy.
fn visitClauses(lane: u32, measuring: bool) {
  for (var clause = lane; clause < task.clauses; clause += LANES) {
    let first = wiring[task.wiringAt + clause];
    let end = wiring[task.wiringAt + clause + 1u];
    var whole = Part(first, 0.0, 0.0);
    for (var edge = first; edge < end; edge++) { whole = join(whole, Part(edge, readEdge(edge).y, 0.0)); }
    if (measuring) { freeEntropy = plus(freeEntropy, toWide(preciseLog(max(either(whole.best, whole.rest), MESSAGE_FLOOR)))); }
    for (var edge = first; edge < end; edge++) {
      let read = readEdge(edge);
      if (measuring) {
        freeEntropy = minus(freeEntropy, toWide(preciseLog(select(either(read.y, read.x), 1.0, read.z == 0.0))));
        continue;
      }
      let message = (1.0 - task.damping) * max(allBut(whole, edge, read.y), MESSAGE_FLOOR) + task.damping * read.x;
      let at = task.stateAt + FIGURE_WORDS + edge;
      let term = termOf(message);
      if (term == state[at]) { continue; }
      replaceTerm(edge, state[at], term);
      state[at] = term;
      totalChange = plus(totalChange, toWide(abs(message - read.x)));
      maxChange = max(maxChange, abs(message - read.x));
    }
  }
}

fn addToPool(at: u32, term: Wide) {
  atomicAdd(&pool[at + 1u], carry(atomicAdd(&pool[at], term.x), term));
}

@compute @workgroup_size(LANES)
fn main(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) lane: u32) {
  // The compiler knows that `own`, unlike `task`, is the same in all invocations, which barriers need.
  let own = tasks[group.x];
  task = own;
  for (var edge = lane; edge < own.edges; edge += LANES) { replaceTerm(edge, 0u, state[own.stateAt + FIGURE_WORDS + edge]); }
  var sweeps = 0u;
  while (sweeps < own.sweeps) {
    storageBarrier();
    publish(lane, false);
    storageBarrier();
    totalChange = Wide();
    maxChange = 0.0;
    visitClauses(lane, false);
    sweeps++;
    atomicMax(&pool[4], bitcast<u32>(maxChange));
    workgroupBarrier();
    if (lane == 0u) { largestChange = bitcast<f32>(atomicExchange(&pool[4], 0u)); }
    if (workgroupUniformLoad(&largestChange) < own.until) { break; }
  }
  if (own.measure == 1u) {
    storageBarrier();
    publish(lane, true);
    storageBarrier();
    visitClauses(lane, true);
  }
  addToPool(0u, totalChange);
  addToPool(2u, freeEntropy);
  workgroupBarrier();
  if (lane != 0u) { return; }
  state[own.stateAt] = sweeps;
  state[own.stateAt + 1u] = bitcast<u32>(largestChange);
  for (var word = 0u; word < 4u; word++) { state[own.stateAt + 2u + word] = atomicLoad(&pool[word]); }
}
