import { isUnusable } from '../base/errors';
import type { Module } from './family';
import { parseModule, type ModuleSource } from './modules';

const WIDTHS = [24, 18, 16, 12, 9, 8, 4];

/** The module on each bus that its chip has and its file leaves open, the widest of a kind first. */
export function onEachBus(source: ModuleSource): Module[] {
  const module = parseModule(source);
  if (module.info.bus.kind === 'shift') return [module];
  const stated = source.settings.value as { bus?: { kind?: unknown; width?: unknown } };
  const kinds = stated.bus?.kind === undefined ? ['spi', '8080', '6800', 'i2c'] : [stated.bus.kind];
  const widths = stated.bus?.width === undefined ? WIDTHS : [stated.bus.width];
  return kinds.flatMap((kind) =>
    widths.flatMap((width) => {
      try {
        return [
          parseModule({
            ...source,
            settings: source.settings.with({ ...stated, bus: { ...stated.bus, kind, width } }),
          }),
        ];
      } catch (error) {
        if (isUnusable(error)) return [];
        throw error;
      }
    }),
  );
}
