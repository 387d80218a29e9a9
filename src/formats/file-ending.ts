export const COMPRESSION_ENDINGS = ["gz", "bz2", "xz", "lzma", "zst"];

const ENDING = new RegExp(`\\.(\\w+?)(\\.(${COMPRESSION_ENDINGS.join("|")}))?$`, "i");

/** The ending of a file's name in lower case, before that of any compression: "graph" for "a.graph.gz". */
export function endingOf(fileName = ""): string {
  return ENDING.exec(fileName)?.[1].toLowerCase() ?? "";
}

/** "a" for "a.cnf.gz". An ending with a digit is kept, since it may be part of a number, as in "alpha4.2". */
export function withoutEnding(fileName: string): string {
  return /\d/.test(endingOf(fileName)) ? fileName : fileName.replace(ENDING, "");
}
