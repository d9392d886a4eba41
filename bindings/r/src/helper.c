#include "helper.h"

#include <R_ext/Utils.h>
#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <spawn.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

extern char **environ;

static int channel = -1, serving;
static pid_t helper, starter;

/* In a process group of its own, Ctrl-C at a terminal reaches only the process that it works for. */
static int spawn(char **arguments, int input, SEXP descriptors) {
  posix_spawn_file_actions_t files;
  posix_spawn_file_actions_init(&files);
  posix_spawn_file_actions_adddup2(&files, input, STDIN_FILENO);
  for (R_xlen_t i = 0; i < XLENGTH(descriptors); i++) {
    int descriptor = INTEGER(descriptors)[i];
    if (descriptor > STDERR_FILENO && fcntl(descriptor, F_GETFD) != -1) posix_spawn_file_actions_addclose(&files, descriptor);
  }
  posix_spawnattr_t attributes;
  posix_spawnattr_init(&attributes);
  posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP);
  int failure = posix_spawn(&helper, arguments[0], &files, &attributes, arguments, environ);
  posix_spawnattr_destroy(&attributes);
  posix_spawn_file_actions_destroy(&files);
  return failure;
}

SEXP helper_start(SEXP command, SEXP descriptors) {
  int count = LENGTH(command), ends[2];
  char **arguments = (char **)R_alloc(count + 1, sizeof *arguments);
  for (int i = 0; i < count; i++) arguments[i] = (char *)Rf_translateChar(STRING_ELT(command, i));
  arguments[count] = NULL;

  int failure = socketpair(AF_UNIX, SOCK_STREAM, 0, ends) == 0 ? 0 : errno;
  if (!failure) {
    channel = ends[0];
    fcntl(ends[0], F_SETFD, FD_CLOEXEC), fcntl(ends[1], F_SETFD, FD_CLOEXEC);
    failure = spawn(arguments, ends[1], descriptors);
    close(ends[1]);
  }
  if (failure) {
    Rf_errorcall(R_NilValue, "a forked process needs %s to compute for it, and cannot start it: %s; use fewer cores, "
                             "or a PSOCK cluster", arguments[0], strerror(failure));
  }
  starter = getpid();
  return R_NilValue;
}

SEXP helper_stop(void) {
  if (starter == getpid()) {
    /* Closing alone would not do while a process forked from this one holds the socket too. */
    shutdown(channel, SHUT_RDWR);
    while (waitpid(helper, NULL, 0) == -1 && errno == EINTR) continue;
  }
  if (channel != -1) close(channel);
  channel = -1, starter = 0;
  return R_NilValue;
}

SEXP helper_serve(void) {
  channel = STDIN_FILENO, serving = 1;
  return R_NilValue;
}

/* No request is sent before the last is answered, so there can only be the end of the stream to read. */
int helper_abandoned(void) { return serving && poll(&(struct pollfd){channel, POLLIN, 0}, 1, 0) > 0; }

/* Moves all the bytes one way, while R takes interrupts and watches its time limits. */
static void transfer(char *bytes, int count, short way) {
  enum { MILLISECONDS = 50 };
  while (count > 0) {
    ssize_t moved = way == POLLIN ? recv(channel, bytes, count, MSG_DONTWAIT) : send(channel, bytes, count, MSG_DONTWAIT | MSG_NOSIGNAL);
    if (moved > 0) {
      bytes += moved, count -= moved;
    } else if (moved == -1 && (errno == EAGAIN || errno == EINTR)) {
      poll(&(struct pollfd){channel, way, 0}, 1, MILLISECONDS);
      R_CheckUserInterrupt();
    } else {
      Rf_errorcall(R_NilValue, "the process that computes for this forked one has ended, perhaps for lack of memory; "
                               "try again with fewer cores");
    }
  }
}

static void write_bytes(R_outpstream_t stream, void *bytes, int count) { transfer(bytes, count, POLLOUT); }
static void read_bytes(R_inpstream_t stream, void *bytes, int count) { transfer(bytes, count, POLLIN); }

/* Straight to the socket, where serialize() would hold a matrix twice. The binary format uses no single characters. */
SEXP helper_send(SEXP value) {
  struct R_outpstream_st stream;
  R_InitOutPStream(&stream, NULL, R_pstream_binary_format, 3, NULL, write_bytes, NULL, R_NilValue);
  R_Serialize(value, &stream);
  return R_NilValue;
}

SEXP helper_receive(void) {
  struct R_inpstream_st stream;
  R_InitInPStream(&stream, NULL, R_pstream_binary_format, NULL, read_bytes, NULL, R_NilValue);
  return R_Unserialize(&stream);
}
