import type { Packages } from '../../adapters/stand-ins';
import type * as Wiring from './wiring';

/** How `lcdrig/onoff` and its like, which load inside Jest's sandbox, reach their packages outside it. */
export function standIns(): Packages {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- few suites need the virtual Pi
  return (require('./wiring') as typeof Wiring).ownStandIns().packages;
}
