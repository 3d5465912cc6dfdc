import { Frame } from '../../glass/frame';
import { patterns } from '../../glass/patterns';
import type { Layout } from '../layout';

/** The pictures from which the glass is found. Noise matches itself in one place and one orientation only. */
export interface Targets<T> {
  readonly blank: T;
  readonly filled: T;
  readonly coarse: T;
  readonly fine: T;
}

export function targetsFor({ width, height }: Layout): Targets<Frame> {
  const size = { width, height };
  const block = Math.max(4, Math.round(width / 32));
  const blocks = patterns.noise(11).render(size);
  return {
    blank: patterns.blank().render(size),
    filled: patterns.filled().render(size),
    coarse: Frame.from(size, (x, y) => blocks.get(Math.floor(x / block), Math.floor(y / block))),
    fine: patterns.noise(12).render(size),
  };
}
