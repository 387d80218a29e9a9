import fc from "fast-check";
import { expect, it } from "vitest";
import { formatColoring, readColoring } from "../../src/formats/answers/coloring.js";
import { GraphReader } from "../../src/formats/graph/graph-reader.js";
import { parseGraph } from "../../src/tokens.js";
import { readAs } from "../support/files.js";
import { isReadOrRefused, mutationsOf } from "../support/graph-files.js";
import { edgesOf } from "../support/graphs.js";

/** The edges as the file names them. */
function namedEdges(graph) {
  const nameOf = (vertex) => graph.names?.[vertex - 1] ?? String(vertex - 1 + (graph.firstVertex ?? 1));
  return edgesOf(graph).map((edge) => edge.map(nameOf));
}

function read(text, options = {}) {
  const warnings = [];
  const graph = parseGraph(text, { ...options, onWarning: (message) => warnings.push(message) });
  return [
    namedEdges(graph)
      .map((edge) => edge.join("-"))
      .join(" "),
    warnings.join("\n"),
  ];
}

it.each([
  ["a header", "src,dst\n1,2\n2,3\n"],
  ["a header of unknown words", "who\twhom\n1\t2\n2\t3\n"],
  ["a header that begins with c", "citing,cited\n1,2\n2,3\n"],
  ["a header with spaces", "first node,second node\n1,2\n2,3\n"],
  ["SNAP's comments", "# Nodes: 3 Edges: 2\n# FromNodeId\tToNodeId\n1\t2\n2\t3\n"],
  ["comments that begin with c", "c a, b\ncreated by me\n1 2\nc 5\n2 3 # x, y\n"],
  ["comments like a spreadsheet's errors", "#NOTE! read\n#### 1\n1 2#x\n2 3#y\n"],
  ["stray tabs", "\t1\t2\n2\t3\n"],
  ["semicolons and quotes", '"1";"2"\r\n"2"; "3"\r\n'],
  ["Excel's separator line", "sep=;\n1;2\n2;3\n"],
  ["trailing separators and empty rows", ",,\n1,2,\n,,\n2,3,\n,,\n"],
  ["an empty first column", ";1;2\n;2;3\n"],
  ["floats", "1.0,2.0\n2,3.00\n"],
  ["decimal commas", "1,0;2,0\n2,0;3,0\n"],
  ["NumPy's floats", "1.000000e+00 2.000000e+00\n2.000000e+00 3.000000e+00\n"],
  ["pandas's index", ",0,1\n0,1,2\n1,2,3\n"],
  ["R's write.csv", '"","V1","V2"\n"1",1,2\n"2",2,3\n'],
  ["R's write.table", '"V1" "V2"\n"7" 1 2\n"8" 2 3\n'],
  ["a title", "My graph,\n,\nfrom,to\n1,2\n2,3\n", /"My graph," is not an edge/],
  ["titles with two cells", "Year,2024\nMade by,me\nsource,target\n1,2\n2,3\n", /2 rows are skipped/],
  ["a title among blanks", "The edges of a path\n1 2\n2 3\n", /skipped as a title/],
  ["KONECT's times", "% sym positive\n% 2 3 3\n1 2 1 99\n2 3 1 100\n", /weights are ignored/],
  [
    "Gephi's columns",
    'Source,Target,Type,Id,Label,Weight\n1,2,Directed,0,"a\nb",1\n2,3,Directed,1,,1\n',
    /columns 1 and 2/,
  ],
  ["the ends in later columns", "id,weight,source,target\n7,9,1,2\n8,9,2,3\n", /weights/],
  ["a missing weight", "1,2,\n2,3,5\n", /weights/],
  ["NetworkX's attributes", "1 2 {'a': 1, 'b': 2}\n2 3 {'a': 1, 'b': 2}\n", /weights/],
  [
    "two titles",
    "My graph\nMade today\nu v\n1 2\n2 3\n",
    /2 rows are skipped as titles, and "u v" is the header/,
  ],
  ["a title with a header's words", "Roads from A to B\n1 2\n2 3\n", /1 row is skipped/],
  ["weights with decimal commas", "1 2 0,5\n2 3 1,5\n", /weights are ignored/],
  ["some weights with decimal commas", "1 2 7\n2 3 -1,5E-3\n", /weights are ignored/],
  ["decimal commas between blanks", "1,0 2,0\n2,0 3,0\n"],
  ["decimal commas in the first column", "weight u v\n0,5 1 2\n1,5 2 3\n", /weights are ignored/],
  ["a comma between the ends only", "1,2 5\n2,3 6\n", /weights are ignored/],
  ["a weight before u and v", "weight,u,v\n7,1,2\n8,2,3\n", /weights are ignored/],
  ["a cost before unknown titles", "cost who whom\n7 1 2\n8 2 3\n", /weights are ignored/],
  ["an unknown title before i and j", "flow,i,j\n7,1,2\n8,2,3\n", /columns 2 and 3/],
  ["three unknown titles", "who,whom,often\n1,2,7\n2,3,8\n", /columns 1 and 2/],
  ["zeros that pad them to one length", "01 02\n02 03\n"],
  ["two spellings", "1 002\n2 3\n", /line 1: "002" is the vertex 2; with --names/],
  ["words that begin with c", "1 2\nc1 c2\n2 3\n", /line 2: "c1 c2" may be an edge/],
  ["two first rows that begin with c", "cat dog\ncat cow\n1 2\n2 3\n", /line 2: .* may be an edge/],
  ["a DIMACS header", "p edge 3 2\n1 2\n2 3\n", /line 2: an edge lacks its "e"/],
  ["a comment like an edge", "1,2\n#x,3\n2,3\n", /"#x,3" may be an edge/],
])("reads numbers with %s", (_name, text, warning = undefined) => {
  expect(read(text)).toEqual(["1-2 2-3", warning ? expect.stringMatching(warning) : ""]);
});

it.each([
  ["cat cow\ncow c\nc e\n", {}, "cat-cow cow-c c-e"],
  ["p q\nq e\ne n\nx1 p\n", {}, "p-q p-x1 q-e e-n"],
  ["c1 c2\nc2 c3\n", {}, "c1-c2 c2-c3"],
  ["10.0.0.1,10.0.0.2\n", {}, "10.0.0.1-10.0.0.2"],
  ["SOURCE_PAGE\tTARGET_PAGE\nx\ty\n", {}, "x-y"],
  ["a b\n", {}, "a-b"],
  ["Source,Target\nNew York,São Paulo\n東京,New York\n", {}, "New York-São Paulo New York-東京"],
  ['"Lee, Ann","Bo ""B"" X"\n"Lee, Ann",#1\n', {}, 'Lee, Ann-Bo "B" X Lee, Ann-#1'],
  ["Lee, Ann;Bo, X\nBo, X;Cy, Y\n", {}, "Lee, Ann-Bo, X Bo, X-Cy, Y"],
  ["(0, 0) (0, 1) {}\n(0, 1) (1, 1) {}\n", {}, "(0, 0)-(0, 1) (0, 1)-(1, 1)"],
  ["node1,node2\nx,y\n", {}, "x-y"],
  ["node1,node2\nnode2,node3\n", {}, "node1-node2 node2-node3"],
  ["who,whom\nx,y\n", { format: "header-edges" }, "x-y"],
  ["who,whom\nx,y\n", { format: "edges" }, "who-whom x-y"],
  ["who whom\nx y\n", { fileName: "a.edgelist" }, "who-whom x-y"],
  [Buffer.from("Zoë,Zoé\nZoé,\x80\n", "latin1"), {}, "Zoë-Zoé Zoé-€"],
  [
    "9007199254740992 9007199254740993\n9007199254740993.0 5\n",
    {},
    "9007199254740992-9007199254740993 9007199254740993-5",
  ],
  ["0 7\n7 3\n3 300000000\n", {}, "0-7 7-3 3-300000000"],
  ["007 7\n7 8\n", { names: true }, "007-7 7-8"],
  ["a b\nb c\nc a\n1 2\n2 3\n", {}, "a-b a-c b-c 1-2 2-3"],
  ["a b\nb c\nc a\n1 2\n2 3\n", { names: true }, "a-b a-c b-c 1-2 2-3"],
  ["source,target\na,b\nb,c\nc,a\n1,2\n", {}, "a-b a-c b-c 1-2"],
  ["source,target\na,b\n1,2\n2,3\n", { names: true }, "a-b 1-2 2-3"],
  ["a b\nb d\nfrom to\nx y\n", {}, "a-b b-d from-to x-y"],
  ["a b\nd e\n1 2\n2 3\n", { names: true, format: "edges" }, "a-b d-e 1-2 2-3"],
  ["who,whom\n1,2\n", { names: true, format: "header-edges" }, "1-2"],
  ["source,target\nRoute A 1,5\nRoute B 2,5\n", {}, "Route A 1-5 5-Route B 2"],
  ["5000 9000\n9000 7000\n", { names: true }, "5000-9000 9000-7000"],
  ["1 2\n2 3\n3 x\n", { names: true }, "1-2 2-3 3-x"],
])("reads the names in %j with %j", (text, options, edges) => {
  expect(read(text, options)).toEqual([edges, ""]);
});

it.each(["a b 0,5\nb d 1,5\n", "a b 1\nb d 1,5\n", "weight,u,v\n0.5,a,b\n2,b,d\n"])(
  "tells the names in %j from the weights",
  (text) => {
    expect(read(text)).toEqual(["a-b b-d", expect.stringMatching(/weights are ignored/)]);
  },
);

it.each([
  ["a b\n1 2\n2 3\n", /--format header-edges.*--format edges/],
  ["a b\nd e\n1 2\n2 3\n", /--format header-edges.*--format edges/],
  ["Year,2024\nsource,target\n1,2\n", /line 1: .*may be a title.*--format edges/],
])("skips no row of %j that could be an edge between names", (text, cause) => {
  expect(() => parseGraph(text, { names: true })).toThrow(cause);
});

it("warns of names that only look the same", () => {
  expect(read("Zo\u00eb,a\na,Zoe\u0308\n")[1]).toMatch(/on line 1 looks like .* on line 2/);
});

it("keeps apart the two sides of KONECT's bipartite graphs", () => {
  expect(read("% bip unweighted\n1 1\n1 2\n2 1\n")[0]).toBe("L1-R1 L1-R2 R1-L2");
});

it("points to names where most numbers are unused, which is no fault", () => {
  expect(read("5000 9000\n9000 7000\n", { strict: true })[1]).toMatch(/only 3 of the 9,000 .*--names/);
});

it.each([
  ["1,2\n#DIV/0!,3\n2,3\n", /line 2: "#DIV\/0!" is a spreadsheet's error/],
  ["#N/A;3\n1;2\n", /line 1: "#N\/A" is a spreadsheet's error/],
  ["a,b\nb,#REF!\n", /line 2: "#REF!" is a spreadsheet's error/],
  ["a,b\n#tag,b\nb,d\n", /line 2: "#tag,b" may be an edge, or a comment/],
  ['1,2\n2,"1,004"\n', /line 2: .*separators of thousands$/],
  ["1,2\n2,NA\n3,4\n", /line 2: "NA" is a missing value/],
  ["1,2\n2,\n3,4\n", /line 2: expected two vertices/],
  ["1,2\n2,3\n3,1.5\n", /line 3: "1.5" is not the number of a vertex/],
  ["1,2\n2,3\nTotal,5\n", /line 3: "Total" is not the number/],
  ["a b\nb d\n1 2\n2 3\n3 4\n", /line 1: "a" is not the number.*--names/],
  ["a 1\nb 2\n1 2\n2 3\n3 4\n", /line 1: "a" is not the number.*--names/],
  ["source,target\na,b\n1,2\n2,3\n", /line 2: "a" is not the number.*--names/],
  ["p edge 3 2\n0 1\n1 2\n", /line 2: there is no vertex 0/],
  ["1;2\n999;1.000\n", /line 2: .*decimals or thousands/],
  ["1,2\n2,1.23457E+11\n", /line 2: .*rounded/],
  ["person,friend\nann,bo\nbo,cy\n", /--format header-edges.*--format edges/],
  ["from to\nto be\n", /--format header-edges.*--format edges/],
  ["from,to\na,b\nfrom,to\nb,d\n", /line 3: the header is here again/],
  ["from,to\na,b\nLee, Ann,b\n", /line 3: .*need quotes/],
  ["New York Boston\nSan Jose Boston\n", /needs quotes/],
  ["a b d\nb d\nd e\n", /no list of edges/],
  ['a,b\nb,"d\n', /line 2: a quote is never closed/],
  ["a,b\nb,\x1b[2J\n", /line 2: .*control character/],
  ["1 -2 0\n2 3 0\n", /cavity solve/],
  ["from,to\n", /a header but no edge/],
  ["4 2\n1 2\n2 3\n", /^(?!.*--relaxed).*--format edges or --format counts-edges/],
])("refuses %j", (text, cause) => {
  expect(() => parseGraph(text)).toThrow(cause);
});

const letters = fc.constantFrom(..."abcpe#%01,;|'\"\\ \n({é東😀\u200d\u202e");
const names = fc.uniqueArray(
  fc.string({ unit: letters, maxLength: 6 }).map((text) => `q${text}z`),
  { minLength: 3, maxLength: 9 },
);

it("gives back any names from quoted cells, and reads the colouring that it prints", async () => {
  const forms = fc.tuple(
    fc.constantFrom(",", ";", "\t", " "),
    fc.constantFrom("utf8", "utf16le"),
    fc.integer({ min: 1, max: 9 }),
  );
  const property = fc.asyncProperty(names, forms, async (path, [separator, encoding, size]) => {
    const edges = path.slice(1).map((name, index) => [path[index], name]);
    const rows = [["source", "target"], ...edges].map((row) =>
      row.map((name) => `"${name.replaceAll('"', '""')}"`).join(separator),
    );
    const graph = await readAs(GraphReader, Buffer.from(rows.join("\r\n"), encoding), size);
    expect(namedEdges(graph)).toEqual(edges);
    const coloring = path.map((_, index) => index + 1);
    const lines = [...formatColoring(graph, coloring)].join("").trimEnd().split("\n");
    expect(lines.join("")).not.toMatch(/[\p{Cc}\p{Cf}]/u);
    expect([...readColoring(Buffer.from(lines.reverse().join("\n")), graph)]).toEqual(coloring);
    const json = JSON.stringify({ colors: [...coloring].reverse(), names: [...path].reverse() });
    expect([...readColoring(Buffer.from(json), graph)]).toEqual(coloring);
  });
  await fc.assert(property, { seed: 3, numRuns: 300 });
});

it("keeps many names apart, also one that lies across two pieces of a string", () => {
  const path = Array.from({ length: 60_000 }, (_, index) => `😀😀😀${index}`);
  const text = path
    .slice(1)
    .map((name, index) => `${path[index]} ${name}\n`)
    .join("");
  for (const lead of ["", " "]) expect(parseGraph(lead + text).names.join()).toBe(path.join());
});

it.each([
  'sep=;\nA title;;\n"from";"to";"w"\n1;2;0,5\n2.0;3;1\n;;\n3;900000000000;\n',
  ',source,target\n0,"Lee, Ann",Bo\n1,Bo,Cy\n# note\n2,Cy,Dé\n',
  "oak elm {}\nelm ash {}\nash oak {}\n",
  "% bip unweighted\n1 1\n1 2\n2 1\n",
])("%j, mutated, gives a sound graph or an error with a line", (text) => {
  const format = fc.constantFrom("auto", "auto", "edges", "header-edges", "counts-edges");
  const property = fc.property(
    mutationsOf(text),
    fc.record({ format, names: fc.boolean() }),
    isReadOrRefused,
  );
  fc.assert(property, { seed: 4, numRuns: 1000 });
});
