/** Parts of a calibration file. */
import { z } from 'zod';

export const numbers = (length: number): z.ZodArray<z.ZodNumber> => z.array(z.number()).length(length);
export const pair = z.tuple([z.number(), z.number()]);
const field = z
  .object({ across: z.int().min(2), values: z.array(z.number()) })
  .refine(({ across, values }) => values.length % across === 0 && values.length > across, 'is not a whole grid');
export const levels = z.object({ off: field, on: field });
