// A checker of DRAT proofs that shares nothing with the solver. It is naive, and meant to be plainly right.

function propagatesToConflict(clauses, assumed) {
  const holds = new Set(assumed);
  if (assumed.some((literal) => holds.has(-literal))) return true;
  for (let changed = true; changed;) {
    changed = false;
    for (const clause of clauses) {
      if (clause.some((literal) => holds.has(literal))) continue;
      const open = clause.filter((literal) => !holds.has(-literal));
      if (open.length === 0) return true;
      if (open.length === 1) changed = Boolean(holds.add(open[0]));
    }
  }
  return false;
}

/** Whether each line follows by unit propagation from the clauses before it, up to the empty clause. */
export function refutes(formula, proof) {
  const key = (clause) => clause.toSorted((a, b) => a - b).join(" ");
  const clauses = formula.map((clause) => [...new Set(clause)]);
  const keys = clauses.map(key);
  for (const line of proof.trim().split("\n")) {
    const clause = line.replace(/^d /, "").split(" ").slice(0, -1).map(Number);
    if (line.startsWith("d ")) {
      const index = keys.lastIndexOf(key(clause));
      if (index < 0) return false;
      for (const list of [clauses, keys]) list.splice(index, 1);
    } else if (
      !propagatesToConflict(
        clauses,
        clause.map((literal) => -literal),
      )
    )
      return false;
    else if (clause.length === 0) return true;
    else {
      clauses.push(clause);
      keys.push(key(clause));
    }
  }
  return false;
}
