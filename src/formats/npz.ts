// NumPy's .npz: a zip archive, without compression, that has one .npy file for each array.
import { Zip, ZipPassThrough } from "fflate";
import { CavityError } from "../base/errors.js";

/**
 * The arrays of a file, by name. A boolean or a number becomes an array without dimensions, and a typed array or a list
 * of texts an array with one.
 */
export type NamedArrays = Readonly<
  Record<string, boolean | number | Numbers | Matrix | readonly string[] | undefined>
>;
type Numbers = Float64Array | Int32Array;

/** An array of two dimensions, stored row by row. */
interface Matrix {
  readonly entries: Numbers;
  readonly columns: number;
}

/** A plain zip archive counts its bytes in 32 bits. */
const MOST_BYTES = 2 ** 32 - 2 ** 16;
const CHUNK_BYTES = 1 << 20;
/** The date of every entry, so that equal arrays give equal files. */
const DATE = new Date(2000, 0, 1);
/** A .npy file opens with this text, the version 1.0, and two bytes for the length of its header. */
const NPY_START = "\x93NUMPY\x01\x00";
const NPY_ALIGNMENT = 64;

/** NumPy keeps texts as UTF-32, each filled up with zeros to the length of the longest. */
function textParts(texts: readonly string[]): ReturnType<typeof partsOf> {
  const width = texts.reduce((most, text) => Math.max(most, text.length), 1);
  checkBytes(4 * width * texts.length);
  const view = new Uint32Array(width * texts.length);
  texts.forEach((text, row) =>
    view.set(
      Array.from(text, (letter) => letter.codePointAt(0) ?? 0),
      row * width,
    ),
  );
  return { type: `<U${width}`, shape: [texts.length], view };
}

function checkBytes(bytes: number): void {
  if (bytes > MOST_BYTES)
    throw new CavityError("limit", "the arrays are past the limit of 4 GiB for one .npz file");
}

function partsOf(array: NonNullable<NamedArrays[string]>): {
  type: string;
  shape: number[];
  view: ArrayBufferView;
} {
  if (typeof array === "boolean") return { type: "|b1", shape: [], view: Uint8Array.of(Number(array)) };
  if (typeof array === "number") return { type: "<f8", shape: [], view: Float64Array.of(array) };
  if (!("columns" in array || ArrayBuffer.isView(array))) return textParts(array);
  const view = "columns" in array ? array.entries : array;
  const shape = "columns" in array ? [view.length / array.columns, array.columns] : [view.length];
  return { type: view instanceof Int32Array ? "<i4" : "<f8", shape, view };
}

function headerOf(type: string, shape: number[]): Uint8Array {
  const fields = `{'descr': '${type}', 'fortran_order': False, 'shape': (${shape.map((size) => `${size},`).join("")})}`;
  const opening = NPY_START.length + 2;
  const length = NPY_ALIGNMENT * Math.ceil((opening + fields.length + 1) / NPY_ALIGNMENT) - opening;
  const text = `${NPY_START}${String.fromCharCode(length, 0)}${fields.padEnd(length - 1)}\n`;
  const bytes = new Uint8Array(text.length);
  for (let at = 0; at < text.length; at++) bytes[at] = text.charCodeAt(at);
  return bytes;
}

export function* formatNpz(arrays: NamedArrays): Generator<Uint8Array> {
  const files = Object.entries(arrays).flatMap(([name, array]) =>
    array === undefined ? [] : { name, ...partsOf(array) },
  );
  checkBytes(files.reduce((bytes, { view }) => bytes + view.byteLength, 0));
  const ready: Uint8Array[] = [];
  const zip = new Zip((error, chunk) => {
    if (error) throw error;
    ready.push(chunk);
  });
  for (const { name, type, shape, view } of files) {
    const file = new ZipPassThrough(`${name}.npy`);
    file.mtime = DATE;
    zip.add(file);
    file.push(headerOf(type, shape), view.byteLength === 0);
    const bytes = new Uint8Array(view.buffer, view.byteOffset, view.byteLength);
    for (let start = 0; start < bytes.length; start += CHUNK_BYTES) {
      file.push(bytes.subarray(start, start + CHUNK_BYTES), start + CHUNK_BYTES >= bytes.length);
      yield* ready.splice(0);
    }
  }
  zip.end();
  yield* ready;
}
