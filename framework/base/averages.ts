/** The middle value, or the upper of two, by Hoare's selection. It reorders the first `count` values, and reads no more. */
export function selectMedian(values: Float64Array, count: number): number {
  const middle = count >> 1;
  for (let low = 0, high = count - 1; low < high;) {
    const pivot = values[middle];
    let i = low;
    let j = high;
    while (i <= j) {
      while (values[i] < pivot) i++;
      while (values[j] > pivot) j--;
      if (i > j) break;
      const swapped = values[i];
      values[i++] = values[j];
      values[j--] = swapped;
    }
    if (j < middle) low = i;
    if (i > middle) high = j;
  }
  return values[middle];
}

export function median(values: ArrayLike<number>): number {
  if (values.length === 0) return NaN;
  const copy = new Float64Array(values);
  // NaN has no place in a selection. Sorting puts it last.
  return copy.includes(NaN) ? copy.sort()[copy.length >> 1] : selectMedian(copy, copy.length);
}

export function mean(values: ArrayLike<number>): number {
  let sum = 0;
  for (let i = 0; i < values.length; i++) sum += values[i];
  return sum / values.length;
}
