// Arithmetic on the four colours of a vector, and the totals of a piece.
import * as map from "../../src/generated/coloring-map";
import { LEAST_WEIGHT } from "../../src/generated/constants";
import { all, largest, total } from "../vectors";

/** x·y in each lane, but at least LEAST_WEIGHT. */
export function times(x: v128, y: v128): v128 {
  return f32x4.pmax(f32x4.mul(x, y), all(<f32>LEAST_WEIGHT));
}

/** Moves a message towards `target` by `share` of the way. Returns the size of each lane's change. */
export function move(address: usize, target: v128, share: v128): v128 {
  const old = v128.load(address);
  // A sum of positive terms keeps a small factor's precision.
  const message = f32x4.add(f32x4.mul(share, target), f32x4.mul(f32x4.sub(all(1), share), old));
  v128.store(address, message);
  return f32x4.abs(f32x4.sub(message, old));
}

export function addTo(address: usize, amount: f64): void {
  store<f64>(address, load<f64>(address) + amount);
}

export function noteChanges(piece: usize, changes: v128, most: v128): void {
  addTo(piece + map.TOTAL_CHANGE, f32x4.extract_lane(total(changes), 0) / 2);
  store<f64>(
    piece + map.MAX_CHANGE,
    max<f64>(load<f64>(piece + map.MAX_CHANGE), f32x4.extract_lane(largest(most), 0)),
  );
}
