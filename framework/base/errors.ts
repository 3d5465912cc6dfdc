/** A failure that is not the module's: said in one message, with no stack trace, and exit status 2. */
abstract class UnusableError extends Error {
  readonly unusable = true;

  constructor(message: string) {
    super(message);
    this.stack = message;
  }
}

/** A file or a setting is wrong. The message names the file, the place and the cause. */
export class InputError extends UnusableError {}

/** The rig is missing, busy or broken. */
export class RigError extends UnusableError {}

/** What a dead module and a loose cable both give. A known good module in the same seat tells which it was. */
export class SeatError extends RigError {
  readonly isOfSeat = true;
}

export function isOfSeat(error: unknown): boolean {
  return (error as Partial<SeatError> | undefined)?.isOfSeat === true;
}

/** Tests by shape, because `instanceof` does not hold across Jest's realms. */
export function isUnusable(error: unknown): error is UnusableError {
  return (error as Partial<UnusableError> | undefined)?.unusable === true;
}

export function messageOf(error: unknown): string {
  return String((error as Partial<Error> | undefined)?.message ?? error);
}

export function codeOf(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | undefined)?.code;
}
