// What kind of GPU an adapter is. WebGPU has no standard way to ask, so the adapter's names must mostly tell.

/**
 * The names of software adapters, which not every system flags as fallback adapters. Dawn writes Windows' "Basic Render
 * Driver" with hyphens.
 */
const SOFTWARE_NAMES = /swiftshader|llvmpipe|lavapipe|basic.render|\bwarp\b/i;
/** NVIDIA's cards, AMD's numbered RX, Pro and Instinct cards, and Intel's lettered Arc cards. */
const DISCRETE_NAMES =
  /nvidia|geforce|quadro|\brx.\d{3}|radeon.(pro|ai.pro|vii)\b|instinct|\barc\W+(tm\W+)?(pro.)?[ab]\d{2,3}/i;
/** NVIDIA's chips that share the processor's memory. */
const INTEGRATED_NAMES = /tegra|jetson|orin|\bthor\b|\bgb10\b/i;

export interface AdapterKind {
  readonly name: string;
  /** Whether the adapter runs on the processor, as SwiftShader and lavapipe do. */
  readonly software: boolean;
  /**
   * Whether the adapter is known to have memory of its own. An integrated GPU shares the processor's memory, and may
   * well be slower than the processor.
   */
  readonly discrete: boolean;
}

/**
 * Chrome gives `type` when its developer features are on.
 * @internal
 */
export function kindOfAdapter(info: (GPUAdapterInfo & { type?: string }) | undefined): AdapterKind {
  const words = [info?.vendor, info?.architecture, info?.device, info?.description].filter(Boolean);
  const name = [...new Set(words)].join(" ") || "unnamed adapter";
  const software = Boolean(info?.isFallbackAdapter) || SOFTWARE_NAMES.test(name);
  const byName = DISCRETE_NAMES.test(name) && !INTEGRATED_NAMES.test(name);
  return { name, software, discrete: !software && (info?.type ? /discrete/i.test(info.type) : byName) };
}
