//go:build unix

/* What the Go runtime does to the process that loads it, and how that is undone. */
#include <signal.h>
#include <stdatomic.h>
#include <sys/resource.h>
#include <time.h>
#include <unistd.h>

#include "call.h"

static pid_t loader;
static struct rlimit open_files;
static struct sigaction broken_pipe;
static atomic_int restored;

/* The priority puts this before Go's own constructor. */
__attribute__((constructor(101))) static void remember_host(void) {
  loader = getpid();
  getrlimit(RLIMIT_NOFILE, &open_files);
  sigaction(SIGPIPE, NULL, &broken_pipe);
}

/* Go raises the limit on open files, which breaks select() here and in every child. And it passes SIGPIPE
 * on with all signals blocked, as they then stay if the host's handler jumps out. */
void restore_host(void) {
  setrlimit(RLIMIT_NOFILE, &open_files);
  sigaction(SIGPIPE, &broken_pipe, NULL);
  restored = 1;
}

/* Go starts on a thread of its own, in a few milliseconds. Waiting keeps restore_host from undoing what the host sets
 * next. The wait is bounded, in case that thread needs a lock that the system's loader holds meanwhile. */
__attribute__((constructor)) static void await_restoring(void) {
  const struct timespec tick = {0, 100000};
  for (int i = 0; i < 20000 && !restored; i++) nanosleep(&tick, NULL);
}

int is_forked(void) { return getpid() != loader; }

/* A handler without SA_ONSTACK would run on a goroutine's small stack, and overrun it. Go mends
 * the handlers that it finds when loaded; this mends those installed since. */
void keep_handlers_off_go_stacks(void) {
  for (int number = 1; number < NSIG; number++) {
    struct sigaction action;
    if (sigaction(number, NULL, &action) == 0 && !(action.sa_flags & SA_ONSTACK) &&
        action.sa_handler != SIG_DFL && action.sa_handler != SIG_IGN) {
      action.sa_flags |= SA_ONSTACK;
      sigaction(number, &action, NULL);
    }
  }
}
