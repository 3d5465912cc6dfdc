/** A Gaussian blur of rows that are `width` long, with a sigma across and one down. It uses up `light`. */
export function blurred(light: Float32Array, width: number, sigmas: readonly [number, number]): Float32Array {
  const between = light.slice();
  convolve(light, between, bellOf(sigmas[0]), 1);
  convolve(between, light, bellOf(sigmas[1]), width);
  return light;
}

/** From the middle outwards. */
function bellOf(sigma: number): Float32Array {
  const half = new Float32Array(Math.max(2, Math.ceil(2.5 * sigma)) + 1).map((_, i) =>
    i === 0 ? 1 : Math.exp(-(i * i) / (2 * sigma * sigma)),
  );
  const total = 2 * half.reduce((a, b) => a + b) - 1;
  return half.map((weight) => weight / total);
}

function convolve(from: Float32Array, to: Float32Array, bell: Float32Array, step: number): void {
  const reach = bell.length - 1;
  const [middle, first, second] = bell;
  for (let i = reach * step, end = from.length - reach * step; i < end; i++) {
    let sum =
      middle * from[i] + first * (from[i - step] + from[i + step]) + second * (from[i - 2 * step] + from[i + 2 * step]);
    for (let tap = 3; tap <= reach; tap++) sum += bell[tap] * (from[i - tap * step] + from[i + tap * step]);
    to[i] = sum;
  }
}
