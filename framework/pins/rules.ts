/** Rules that only pins can show. */
import type { Violation } from '../chips/findings';
import { figure } from '../words';

export const PIN_RULES = {
  'bus-contention': 'The host drives the data lines while the chip does',
  'power-removed-early': 'The supply was switched off with the chip running',
  'no-traffic': 'A program sent the module nothing',
  'gpio-number': 'A program exported a BCM number on a kernel that counts from a base (a warning)',
};

function violation(rule: keyof typeof PIN_RULES, severity: Violation['severity'], message: string): Violation {
  return { rule, severity, topic: 'pins', message: () => message };
}

export const contention = violation(
  'bus-contention',
  'error',
  'The host drove a data line while the chip was answering a read, which can damage both. Make the data lines inputs before the read strobe, and outputs only after it.',
);

export const powerRemovedEarly = violation(
  'power-removed-early',
  'warning',
  'The supply was switched off while the chip was running, which leaves charge on the glass. Assert reset first, and hold it while the drive voltage decays.',
);

export const noTraffic = violation(
  'no-traffic',
  'error',
  "Nothing reached the module. Check the program's pins against the rig file. Static binaries, /dev/gpiochip and /dev/gpiomem do not reach the virtual Pi.",
);

export const onlyReset = violation(
  'no-traffic',
  'warning',
  "The module was reset, and sent nothing. Check the program's chip select and strobes against the rig file.",
);

export function bareGpioNumber(pin: number, base: number): Violation {
  const message = `The program exported GPIO ${pin}, but on this kernel BCM ${pin} is sysfs number ${base + pin}. Add the base, or try --board pi4-5.15, whose base is 0.`;
  return violation('gpio-number', 'warning', message);
}

export function fastClock(periodNs: number, leastNs: number): Violation {
  const message = `The serial clock ran at ${figure(1000 / periodNs)} MHz, but the chip takes at most ${figure(1000 / leastNs)} MHz. Slow it down.`;
  return { rule: 'cycle-too-fast', severity: 'warning', message: () => message };
}
