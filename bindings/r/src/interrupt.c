#include "interrupt.h"

#include <setjmp.h>

static volatile sig_atomic_t interrupted;

static void note_interrupt(int number) { interrupted = 1; }

/* R's handlers for SIGINT and SIGPROF install themselves anew each time that they run, without the
 * SA_ONSTACK that keeps them off Go's small stacks. So they are set aside during the call. */
void watch_begin(watch *w) {
  struct sigaction action = {.sa_flags = SA_ONSTACK | SA_RESTART};
  sigemptyset(&action.sa_mask);
  interrupted = w->jumped = 0;

  action.sa_handler = SIG_IGN;
  sigaction(SIGPROF, &action, &w->profiler);
  sigaction(SIGINT, NULL, &w->interrupt);
  if (w->interrupt.sa_handler != SIG_IGN) {
    action.sa_handler = note_interrupt;
    sigaction(SIGINT, &action, NULL);
  }
}

static SEXP check(void *unused) {
  R_CheckUserInterrupt();
  return R_NilValue;
}

static void hold_back(void *landing, Rboolean jump) {
  if (jump) longjmp(*(jmp_buf *)landing, 1);
}

/* Front ends such as RStudio interrupt without a signal, so R is asked too. */
int watch_poll(void *user, const char *pass, double done) {
  watch *w = user;
  jmp_buf landing;
  if (interrupted) return 1;
  if (setjmp(landing)) return w->jumped = 1;
  R_UnwindProtect(check, NULL, hold_back, &landing, w->token);
  return 0;
}

void watch_end(watch *w) {
  sigaction(SIGPROF, &w->profiler, NULL);
  sigaction(SIGINT, &w->interrupt, NULL);
  if (w->jumped) R_ContinueUnwind(w->token);
  if (interrupted) {
    raise(SIGINT);
    R_CheckUserInterrupt();
  }
}
