export function median(values: ArrayLike<number>): number {
  return values.length === 0 ? NaN : Float64Array.from(values).sort()[values.length >> 1];
}

export function mean(values: ArrayLike<number>): number {
  let sum = 0;
  for (let i = 0; i < values.length; i++) sum += values[i];
  return sum / values.length;
}

export function clamp(value: number, least: number, most: number): number {
  return value < least ? least : value > most ? most : value;
}
