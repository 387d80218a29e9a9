export const isProper = ({ vertices, ends }, q, colors) =>
  colors.length === vertices &&
  colors.every((c) => c >= 1 && c <= q) &&
  ends.every((end, arc) => colors[end - 1] !== colors[ends[arc ^ 1] - 1]);
