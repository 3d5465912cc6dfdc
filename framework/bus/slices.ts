/** Transfers that take real time, cut into slices between which timers and signals can be let through. */

export interface SliceProgress {
  readonly what: string;
  readonly done: number;
  readonly total: number;
}

/** Work on a port that yields between slices, and may be dropped at any of those points. */
export type Sliced<T> = Generator<SliceProgress, T, void>;

/** What runs such work, one piece at a time. */
export interface Slicer {
  /** As many words as take a moment on this bus. */
  readonly words: number;
  /** Starts at once. It rejects if the module is powered down before the end. */
  run<T>(work: T | Sliced<T>): Promise<T>;
  /** Does what is left of the work under way without yielding, for whoever needs the bus next. */
  finish(): void;
}

export function* inSlices<List extends Uint8Array | Uint32Array>(
  what: string,
  words: List,
  size: number,
  transfer: (slice: List) => void,
): Sliced<void> {
  for (let done = 0; done < words.length; done += size) {
    if (done > 0) yield { what, done, total: words.length };
    transfer(words.subarray(done, done + size) as List);
  }
}
