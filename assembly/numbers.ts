// The hot loop of reading DIMACS. It takes a number's digits eight bytes at a time, since a loop over single digits
// would mispredict its branch at the end of most numbers.
import * as map from "../src/generated/numbers-map";
import { claim, complete } from "./threads";

export { awaitTask, isDone, post, postings } from "./threads";

const TAB: u32 = 9;
const LF: u32 = 10;
const CR: u32 = 13;
const SPACE: u32 = 32;
const MINUS: u32 = 45;
const CR_LF: u32 = CR | (LF << 8);

/** The number that eight decimal digits make. `digits` has one digit in each byte, with the leading digit in the lowest. */
function valueOf(digits: u64): u32 {
  const pairs = (digits * 10 + (digits >> 8)) & 0x00ff00ff00ff00ff;
  const fours = (pairs * 100 + (pairs >> 16)) & 0x0000ffff0000ffff;
  return <u32>fours * 10000 + <u32>(fours >> 32);
}

/**
 * Reads a stretch's whole numbers of up to 8 digits that are followed by spaces, tabs, LF or CRLF. It stops at any
 * other text.
 */
function scan(stretch: usize): void {
  const text = load<u32>(map.TEXT);
  const end = text + load<u32>(stretch + map.END);
  const first = (load<u32>(stretch + map.START) + 1) >> 1;
  const literalsOut = load<u32>(map.LITERALS) + 4 * first;
  const runsOut = load<u32>(map.RUN_ENDS) + 4 * first;
  let at = text + load<u32>(stretch + map.START);
  let literalsBeforeLine: u32 = 0;
  let literals: u32 = 0;
  let runs: u32 = 0;
  let lines: u32 = 0;
  let largest: u32 = 0;
  while (at < end) {
    const negative = <u32>(load<u8>(at) == MINUS);
    const values = load<u64>(at + negative) ^ 0x3030303030303030;
    const digits = (<u32>ctz<u64>(((values + 0x7676767676767676) | values) & 0x8080808080808080)) >> 3;
    const magnitude = inline.always(valueOf(values << (64 - 8 * digits)));
    const next = at + negative + digits;
    let byte = <u32>load<u8>(next);
    if (digits == 0 || magnitude < negative) break;
    if (byte != SPACE && byte != LF && byte != TAB && load<u16>(next) != CR_LF) break;
    if (magnitude == 0) store<u32>(runsOut + 4 * runs++, literals);
    else store<u32>(literalsOut + 4 * literals++, (magnitude ^ (0 - negative)) + negative);
    largest = max(largest, magnitude);
    at = next;
    do {
      if (byte != SPACE && byte != TAB) {
        if (load<u16>(at) == CR_LF) at++;
        else if (byte != LF) break;
        lines++;
        literalsBeforeLine = literals;
      }
      byte = load<u8>(++at);
    } while (byte <= SPACE && at < end);
  }
  store<u32>(stretch + map.REACHED, at - text);
  store<u32>(stretch + map.LITERAL_COUNT, literals);
  store<u32>(stretch + map.RUN_COUNT, runs);
  store<u32>(stretch + map.LINE_COUNT, lines);
  store<u32>(stretch + map.LARGEST, largest);
  store<u32>(stretch + map.LITERALS_BEFORE_LINE, literalsBeforeLine);
}

/** Reads one stretch, if any is left. */
export function take(thread: u32): bool {
  const item = claim(thread);
  if (item < 0) return false;
  scan(load<u32>(map.STRETCHES) + item * map.STRETCH_FIELD_BYTES);
  complete(thread);
  return true;
}
