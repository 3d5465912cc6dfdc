/** Serves the shim's system calls. One connection is one open file; the messages are `struct message` in shim.c. */
import { createServer, type Server, type Socket } from 'node:net';
import { Errno, type Memory, type Opener, type OpenFile } from './files';

const MAGIC = 0x1cd419ff;
const HEAD = 32;
const enum Request {
  Open,
  Read,
  Write,
  Seek,
  Ioctl,
}
const CALLS = ['open', 'read', 'write', 'seek', 'ioctl'] as const;
const enum Reply {
  Done,
  Peek,
  Poke,
}
const [READ_ONLY, WRITE_ONLY] = [0, 1];
const NOTHING = Buffer.alloc(0);

/** Told of each system call on a file of the virtual Pi, before it is served. */
export type CallWatcher = (call: (typeof CALLS)[number], path: string) => void;

class Connection implements Memory {
  pointerSize = 8;
  private path = '';
  private file: OpenFile = {};
  private access = READ_ONLY;
  private position = 0;
  private input: Buffer = NOTHING;
  private peeking?: { length: number; resolve: (bytes: Buffer) => void };

  constructor(
    private readonly socket: Socket,
    private readonly open: (path: string) => ReturnType<Opener>,
    /** For an error of lcdrig's own. */
    private readonly onError: (error: unknown) => void,
    private readonly onCall?: CallWatcher,
  ) {
    socket.on('data', (chunk: Buffer) => this.receive(chunk));
    // A program may die at any moment.
    socket.on('error', () => undefined);
  }

  peek(address: bigint, length: number): Promise<Buffer> {
    if (length === 0) return Promise.resolve(NOTHING);
    this.send(Reply.Peek, address, NOTHING, length);
    return new Promise((resolve) => (this.peeking = { length, resolve }));
  }

  poke(address: bigint, bytes: Buffer): void {
    this.send(Reply.Poke, address, bytes);
  }

  private send(kind: Reply, value: bigint, bytes: Buffer = NOTHING, length: number = bytes.length): void {
    const message = Buffer.alloc(HEAD + bytes.length);
    message.writeUInt32LE(kind, 4);
    message.writeBigInt64LE(BigInt.asIntN(64, value), 8);
    message.writeUInt32LE(length, 24);
    bytes.copy(message, HEAD);
    this.socket.write(message);
  }

  private take(length: number): Buffer {
    const taken = this.input.subarray(0, length);
    this.input = this.input.subarray(length);
    return taken;
  }

  private receive(chunk: Buffer): void {
    this.input = this.input.length > 0 ? Buffer.concat([this.input, chunk]) : chunk;
    while (this.input.length > 0) {
      const { input, peeking } = this;
      if (peeking) {
        if (input.length < peeking.length) return;
        this.peeking = undefined;
        peeking.resolve(this.take(peeking.length));
      } else if (input[0] !== (MAGIC & 0xff)) this.writeUnhooked();
      else if (input.length < HEAD || input.length < HEAD + input.readUInt32LE(24)) return;
      else this.serve(this.take(HEAD), this.take(input.readUInt32LE(24)));
    }
  }

  /** A shell's `echo` writes from inside libc, so its line arrives bare, and cannot be answered. */
  private writeUnhooked(): void {
    const end = this.input.indexOf('\n');
    this.onCall?.('write', this.path);
    try {
      this.file.write?.(this.take(end < 0 ? this.input.length : end + 1));
    } catch (error) {
      if (!(error instanceof Errno)) this.onError(error);
    }
    if (!this.file.write) this.input = NOTHING;
  }

  private serve(head: Buffer, body: Buffer): void {
    const done = (result: number | Buffer): void =>
      typeof result === 'number'
        ? this.send(Reply.Done, BigInt(result))
        : this.send(Reply.Done, BigInt(result.length), result);
    const failed = (error: unknown): void => {
      if (!(error instanceof Errno)) this.onError(error);
      done(-(error instanceof Errno ? error : new Errno('EIO')).errno);
    };
    try {
      const result = this.call(head.readUInt32LE(4), Number(head.readBigInt64LE(8)), head.readBigInt64LE(16), body);
      if (result instanceof Promise) result.then(done, failed);
      else done(result);
    } catch (error) {
      failed(error);
    }
  }

  private async attach(): Promise<number> {
    const file = await this.open(this.path);
    if ((this.access !== WRITE_ONLY && !file.read) || (this.access !== READ_ONLY && !file.write))
      throw new Errno('EACCES');
    this.file = file;
    return 0;
  }

  private call(kind: Request, a: number, b: bigint, body: Buffer): number | Buffer | Promise<number> {
    const { file } = this;
    if (kind === Request.Open) this.path = body.toString();
    this.onCall?.(CALLS[kind], this.path);
    switch (kind) {
      case Request.Open:
        [this.access, this.pointerSize] = [a & 3, Number(b)];
        return this.attach();
      case Request.Read: {
        if (!file.read || this.access === WRITE_ONLY) throw new Errno('EBADF');
        const bytes = file.read(a, b < 0 ? this.position : Number(b));
        if (b < 0) this.position += bytes.length;
        return bytes;
      }
      case Request.Write:
        if (!file.write || this.access === READ_ONLY) throw new Errno('EBADF');
        return file.write(body);
      case Request.Seek:
        return (this.position = Math.max(0, a + (b === 0n ? 0 : this.position)));
      case Request.Ioctl:
        if (!file.ioctl) throw new Errno('ENOTTY');
        return file.ioctl(a, b, this);
    }
  }
}

/** Gives the function that stops it. */
export async function serve(
  path: string,
  open: (path: string) => ReturnType<Opener>,
  onError: (error: unknown) => void,
  onCall?: CallWatcher,
): Promise<() => void> {
  const sockets = new Set<Socket>();
  const server: Server = createServer((socket) => {
    sockets.add(socket);
    socket.on('close', () => sockets.delete(socket));
    new Connection(socket, open, onError, onCall);
  });
  await new Promise<void>((resolve, reject) => server.once('error', reject).listen(path, resolve));
  return () => {
    server.close();
    for (const socket of sockets) socket.destroy();
  };
}
