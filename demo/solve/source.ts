import type { GraphChoices } from "#kinds";
import { byId, html } from "../dom.js";
import type { OwnFile } from "../worker/protocol.js";

/** The flags that the library's messages name, each with the button that stands for it on the page. */
const READINGS: [flag: string, label: string, choices: GraphChoices][] = [
  ["--format metis", "Read it as METIS", { format: "metis" }],
  ["--format edges", "The first row is an edge", { format: "edges" }],
  ["--format header-edges", "The first row is a header", { format: "header-edges" }],
  ["--format counts-edges", "The first row gives the counts", { format: "counts-edges" }],
  ["with --names", "Take the numbers as names", { names: true }],
];

function onDrop(take: (file: File) => void): void {
  for (const type of ["dragover", "dragleave", "drop"] as const) {
    document.addEventListener(type, (event) => {
      if (!event.dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      document.body.classList.toggle("dropping", type === "dragover");
      if (type === "drop" && event.dataTransfer.files.length > 0) take(event.dataTransfer.files[0]);
    });
  }
}

const PASTED = "the pasted text";

/**
 * The user's own problems: chosen, dropped or pasted. They stay in this page's memory, and the address has only a key, so
 * Back returns to an earlier file, and a reload loses them all.
 */
export class Source {
  private readonly files = new Map<string, OwnFile>();
  /** The key of the file that is being solved. */
  private key: string | undefined;
  private readonly pasted = byId<HTMLTextAreaElement>("pasted");
  /** The pasted text as it was last chosen, or passed over for a file. */
  private seen = "";

  /** `onChoice` is told the key of a new problem, or undefined for a random formula. */
  constructor(private readonly onChoice: (key: string | undefined) => void) {
    const chooser = byId<HTMLInputElement>("file");
    const take = (file: File): void => {
      this.seen = this.pasted.value;
      onChoice(this.keep({ name: file.name, blob: file }));
      chooser.value = "";
    };
    onDrop(take);
    chooser.addEventListener("change", () => chooser.files?.[0] && take(chooser.files[0]));
    byId("forget").addEventListener("click", () => onChoice(undefined));
    byId("anyway").addEventListener("click", () => this.reread({ relaxed: true }));
  }

  get file(): OwnFile | undefined {
    return this.files.get(this.key ?? "");
  }

  /**
   * The key of the problem that Solve should take. While the pasted text is in view, that text comes before a random
   * formula.
   */
  keyToSolve(pastedInView: boolean): string | undefined {
    const { value } = this.pasted;
    if (value.trim() === "" || (value === this.seen && (this.file || !pastedInView))) return this.key;
    this.seen = value;
    return this.keep({ name: PASTED, blob: new Blob([value]) });
  }

  show(key: string | undefined): void {
    this.key = this.files.has(key ?? "") ? key : undefined;
    const { file } = this;
    byId("source").hidden = !file;
    byId("random").hidden = Boolean(file);
    byId("source-name").textContent = file?.name ?? "";
  }

  /** Adds a button for each other way to read the file that a message of the library names. */
  offerReadings(message: string): void {
    for (const [, label, choices] of READINGS.filter(([flag]) => message.includes(flag))) {
      const button = html("button", { type: "button" }, label);
      button.addEventListener("click", () => this.reread(choices));
      byId("readings").append(button, " ");
    }
  }

  private reread(choices: Partial<OwnFile>): void {
    if (this.file) this.onChoice(this.keep({ ...this.file, ...choices }));
  }

  /** Keeps a file, and returns its key. A key is drawn at random, so that an address from before a reload names no file. */
  private keep(file: OwnFile): string {
    const key = Math.random().toString(36).slice(2, 8);
    this.files.set(key, file);
    return key;
  }
}
