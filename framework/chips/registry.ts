import type { Family } from './family';
import { ssd181xFamily } from './ssd181x';

export const FAMILIES: readonly Family[] = [ssd181xFamily];
