// Tells from a list's header which two columns hold the vertices.

/** Words that, as a pair, title the two ends of an edge. */
const ENDS: [source: RegExp, target: RegExp][] = [
  [
    /^(source|src|from|start|origin|orig|sender)$/,
    /^(target|tgt|trg|dst|dest|destination|to|end|receiver|recipient)$/,
  ],
  [/^(tail|head)$/, /^(head|tail)$/],
  [/^(parent|child)$/, /^(child|parent)$/],
];
/** Words that may stand beside the words of ENDS, as in "FromNodeId" or "source_name". */
const FILLER = /(node|vertex|ids?|name|label|index)+/g;
/** Titles such as "node1" and "node2", or "Gene A" and "Gene B". Vertices have such names too. */
const PAIRED = /^(.+?)(1|a),\1(2|b)$/;

/** The letters that mathematics gives to an edge's ends. Vertices have such names too. */
const LETTERS = /^(u,v|v,u|i,j|j,i)$/;
/** Titles of columns that say something about an edge, and so hold no vertex. */
const ATTRIBUTE =
  /^(edge)?(w|wt|weights?|cost|length|dist|distance|capacity|value|score|count|rating|sign|time|timestamp|date|year|type)$/;

const plain = (title: string): string => title.toLowerCase().replace(/[^\p{L}\d]/gu, "");

/** The columns whose titles say that they are an edge's ends, as "Source" and "Target" do. */
export function columnsByWords(titles: readonly string[]): [number, number] | undefined {
  const words = titles.map((title) => plain(title).replace(FILLER, ""));
  for (const [sourceWord, targetWord] of ENDS) {
    const source = words.findIndex((word) => sourceWord.test(word));
    // With "source_id" goes "target_id", and not "target_name".
    const rest = (index: number): string => plain(titles[index]).replace(words[index], "");
    const targets = [...words.keys()].filter(
      (index) => words[index] !== words[source] && targetWord.test(words[index]),
    );
    if (source >= 0 && targets.length > 0)
      return [source, targets.find((index) => rest(index) === rest(source)) ?? targets[0]];
  }
  // The rest of both titles may be any word, as in "source_page" and "target_page".
  const targetOf = (word: string): number =>
    word.startsWith("source") ? words.indexOf(word.replace("source", "target")) : -1;
  const source = words.findIndex((word) => targetOf(word) >= 0);
  return source < 0 ? undefined : [source, targetOf(words[source])];
}

/** The neighbouring columns whose titles differ only as "node1" and "node2" do. */
function columnsByPair(titles: readonly string[]): [number, number] | undefined {
  const plains = titles.map(plain);
  const first = plains.findIndex((title, index) => PAIRED.test(`${title},${plains[index + 1]}`));
  return first < 0 ? undefined : [first, first + 1];
}

/** The columns of an edge's ends, if the titles show them. */
export function columnsByTitles(titles: readonly string[]): [number, number] | undefined {
  const plains = titles.map(plain);
  const letter = plains.findIndex((title, index) => LETTERS.test(`${title},${plains[index + 1]}`));
  return columnsByWords(titles) ?? columnsByPair(titles) ?? (letter < 0 ? undefined : [letter, letter + 1]);
}

export const isAttributeTitle = (title: string): boolean => ATTRIBUTE.test(plain(title));

/** Whether titles are a pair such as "node1" and "node2", which is a header unless vertices have those names. */
export function isNodePair(titles: readonly string[]): boolean {
  const pair = columnsByPair(titles);
  return pair !== undefined && /^(node|vertex|id|name)+(1|a)$/.test(plain(titles[pair[0]]));
}

/** Whether a title is one that a column of row numbers has. */
export function isIndexTitle(title: string): boolean {
  return /^(|id|no|nr|index|row|unnamed0|edge|edgeid)$/.test(plain(title));
}
