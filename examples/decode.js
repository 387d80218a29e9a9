// Decodes a low-density parity-check code in which each bit is in three checks, and each check has six bits.
import { createModel, infer } from "cavity-sat/factors";

const [BITS, FLIP_RATE] = [12_000, 0.06];
const bits = Array.from({ length: BITS }, (_, bit) => bit);
const shuffled = () =>
  bits
    .map((bit) => [Math.random(), bit])
    .sort(([a], [b]) => a - b)
    .map(([, bit]) => bit);
// Each of three random orders of the bits is cut into checks, whose bits must have an even sum.
const checks = { scope: [...shuffled(), ...shuffled(), ...shuffled()], arity: 6, parity: 0 };
const code = createModel({ domains: bits.map(() => 2), factors: [checks] });

// The word of all zeros is sent, and the channel flips some of its bits.
const received = bits.map(() => Number(Math.random() < FLIP_RATE));
const likelihoods = received.flatMap((bit) =>
  bit ? [FLIP_RATE, 1 - FLIP_RATE] : [1 - FLIP_RATE, FLIP_RATE],
);
const { marginals, sweeps } = await infer(code, { likelihoods });
const left = bits.filter((bit) => marginals[2 * bit + 1] > 0.5);
console.log(
  `${received.filter(Boolean).length} bits were flipped; ${left.length} are wrong after ${sweeps} sweeps`,
);
