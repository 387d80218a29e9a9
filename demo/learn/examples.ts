export const EXAMPLES = [
  {
    name: "A tree, where BP is exact",
    algorithm: "bp",
    clauses: "1 2 -3 0\n3 4 0\n",
    note: "After two sweeps the marginals and the count are the true ones.",
  },
  {
    name: "Warnings that force values",
    algorithm: "wp",
    clauses: "-1 0\n5 0\n1 -2 -5 0\n2 3 4 0\n",
    note: "The unit clauses force x1 and x5, and together those force x2.",
  },
  {
    name: "Loops, where BP is wrong",
    algorithm: "bp",
    clauses: "1 2 0\n1 -2 0\n-1 3 0\n2 3 0\n",
    note: "The first two clauses force x1, but BP takes their messages as independent and misses it.",
  },
];
