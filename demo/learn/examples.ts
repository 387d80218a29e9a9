export interface Example {
  readonly name: string;
  readonly clauses: string;
  readonly note: string;
}

/** The examples, by their names in the address. */
export const EXAMPLES = new Map<string, Example>([
  [
    "forced",
    {
      name: "Values that are forced",
      clauses: "-1\n5\n1 -2 -5\n2 3 4\n",
      note: "The clauses of one literal force x₁ and x₅, and together those force x₂. Warnings find all three.",
    },
  ],
  [
    "tree",
    {
      name: "A tree",
      clauses: "1 2 -3\n3 4\n",
      note: "Nothing is forced, so warnings and surveys die away. There is no loop, so after two sweeps the beliefs are exact.",
    },
  ],
  [
    "loops",
    {
      name: "Short loops",
      clauses: "1 2\n1 -2\n-1 3\n2 3\n",
      note: "The first two clauses force x₁. Beliefs take their messages as independent, which they are not, and miss it.",
    },
  ],
  [
    "clusters",
    {
      name: "Three clusters",
      clauses: "1 5\n1 2 5\n1 4 5\n-1 -2\n-1 2 -5\n-2 3\n-2 3 -4\n-2 3 -5\n2 -3 -5\n-3 5\n",
      note: "With nothing fixed, surveys settle near the three clusters' true shares, and beliefs do not. Once a variable is fixed, the surveys of so small a formula fall into one cluster and overlook any other, which still leads to a solution.",
    },
  ],
]);
