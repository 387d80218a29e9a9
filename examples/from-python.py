"""cavity from Python: a model, marginals, a batch, and a data set as NumPy arrays.

    python3 examples/from-python.py

It runs the command `cavity`, or the one in the environment variable CAVITY, such as "npx cavity".
"""

import json
import os
import shlex
import subprocess
import tempfile
from pathlib import Path

import numpy as np

CAVITY = shlex.split(os.environ.get("CAVITY", "cavity"))


def dimacs(clauses):
    variables = max((abs(literal) for clause in clauses for literal in clause), default=0)
    lines = [f"p cnf {variables} {len(clauses)}"]
    lines += [" ".join(map(str, [*clause, 0])) for clause in clauses]
    return "\n".join(lines) + "\n"


def ask(command, clauses, *flags):
    """The JSON of one command. solve exits 10 or 20 when it has an answer, so only 1 is an error."""
    done = subprocess.run(
        [*CAVITY, command, "--json", "--quiet", *flags], input=dimacs(clauses), capture_output=True, text=True
    )
    if done.returncode not in (0, 10, 20):
        raise RuntimeError(done.stderr.strip())
    return json.loads(done.stdout)


def batch(folder, *flags):
    """Each file's answer as it ends. One process serves them all, which spares a start for each."""
    command = [*CAVITY, "batch", str(folder), "--quiet", *flags]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
        yield from map(json.loads, process.stdout)


def data_set(folder, samples):
    """BP's marginals and messages for random formulas, as one dictionary of arrays for each."""
    formulas, arrays = Path(folder, "formulas"), Path(folder, "arrays")
    sizes = ["--variables", "50", "--alpha", "3", "--samples", str(samples)]
    subprocess.run([*CAVITY, "generate", "ksat", *sizes, "--output", str(formulas)], check=True)
    for answer in batch(formulas, "--task", "marginals", "--edges", "--output", str(arrays)):
        with np.load(answer["output"]) as file:
            yield dict(file)


if __name__ == "__main__":
    clauses = [[1, 2, -3], [3, 4]]
    print("model:", ask("solve", clauses, "--assume", "-1 3 4")["model"])
    print("P(true):", [row["true"] for row in ask("marginals", clauses, "--exact")["variables"]])

    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "easy.cnf").write_text(dimacs(clauses))
        Path(folder, "impossible.cnf").write_text(dimacs([[1], [-1]]))
        Path(folder, "notes.txt").write_text("not a formula")
        for answer in sorted(batch(folder, "--time", "10"), key=lambda answer: answer["file"]):
            print(Path(answer["file"]).name, answer.get("status") or answer["error"])

    with tempfile.TemporaryDirectory() as folder:
        samples = list(data_set(folder, 8))
    weights, messages, converged = (np.stack([one[name] for one in samples]) for name in ("weights", "messages", "converged"))
    print(
        f"weights {weights.shape}, messages {messages.shape}, {converged.sum()} converged,",
        f"rows sum to 1: {np.allclose(weights.sum(axis=2), 1)}",
    )
