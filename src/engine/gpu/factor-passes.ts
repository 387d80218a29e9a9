// The buffers and dispatches of shaders/factors/.
import { forEach } from "../../base/pace.js";
import type { Pausing } from "../../base/pace.js";
import { factorsPerPause } from "../../problem/factors/model.js";
import type { FactorGroup, Model } from "../../problem/factors/model.js";
import { scaledLength, scaleWeights } from "../factor-engine.js";
import type { Semiring } from "../factor-engine.js";
import type { Passes } from "./device-loop.js";
import { stepsOf } from "./factor-limits.js";
import type { Program } from "./pipelines.js";
import type { Buffers, Command, Grid, Session } from "./session.js";
import { MOST_WORKGROUPS, SHAPES } from "./shape.js";

/** The steps of one dispatch, which must be short enough for the system's watchdog. */
const MOST_PIECE_STEPS = 2 ** 26;

/** The factors `first … first + count` of a group. See shaders/include/factor-piece.wgsl. */
export interface Piece {
  readonly group: FactorGroup;
  readonly first: number;
  readonly count: number;
  readonly buffers: { readonly wiring: GPUBuffer; readonly weights: GPUBuffer; readonly messages: GPUBuffer };
}

function* wiringOf(model: Model, group: FactorGroup, first: number, count: number): Pausing<Uint32Array> {
  const { sizes, scopes } = group;
  const header = [count, group.stride === 0 ? 1 : count, 0];
  for (const size of sizes) header.push(header[header.length - 1] + size);
  const words = new Uint32Array(header.length + count * sizes.length);
  words.set(header);
  for (const position of sizes.keys()) {
    const start = header.length + position * count;
    yield* forEach(count, (index) => {
      words[start + index] = model.offsets[scopes[(first + index) * sizes.length + position]];
    });
  }
  return words;
}

function* weightsOf(group: FactorGroup, first: number, count: number): Pausing<Float32Array> {
  const tables = group.stride === 0 ? 1 : count;
  const scaled = new Float32Array(scaledLength(group));
  const weights = new Float32Array(tables * scaled.length);
  const addTable = (index: number): void => {
    scaleWeights(group, first + index, scaled);
    for (let entry = 0; entry < scaled.length; entry++) weights[entry * tables + index] = scaled[entry];
  };
  yield* forEach(tables, addTable, factorsPerPause(scaled.length));
  return weights;
}

/** Uploads the factors, in pieces that each fit one binding and one dispatch, with uniform messages. */
export function* uploadPieces(session: Session, model: Model): Pausing<Piece[]> {
  const pieces: Piece[] = [];
  for (const group of model.groups) {
    const words = Math.max(group.width, group.sizes.length + 1, group.stride === 0 ? 0 : scaledLength(group));
    const most = Math.min(
      Math.floor(session.gpu.bindingBytes / (4 * words)),
      Math.ceil(MOST_PIECE_STEPS / stepsOf(group)),
      MOST_WORKGROUPS * SHAPES.software.WORKGROUP,
    );
    for (let first = 0; first < group.count; first += most) {
      const count = Math.min(most, group.count - first);
      const wiring = session.filled("wiring", yield* wiringOf(model, group, first, count));
      const weights = session.filled("weights", yield* weightsOf(group, first, count));
      const messages = session.filled("messages", new Float32Array(count * group.width).fill(1));
      pieces.push({ group, first, count, buffers: { wiring, weights, messages } });
    }
  }
  return pieces;
}

function shaderOf({ kind, sizes }: FactorGroup): Program["shader"] {
  if (kind !== "table") return `factors/${kind}`;
  return sizes.length === 2 ? "factors/pairs" : "factors/tables";
}

export interface FactorPasses extends Passes {
  readonly priors: GPUBuffer;
  readonly beliefs: GPUBuffer;
}

/** A sweep is one dispatch for each piece, and one for the variables. */
export function factorPasses(
  session: Session,
  model: Model,
  pieces: readonly Piece[],
  semiring: Semiring,
  loopBuffers: Buffers,
): FactorPasses {
  const values = model.logPriors.length;
  const offsets = session.buffer("offsets", 4 * (model.variables + 2));
  session.write(offsets, Uint32Array.of(model.variables));
  session.write(offsets, model.offsets, 4);
  const [priors, sums] = [session.buffer("priors", 8 * values), session.buffer("sums", 8 * values)];
  const shared = { ...loopBuffers, offsets, priors, sums, beliefs: session.buffer("beliefs", 4 * values) };
  const passOver = ({ group, count, buffers }: Piece, { label, shader, constants }: Program): Command => {
    const { sizes, width } = group;
    const shape = {
      ARITY: sizes.length,
      WIDTH: width,
      SIZE: sizes[0],
      EQUAL_SIZES: Number(new Set(sizes).size === 1),
    };
    const workgroups = Math.ceil(count / SHAPES[session.gpu.shape].WORKGROUP);
    const grid = (): Grid => ({ workgroups, visits: count * stepsOf(group) });
    return session.kernel(
      { label, shader, constants: { ...shape, ...constants } },
      { ...shared, ...buffers },
      grid,
    );
  };
  const beliefs = session.kernel({ label: "beliefs", shader: "factors/beliefs" }, shared, () =>
    session.gridFor(model.variables, values),
  );
  const constants = { MAXIMUM: Number(semiring === "max") };
  const updates = pieces.map((piece) =>
    passOver(piece, { label: "factors", shader: shaderOf(piece.group), constants }),
  );
  const loads = pieces.map((piece) => passOver(piece, { label: "load", shader: "factors/load" }));
  const reset: Command = (encoder) => encoder.copyBufferToBuffer(priors, 0, sums, 0, 8 * values);
  return {
    edges: model.edges,
    priors,
    beliefs: shared.beliefs,
    choose: [],
    measure: [],
    sweep: [...updates, beliefs],
    refresh: [reset, ...loads, beliefs],
  };
}
