import { byId } from "../dom.js";
import type { OwnFile } from "../worker/protocol.js";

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

/** The user's own problem, if there is one: chosen, dropped or pasted. */
export class Source {
  file: OwnFile | undefined;
  private readonly chooser = byId<HTMLInputElement>("file");
  private readonly pasted = byId<HTMLTextAreaElement>("pasted");

  /** `start` is told when there is something new to solve. */
  constructor(start: () => void) {
    const { chooser, pasted } = this;
    const take = (file: File): void => {
      location.hash = "solve";
      this.forget();
      this.use({ name: file.name, blob: file });
      start();
    };
    onDrop(take);
    chooser.addEventListener("change", () => chooser.files?.[0] && take(chooser.files[0]));
    pasted.addEventListener("input", () =>
      this.use(pasted.value ? { name: "the pasted text", blob: new Blob([pasted.value]) } : undefined),
    );
    byId("forget").addEventListener("click", () => {
      this.forget();
      start();
    });
    byId("anyway").addEventListener("click", () => {
      this.use(this.file && { ...this.file, relaxed: true });
      start();
    });
  }

  /** Pasted text stays in its box, where an edit takes it up again. */
  forget(): void {
    this.chooser.value = "";
    this.use(undefined);
  }

  private use(file: OwnFile | undefined): void {
    this.file = file;
    byId("source").hidden = !file;
    byId("random").hidden = Boolean(file);
    byId("source-name").textContent = file?.name ?? "";
  }
}
