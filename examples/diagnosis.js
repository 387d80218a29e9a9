// A small diagnosis network: flu and a cold both cause a cough, but only flu is likely to cause a fever.
import { createModel, infer } from "cavity-sat/factors";

const [FLU, COLD, FEVER, COUGH] = [0, 1, 2, 3];
// Each table lists P(no), P(yes) of its last variable, for each state of the variables before it.
const model = createModel({
  domains: [2, 2, 2, 2],
  factors: [
    { scope: [FLU], table: [0.95, 0.05] },
    { scope: [COLD], table: [0.8, 0.2] },
    { scope: [FLU, FEVER], table: [0.98, 0.02, 0.1, 0.9] },
    { scope: [FLU, COLD, COUGH], table: [0.95, 0.05, 0.3, 0.7, 0.2, 0.8, 0.1, 0.9] },
  ],
});

for (const [symptoms, evidence] of [
  ["a cough", { [COUGH]: 1 }],
  ["a cough and a fever", { [COUGH]: 1, [FEVER]: 1 }],
]) {
  const { marginals } = await infer(model, { evidence });
  const chanceOf = (illness) => marginals[model.offsets[illness] + 1].toFixed(2);
  console.log(`with ${symptoms}: flu ${chanceOf(FLU)}, cold ${chanceOf(COLD)}`);
}
