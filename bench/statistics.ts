export function median(values: readonly number[]): number {
  return [...values].sort((a, b) => a - b)[values.length >> 1];
}

const length = (values: number[]) => Math.sqrt(values.reduce((sum, one) => sum + one * one, 0));

export const relativeError = (values: number[], exact: number[]) =>
  length(values.map((value, at) => value - exact[at])) / length(exact);
