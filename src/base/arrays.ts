/** 0, 1, … count − 1. */
export const range = (count: number): number[] => Array.from({ length: count }, (_, index) => index);

export const sum = (terms: readonly number[]): number => terms.reduce((total, term) => total + term, 0);
