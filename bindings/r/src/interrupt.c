#include "interrupt.h"

#include "helper.h"

#include <setjmp.h>

static volatile sig_atomic_t noted;

static void note(int number) { noted = number; }

/* R's handlers for these jump out, or install themselves anew without the SA_ONSTACK that keeps them
 * off Go's small stacks. So they are set aside during the call. A noted signal ends the call, and
 * is then raised again. */
static const struct {
  int number;
  void (*handler)(int);
} watched[WATCHED_SIGNALS] = {{SIGINT, note}, {SIGUSR1, note}, {SIGUSR2, note}, {SIGPROF, SIG_IGN}, {SIGPIPE, SIG_IGN}};

void handlers_save(handlers *h) {
  for (int i = 0; i < WATCHED_SIGNALS; i++) sigaction(watched[i].number, NULL, &h->of[i]);
}

void handlers_restore(const handlers *h) {
  for (int i = 0; i < WATCHED_SIGNALS; i++) sigaction(watched[i].number, &h->of[i], NULL);
}

void watch_begin(watch *w) {
  struct sigaction action = {.sa_flags = SA_ONSTACK | SA_RESTART};
  sigemptyset(&action.sa_mask);
  noted = w->jumped = 0;
  handlers_save(&w->set_aside);
  for (int i = 0; i < WATCHED_SIGNALS; i++) {
    action.sa_handler = watched[i].handler;
    if (w->set_aside.of[i].sa_handler != SIG_IGN) sigaction(watched[i].number, &action, NULL);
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
  if (noted || helper_abandoned()) return 1;
  if (setjmp(landing)) return w->jumped = 1;
  R_UnwindProtect(check, NULL, hold_back, &landing, w->token);
  return 0;
}

void watch_end(watch *w) {
  handlers_restore(&w->set_aside);
  if (w->jumped) R_ContinueUnwind(w->token);
  if (noted) {
    raise(noted);
    R_CheckUserInterrupt();
  }
}
