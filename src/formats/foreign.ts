export const MAXSAT_ADVICE = 'this is weighted MaxSAT (wcnf): use "cavity maxsat"';

/** Lines that give away a file of another kind, each with advice for the user. */
const FOREIGN: [kind: string, line: RegExp, advice: string][] = [
  ["cnf", /^p\s+(inc)?cnf\b/i, 'this is a CNF formula: use "cavity solve"'],
  ["graph", /^p\s+(edges?|col)\b/i, 'this is a DIMACS graph: use "cavity color"'],
  [
    "html",
    /^<(!doctype\s+html|html|head|title)/i,
    "this is a web page, not a DIMACS or XCSP3 file; did a download fail?",
  ],
  ["xml", /^<(\?xml|instance|!--)/i, 'this is XML, not DIMACS: for XCSP3 use "cavity csp"'],
  ["wcnf", /^(p\s+wcnf\b|h\s+-?\d)/i, MAXSAT_ADVICE],
  [
    "counting",
    /^(p\s+(p|wp|pw)cnf\b|(w|vp)\s+-?\d)/i,
    'this is a file for model counting: use "cavity count"',
  ],
  ["uai", /^(MARKOV|BAYES)(\s+\d[\d\s.e+-]*)?\s*$/, 'this is a model in the UAI format: use "cavity infer"'],
  ["lfs", /^version https:\/\/git-lfs/, "this is a Git LFS pointer, not the file that it stands for"],
  ["zip", /^PK\p{Cc}{2}/u, "this is a zip archive: unpack it first"],
  [
    "packed",
    /^(\p{Cc}\uFFFD\p{Cc}|BZh\d|\uFFFD7zXZ|\(\uFFFD\/\uFFFD|7z\uFFFD)/u,
    "this is compressed in a way that is not read here: unpack it first",
  ],
];

/** Advice for the user, if a line shows that the file is not of the reader's `own` kind. */
export function foreignAdvice(line: string, own: string): string | undefined {
  return FOREIGN.find(([kind, pattern]) => kind !== own && pattern.test(line))?.[2];
}
