import type { Service } from '../family';

/** The part of a service that a chip with no reads has nothing for. */
export const WRITE_ONLY: Pick<Service, 'probe' | 'readState' | 'readFrame'> = {
  probe: () => [],
  readState: () => undefined,
  readFrame: () => undefined,
};
