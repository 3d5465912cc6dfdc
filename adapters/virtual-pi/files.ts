/** The virtual Pi's device files, as the kernel would offer them. */
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

/** Linux's numbers, whatever the host's. */
const ERRNO = {
  EPERM: 1,
  ENOENT: 2,
  EIO: 5,
  EBADF: 9,
  EACCES: 13,
  EBUSY: 16,
  ENODEV: 19,
  EISDIR: 21,
  EINVAL: 22,
  ENOTTY: 25,
  EMSGSIZE: 90,
  EOPNOTSUPP: 95,
  EREMOTEIO: 121,
};

/** What a system call fails with. */
export class Errno extends Error {
  readonly errno: number;

  constructor(
    readonly code: keyof typeof ERRNO,
    detail?: string,
  ) {
    super(detail ? `${code}: ${detail}` : code);
    this.errno = ERRNO[code];
  }
}

/** The calling program's memory. */
export interface Memory {
  readonly pointerSize: number;
  peek(address: bigint, length: number): Promise<Buffer>;
  poke(address: bigint, bytes: Buffer): void;
}

export interface OpenFile {
  read?(count: number, position: number): Buffer;
  /** Gives how many bytes were taken. */
  write?(bytes: Buffer): number;
  ioctl?(request: number, argument: bigint, memory: Memory): Promise<number>;
}

export type Opener = () => OpenFile | Promise<OpenFile>;

/** A sysfs attribute: one line of text. */
export function attribute(get?: () => string | number, set?: (text: string) => void): Opener {
  return () => ({
    read: get && ((count, position) => Buffer.from(`${get()}\n`).subarray(position, position + count)),
    write:
      set &&
      ((bytes) => {
        set(bytes.toString('latin1').split('\0')[0].trim());
        return bytes.length;
      }),
  });
}

/** With a root, each file also stands, empty, in a real folder, where programs list it and ask whether it exists. */
export class FileTree {
  private readonly openers = new Map<string, Opener>();

  constructor(private readonly root?: string) {}

  has(path: string): boolean {
    return this.openers.has(path);
  }

  add(path: string, opener: Opener): void {
    this.openers.set(path, opener);
    if (!this.root) return;
    mkdirSync(join(this.root, dirname(path)), { recursive: true });
    writeFileSync(join(this.root, path), '');
  }

  removeFolder(folder: string): void {
    for (const path of this.openers.keys()) if (path.startsWith(`${folder}/`)) this.openers.delete(path);
    if (this.root) rmSync(join(this.root, folder), { recursive: true, force: true });
  }

  open(given: string): ReturnType<Opener> {
    const path = join(given, '.');
    const opener = this.openers.get(path);
    if (opener) return opener();
    throw new Errno([...this.openers.keys()].some((each) => each.startsWith(`${path}/`)) ? 'EISDIR' : 'ENOENT');
  }
}
