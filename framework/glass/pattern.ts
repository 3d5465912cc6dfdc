import type { Image } from './colour-frame';
import type { Frame } from './frame';
import { Transformable, type Size, type Source } from './transformable';

/** A picture that takes the size of the glass it is used on. */
export class Pattern<Kind extends Image = Frame> extends Transformable<Pattern<Kind>> {
  /** @internal */
  constructor(
    readonly name: string,
    readonly render: (size: Size) => Kind,
  ) {
    super();
  }

  /** @internal */
  remapped(name: string, source: Source, inverts?: boolean): Pattern<Kind> {
    return new Pattern(`${this.name}, ${name}`, (size) => this.render(size).remapped(name, source, inverts) as Kind);
  }
}
