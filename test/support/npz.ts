// Reads .npz files by NumPy's description of the format. The test of examples/from-python.py reads them with NumPy itself.
import { readFileSync } from "node:fs";
import { unzipSync } from "fflate";

const TYPES = { "<f8": Float64Array, "<i4": Int32Array, "|b1": Uint8Array };

export function readNpz(path) {
  const arrays = Object.entries(unzipSync(readFileSync(path))).map(([name, bytes]) => {
    const start = 10 + bytes[8] + 256 * bytes[9];
    const [, type, shape] = /'descr': '(.*?)'.*'shape': \((.*)\)/.exec(
      new TextDecoder().decode(bytes.subarray(10, start)),
    );
    const values = [...new TYPES[type](new Uint8Array(bytes.subarray(start)).buffer)];
    return [name.replace(".npy", ""), { shape: shape.split(",").filter(Boolean).map(Number), values }];
  });
  return Object.fromEntries(arrays);
}
