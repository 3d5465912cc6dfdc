/*
 * Preloaded into a program so that its use of a Pi's GPIO, SPI and I2C files reaches lcdrig. It knows nothing of those
 * devices: an open file is a connection to the server, which even reads and writes an ioctl's structures for itself.
 * Such a descriptor is told by its peer's name, so it survives dup, fork and exec, and close needs no hook.
 * The other end of the protocol is server.ts.
 */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <pthread.h>
#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/syscall.h>
#include <sys/un.h>
#include <unistd.h>

enum { OPEN, READ, WRITE, SEEK, IOCTL };
enum { DONE, PEEK, POKE };
struct message { uint32_t magic, kind; int64_t a, b; uint64_t length; };
#define MAGIC 0x1cd419ffu

static pthread_mutex_t turn = PTHREAD_MUTEX_INITIALIZER;
static struct sockaddr_un server = { .sun_family = AF_UNIX };
static char root[sizeof server.sun_path], prefixes[1024];

__attribute__((constructor)) static void start(void) {
  const char *folder = getenv("LCDRIG_VIRTUAL_PI"), *paths = getenv("LCDRIG_VIRTUAL_PATHS");
  if (!folder || !paths) return;
  snprintf(root, sizeof root, "%s", folder);
  snprintf(server.sun_path, sizeof server.sun_path, "%s/socket", folder);
  snprintf(prefixes, sizeof prefixes, "%s", paths);
}

static int is_virtual(const char *path) {
  for (const char *prefix = prefixes; path && *prefix;) {
    size_t length = strcspn(prefix, ":");
    if (strncmp(path, prefix, length) == 0) return 1;
    prefix += length + (prefix[length] == ':');
  }
  return 0;
}

/* The server keeps a real tree under root, for calls that only look at names. */
static const char *mirrored(const char *path, char *buffer) {
  if (!is_virtual(path)) return path;
  snprintf(buffer, PATH_MAX, "%s%s", root, path);
  return buffer;
}

static int is_ours(int fd) {
  struct sockaddr_un peer = { 0 };
  socklen_t size = sizeof peer - 1;
  int saved = errno, ours = *root && getpeername(fd, (void *)&peer, &size) == 0 && peer.sun_family == AF_UNIX &&
                            strcmp(peer.sun_path, server.sun_path) == 0;
  errno = saved;
  return ours;
}

static int move(int fd, void *bytes, size_t length, int sending) {
  for (char *at = bytes; length > 0;) {
    ssize_t moved = sending ? send(fd, at, length, MSG_NOSIGNAL) : recv(fd, at, length, 0);
    if (moved < 0 && (errno == EINTR || errno == EAGAIN)) continue;
    if (moved <= 0) return 0;
    at += moved, length -= moved;
  }
  return 1;
}

/* Sends a request, serves the server's peeks and pokes, and gives its result. The result's bytes go to `into`. */
static int64_t ask(int fd, uint32_t kind, int64_t a, int64_t b, const void *bytes, size_t length, void *into) {
  struct { struct message head; char body[64]; } small = { { MAGIC, kind, a, b, length }, { 0 } };
  struct message reply;
  size_t inlined = length <= sizeof small.body ? length : 0;
  if (inlined) memcpy(small.body, bytes, inlined);
  pthread_mutex_lock(&turn);
  int ok = move(fd, &small, sizeof small.head + inlined, 1) && move(fd, (void *)bytes, length - inlined, 1);
  while (ok && (ok = move(fd, &reply, sizeof reply, 0))) {
    ok = move(fd, reply.kind == DONE ? into : (void *)(uintptr_t)reply.a, reply.length, reply.kind == PEEK);
    if (reply.kind == DONE) break;
  }
  if (!ok) shutdown(fd, SHUT_RDWR);
  pthread_mutex_unlock(&turn);
  if (ok && reply.a >= 0) return reply.a;
  errno = ok ? (int)-reply.a : EIO;
  return -1;
}

static int open_virtual(const char *path, int flags) {
  int fd = socket(AF_UNIX, SOCK_STREAM | (flags & O_CLOEXEC ? SOCK_CLOEXEC : 0), 0);
  if (fd < 0) return -1;
  if (connect(fd, (void *)&server, sizeof server) == 0 && ask(fd, OPEN, flags, sizeof(void *), path, strlen(path), NULL) == 0)
    return fd;
  int saved = errno;
  close(fd);
  errno = saved;
  return -1;
}

/* Defines libc's `name` under another name in C, clear of the headers' own prototypes. `next` is the real one. */
#define HOOK(type, name, parameters, ...)                 \
  type hook_##name parameters __asm__(#name);             \
  type hook_##name parameters {                           \
    static type(*next) parameters;                        \
    if (!next) next = dlsym(RTLD_NEXT, #name);            \
    __attribute__((unused)) char buffer[PATH_MAX];        \
    __VA_ARGS__                                           \
  }
#define MIRRORED mirrored(path, buffer)
#define OPTIONAL(type, name, last) va_list list; va_start(list, last); type name = va_arg(list, type); va_end(list)
#define TRY_OPEN if (is_virtual(path)) { int fd = open_virtual(path, flags); if (fd >= 0 || errno != EISDIR) return fd; }

#define OPEN_HOOKS(suffix)                                                                                            \
  HOOK(int, open##suffix, (const char *path, int flags, ...), OPTIONAL(int, mode, flags); TRY_OPEN return next(MIRRORED, flags, mode);) \
  HOOK(int, openat##suffix, (int at, const char *path, int flags, ...), OPTIONAL(int, mode, flags); TRY_OPEN return next(at, MIRRORED, flags, mode);) \
  HOOK(int, __open##suffix##_2, (const char *path, int flags), TRY_OPEN return next(MIRRORED, flags);)                \
  HOOK(FILE *, fopen##suffix, (const char *path, const char *mode), return is_virtual(path) ? open_stream(path, mode) : next(path, mode);)
#define NAME_HOOKS(suffix)                                                                                            \
  HOOK(int, stat##suffix, (const char *path, void *out), return next(MIRRORED, out);)                                 \
  HOOK(int, lstat##suffix, (const char *path, void *out), return next(MIRRORED, out);)                                \
  HOOK(int, fstatat##suffix, (int at, const char *path, void *out, int flags), return next(at, MIRRORED, out, flags);) \
  HOOK(int, __xstat##suffix, (int version, const char *path, void *out), return next(version, MIRRORED, out);)        \
  HOOK(int, __lxstat##suffix, (int version, const char *path, void *out), return next(version, MIRRORED, out);)       \
  HOOK(int, scandir##suffix, (const char *path, void *out, void *keep, void *order), return next(MIRRORED, out, keep, order);)
#define OFFSET_HOOKS(suffix, offset)                                                                                  \
  HOOK(ssize_t, pread##suffix, (int fd, void *into, size_t count, offset at), return is_ours(fd) ? ask(fd, READ, count, at, NULL, 0, into) : next(fd, into, count, at);) \
  HOOK(ssize_t, pwrite##suffix, (int fd, const void *bytes, size_t count, offset at), return is_ours(fd) ? ask(fd, WRITE, 0, 0, bytes, count, NULL) : next(fd, bytes, count, at);) \
  HOOK(offset, lseek##suffix, (int fd, offset to, int whence), return is_ours(fd) ? ask(fd, SEEK, to, whence, NULL, 0, NULL) : next(fd, to, whence);)

/* stdio calls the kernel from inside libc, where no hook sees it, so its streams get these functions instead. */
static ssize_t stream_read(void *fd, char *into, size_t count) { return ask((intptr_t)fd, READ, count, -1, NULL, 0, into); }
static ssize_t stream_write(void *fd, const char *bytes, size_t count) {
  ssize_t written = ask((intptr_t)fd, WRITE, 0, 0, bytes, count, NULL);
  return written < 0 ? 0 : written;
}
static int stream_seek(void *fd, off64_t *to, int whence) { return (*to = ask((intptr_t)fd, SEEK, *to, whence, NULL, 0, NULL)) < 0 ? -1 : 0; }
static int stream_close(void *fd) { return close((intptr_t)fd); }

static FILE *open_stream(const char *path, const char *mode) {
  int fd = open_virtual(path, strchr(mode, '+') ? O_RDWR : *mode == 'r' ? O_RDONLY : O_WRONLY);
  cookie_io_functions_t functions = { stream_read, stream_write, stream_seek, stream_close };
  FILE *stream = fd < 0 ? NULL : fopencookie((void *)(intptr_t)fd, mode, functions);
  if (stream) stream->_fileno = fd; /* C++ streams ask for it */
  return stream;
}

OPEN_HOOKS() OPEN_HOOKS(64)
NAME_HOOKS() NAME_HOOKS(64)
OFFSET_HOOKS(, long) OFFSET_HOOKS(64, int64_t)
HOOK(int, access, (const char *path, int mode), return next(MIRRORED, mode);)
HOOK(int, faccessat, (int at, const char *path, int mode, int flags), return next(at, MIRRORED, mode, flags);)
HOOK(int, statx, (int at, const char *path, int flags, unsigned mask, void *out), return next(at, MIRRORED, flags, mask, out);)
HOOK(void *, opendir, (const char *path), return next(MIRRORED);)
HOOK(ssize_t, read, (int fd, void *into, size_t count), return is_ours(fd) ? stream_read((void *)(intptr_t)fd, into, count) : next(fd, into, count);)
HOOK(ssize_t, __read_chk, (int fd, void *into, size_t count, size_t room), return is_ours(fd) && count <= room ? stream_read((void *)(intptr_t)fd, into, count) : next(fd, into, count, room);)
HOOK(ssize_t, write, (int fd, const void *bytes, size_t count), return is_ours(fd) ? ask(fd, WRITE, 0, 0, bytes, count, NULL) : next(fd, bytes, count);)

/* Requests of type 'T' are about the descriptor itself, such as close-on-exec. */
HOOK(int, ioctl, (int fd, unsigned long request, ...),
     OPTIONAL(uintptr_t, argument, request);
     return (request >> 8 & 0xff) != 'T' && is_ours(fd) ? ask(fd, IOCTL, (uint32_t)request, argument, NULL, 0, NULL) : next(fd, request, argument);)

/* libuv reaches statx through syscall(). */
HOOK(long, syscall, (long number, ...),
     long a[6]; va_list list; va_start(list, number);
     for (int i = 0; i < 6; i++) a[i] = va_arg(list, long);
     va_end(list);
     if (number == SYS_statx) a[1] = (long)mirrored((const char *)a[1], buffer);
     return next(number, a[0], a[1], a[2], a[3], a[4], a[5]);)
