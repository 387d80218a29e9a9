import { CavityError } from "../base/errors.js";
import { DirectiveLines, OLDER_LINE } from "./directive-lines.js";
import type { SideLines } from "./directive-lines.js";
import type { NumberScanner } from "./number-scanner.js";
import { XorLines } from "./xor-lines.js";

const [C, V, W, X] = Array.from("cvwx", (letter) => letter.charCodeAt(0));

/**
 * Hands each line of a CNF file that begins with a letter to its own reader: XOR lines to one reader, and possible
 * directives to another.
 */
export class Extensions implements SideLines {
  readonly directives = new DirectiveLines();
  xors: XorLines | undefined;
  /** Whether `w` and `vp` lines are taken. A reader for MAX-SAT refuses them, since it would lose their meaning. */
  takesCounting = true;
  /** The first letter of the line at hand, in lower case, or 0 between lines. */
  private letter = 0;

  /** `refuse` is given the start of a line that is neither an XOR nor a possible directive. */
  constructor(
    private readonly scanner: NumberScanner,
    private readonly refuse: (text: string) => never,
  ) {}

  /** XORs are not taken in WCNF, where a weight leads each clause. */
  opens(letter: number): boolean {
    return letter === X ? !this.scanner.leads : this.takesCounting && (letter === W || letter === V);
  }

  takeRun(bytes: Uint8Array, start: number, position: { line: number }): number {
    return this.directives.takeRun(bytes, start, position);
  }

  write(bytes: Uint8Array, start: number, end: number): void {
    const first = this.letter === 0;
    if (first) this.letter = bytes[start] | 0x20;
    if (this.letter !== X) return this.directives.write(bytes, start, end);
    const { line, open } = this.scanner;
    if (open) throw new CavityError("input", 'the line before this "x" does not end in 0', { line });
    (this.xors ??= new XorLines()).write(bytes.subarray(start + Number(first), end), line);
  }

  endLine(line: number): void {
    const { letter, directives } = this;
    this.letter = 0;
    if (letter === X) return this.xors?.endLine();
    if (letter !== C && !OLDER_LINE.test(directives.head)) this.refuse(directives.head.trimEnd());
    directives.endLine(line);
  }
}
