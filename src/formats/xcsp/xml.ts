import { reserveHeap } from "#platform";
import { CavityError, quote } from "../../base/errors.js";
import { checkLimit } from "../../base/limits.js";
import { foreignAdvice } from "../foreign.js";
import sax from "./sax.js";

export interface XmlElement {
  readonly name: string;
  readonly line: number;
  readonly attributes: Readonly<Record<string, string | undefined>>;
  readonly children: XmlElement[];
  text: string;
}

export function errorAt({ line }: Pick<XmlElement, "line">, message: string): CavityError {
  return new CavityError("input", message, { line });
}

/** Parses XML piece by piece. Entities other than the standard ones are errors, so nothing expands or is fetched. */
export class XmlStream {
  private readonly parser = sax.parser(true);
  private readonly decoder = new TextDecoder();
  private readonly open: XmlElement[] = [];
  /** The first characters, which tell a file of another kind. */
  private head = "";
  private roots = 0;
  private bytes = 0;
  private afterCarriageReturn = false;

  /** `onClose` gets each element with its ancestors. If it returns true, the element is not kept in its parent. */
  constructor(
    onOpen: (element: XmlElement, ancestors: readonly XmlElement[]) => void,
    onClose: (element: XmlElement, ancestors: readonly XmlElement[]) => boolean,
  ) {
    const { parser, open } = this;
    parser.onerror = ({ message }) => {
      const advice = this.head
        .split("\n")
        .reduce<string | undefined>((found, line) => found ?? foreignAdvice(line.trim(), "xml"), undefined);
      throw errorAt(
        this,
        advice ?? `this is not well-formed XML, or is cut short: ${quote(message.split("\n")[0])}`,
      );
    };
    parser.onopentag = ({ name, attributes }) => {
      checkLimit("XML levels", open.length + 1, this.line);
      if (open.length === 0 && this.roots++ > 0)
        throw errorAt(this, "a second root element: are two files joined together?");
      const element = {
        name,
        line: this.line,
        attributes: attributes as Record<string, string>,
        children: [],
        text: "",
      };
      onOpen(element, open);
      open.push(element);
    };
    parser.ontext = parser.oncdata = (text) => {
      if (open.length > 0) open[open.length - 1].text += text;
    };
    parser.onclosetag = () => {
      const element = open.pop();
      if (element && !onClose(element, open)) open.at(-1)?.children.push(element);
    };
  }

  get line(): number {
    return this.parser.line + 1;
  }

  write(bytes: Uint8Array): void {
    checkLimit("XML bytes", (this.bytes += bytes.length), this.line);
    // Tuples take many times their text once they are parsed.
    reserveHeap(40 * (this.open.at(-1)?.text.length ?? 0) + 40 * bytes.length);
    const raw = this.decoder.decode(bytes, { stream: true });
    const text = raw.slice(Number(this.afterCarriageReturn && raw.startsWith("\n"))).replace(/\r\n?/g, "\n");
    if (raw !== "") this.afterCarriageReturn = raw.endsWith("\r");
    if (this.head.length < 4096) this.head += text.slice(0, 4096);
    this.parser.write(text);
  }

  end(): void {
    if (this.roots === 0) throw errorAt(this, "the file is empty: it has no <instance>");
    this.parser.close();
  }
}
