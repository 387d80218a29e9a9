// How passes are cut into invocations: the host's side of shaders/include/shape.wgsl.
import { SHADERS } from "../../generated/shaders.js";
import { constantOf } from "./wgsl.js";

/**
 * A GPU wants many short invocations and few global atomics. A software adapter has a few threads, and pays for each
 * invocation and each barrier. Both shapes give the same results, bit for bit. A device in compatibility mode
 * allows no workgroup above 128.
 */
export const SHAPES = {
  hardware: { WORKGROUP: 128, LEAST_ITEMS: 1, SUM_IN_WORKGROUP: true },
  software: { WORKGROUP: 64, LEAST_ITEMS: 16, SUM_IN_WORKGROUP: false },
} as const;

export type ShapeName = keyof typeof SHAPES;

const FULL_GRID = constantOf(SHADERS["control/plan"], "FULL_GRID");
const MOST_ITEMS = constantOf(SHADERS["control/plan"], "MOST_ITEMS");
export const MOST_WORKGROUPS = 65535;
/** The most items in one dispatch, in either shape. */
export const MOST_PER_PASS = MOST_WORKGROUPS * SHAPES.software.WORKGROUP * MOST_ITEMS;

/** The workgroups among which `spanOf` shares so many items. */
export function workgroupsFor(items: number, shape: ShapeName): number {
  const { WORKGROUP, LEAST_ITEMS } = SHAPES[shape];
  const filling = Math.ceil(items / (WORKGROUP * FULL_GRID));
  return Math.ceil(items / (WORKGROUP * Math.max(LEAST_ITEMS, Math.min(MOST_ITEMS, filling))));
}

/** An upper bound on the workgroups of any pass over up to `items` items, in either shape. */
export function mostWorkgroupsFor(items: number): number {
  const withOneItemEach = Math.ceil(items / SHAPES.software.WORKGROUP);
  return Math.max(Math.min(FULL_GRID, withOneItemEach), Math.ceil(withOneItemEach / MOST_ITEMS));
}
