/**
 * Solves A·X = B by Gaussian elimination with partial pivoting, and returns X, or nothing if A is singular.
 * Both arguments are overwritten.
 */
export function solveLinearSystem(matrix: Float64Array[], right: Float64Array[]): Float64Array[] | undefined {
  const size = matrix.length;
  for (let column = 0; column < size; column++) {
    let pivot = column;
    for (let row = column + 1; row < size; row++) {
      if (Math.abs(matrix[row][column]) > Math.abs(matrix[pivot][column])) pivot = row;
    }
    if (!(Math.abs(matrix[pivot][column]) > 1e-11)) return undefined;
    [matrix[column], matrix[pivot]] = [matrix[pivot], matrix[column]];
    [right[column], right[pivot]] = [right[pivot], right[column]];
    for (let row = column + 1; row < size; row++) {
      const factor = -matrix[row][column] / matrix[column][column];
      addScaled(matrix[row], matrix[column], factor);
      addScaled(right[row], right[column], factor);
    }
  }
  for (let row = size - 1; row >= 0; row--) {
    for (let later = row + 1; later < size; later++) addScaled(right[row], right[later], -matrix[row][later]);
    for (let index = 0; index < right[row].length; index++) right[row][index] /= matrix[row][row];
  }
  return right;
}

/** target += factor · source */
export function addScaled(target: Float64Array, source: Float64Array, factor: number): void {
  if (factor === 0) return;
  for (let index = 0; index < source.length; index++) target[index] += factor * source[index];
}

export function dot(first: Float64Array, second: Float64Array): number {
  let total = 0;
  for (let index = 0; index < first.length; index++) total += first[index] * second[index];
  return total;
}
