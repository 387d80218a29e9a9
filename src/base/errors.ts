/**
 * - `input`: a file or an array is malformed
 * - `option`: a setting is out of range, or cannot work with another
 * - `limit`: the problem is larger than a stated limit, or than the memory at hand
 * - `device`: there is no WebGPU adapter, or it failed
 * - `worker`: a thread of the CPU engine died
 * - `io`: a file cannot be read or written
 * - `stopped`: the time ran out, or the caller's signal fired
 */
export type ErrorCode = "input" | "option" | "limit" | "device" | "worker" | "io" | "stopped";

export interface ErrorDetails {
  /** The line of the input, from 1. */
  readonly line?: number;
  /** The name of the option at fault. */
  readonly option?: string;
  readonly cause?: unknown;
}

/** Every error that the library raises on purpose. Branch on `code`; the message is for people. */
export class CavityError extends Error {
  override readonly name = "CavityError";
  readonly code: ErrorCode;
  /** For a fault in a file: its line, from 1. */
  readonly line: number | undefined;
  /** For a fault in a setting: its name. */
  readonly option: string | undefined;

  constructor(code: ErrorCode, message: string, details: ErrorDetails = {}) {
    super(details.line === undefined ? message : `line ${details.line}: ${message}`, details);
    this.code = code;
    this.line = details.line;
    this.option = details.option;
  }
}

export function hasCode(error: unknown, ...codes: ErrorCode[]): error is CavityError {
  return error instanceof CavityError && codes.includes(error.code);
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** A piece of a user's text, made short and printable for a one-line message. */
export function quote(text: string): string {
  const short = text.length > 40 ? `${text.slice(0, 40)}…` : text;
  return `"${short.replace(/[\p{Cc}\p{Cf}]/gu, "?")}"`;
}

/** Turns the JavaScript engine's allocation failures into a typed error, and leaves any other error as it is. */
export function explainMemory(error: unknown): unknown {
  const allocation = error instanceof RangeError && /alloc|memory/i.test(error.message);
  const length = error instanceof RangeError && /(array|string) length/i.test(error.message);
  if (!allocation && !length) return error;
  const message = allocation
    ? "out of memory: the system refused the memory for an array"
    : "out of memory: an array or a text would be longer than JavaScript allows";
  return new CavityError("limit", message, { cause: error });
}
