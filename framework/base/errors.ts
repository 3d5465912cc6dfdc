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
