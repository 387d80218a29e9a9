// What the files of a Linux system say about its Vulkan drivers, without loading one.
import { existsSync, readdirSync, realpathSync } from "node:fs";
import { basename, join } from "node:path";
import type { AdapterWish } from "./platform.js";

/**
 * Mesa installs a manifest for every driver, whether or not its hardware is there. A driver in this table works only
 * where one of its paths exists.
 */
const NEEDS: readonly (readonly [RegExp, ...string[]])[] = [
  [/^(radeon|amd)/, "/sys/module/amdgpu"],
  [/^intel/, "/sys/module/i915", "/sys/module/xe"],
  [/^nvidia/, "/dev/nvidiactl", "/dev/dxg"],
  [/^nouveau/, "/sys/module/nouveau"],
  [/^asahi/, "/sys/module/asahi"],
  [/^broadcom/, "/sys/module/v3d"],
  [/^freedreno/, "/sys/module/msm", "/dev/kgsl-3d0"],
  [/^panfrost/, "/sys/module/panfrost", "/sys/module/panthor"],
  [/^dzn/, "/dev/dxg"],
  [/^(virtio|gfxstream)/, "/sys/module/virtio_gpu"],
];
/** The software drivers, and the drivers of a virtual machine's display, which seldom has a GPU behind it. */
const NO_HARDWARE = /lvp|swiftshader|virtio|gfxstream/;

function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder);
  } catch {
    return [];
  }
}

/** The manifests of the Vulkan drivers, from the places where the Vulkan loader looks. */
export function vulkanDrivers(): string[] {
  const { env } = process;
  const list = (paths = ""): string[] => paths.split(":").filter(Boolean);
  const roots = [
    ...list(env.XDG_CONFIG_HOME || `${env.HOME}/.config`),
    ...list(env.XDG_CONFIG_DIRS || "/etc/xdg"),
    "/etc",
    ...list(env.XDG_DATA_HOME || `${env.HOME}/.local/share`),
    ...list(env.XDG_DATA_DIRS || "/usr/local/share:/usr/share"),
    "/run/opengl-driver/share",
  ];
  const named = list(env.VK_DRIVER_FILES || env.VK_ICD_FILENAMES);
  const usual = [...list(env.VK_ADD_DRIVER_FILES), ...roots.map((root) => join(root, "vulkan/icd.d"))];
  return (named.length > 0 ? named : usual).flatMap((path) =>
    path.endsWith(".json") ? [path].filter(existsSync) : namesIn(path),
  );
}

/** Whether a driver may give an adapter of the kind that is wanted. An unknown driver may. */
export function mayWork(
  manifest: string,
  kind: AdapterWish,
  exists: (path: string) => boolean = existsSync,
): boolean {
  const name = basename(manifest);
  if (kind !== "any" && NO_HARDWARE.test(name)) return false;
  return NEEDS.every(([pattern, ...paths]) => !pattern.test(name) || paths.some(exists));
}

export function hasComputingDevice(): boolean {
  return ["/dev", "/dev/dri"]
    .flatMap(namesIn)
    .some((name) => /^(renderD\d+|dxg|nvidia\d+|mali\d+|kgsl.*)$/.test(name));
}

/** Intel puts the GPU within its processors at this PCI address. */
const INTEL_INTEGRATED = "0000:00:02.0";

/** Whether the only GPU is the one within an Intel processor, as in most laptops. */
export function hasOnlyIntelGraphics(root = "/"): boolean {
  const drm = join(root, "sys/class/drm");
  const addresses = namesIn(drm)
    .filter((name) => name.startsWith("renderD") && existsSync(join(drm, name, "device")))
    .map((name) => basename(realpathSync(join(drm, name, "device"))));
  const others = ["dev/nvidiactl", "dev/dxg"].some((path) => existsSync(join(root, path)));
  return !others && addresses.length > 0 && addresses.every((address) => address === INTEL_INTEGRATED);
}
