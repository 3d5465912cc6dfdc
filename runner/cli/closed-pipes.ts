import { writeSync } from 'node:fs';
import { codeOf, messageOf } from '../../framework/base/errors';

/** Ends with status 2, whether or not anyone is left to read why. */
export function giveUp(message: string): never {
  try {
    writeSync(2, `${message}\n`);
  } finally {
    process.exit(2);
  }
}

/** A reader that leaves, as `head` does, loses the rest of the output. The command goes on to its report and its status. */
export function outliveReaders(): void {
  for (const stream of [process.stdout, process.stderr]) {
    stream.on('error', (error) => {
      if (codeOf(error) !== 'EPIPE') giveUp(`lcdrig: the output cannot be written: ${messageOf(error)}`);
    });
  }
}
