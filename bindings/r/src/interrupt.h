/* Lets Ctrl-C and R's time limits stop a call into Go, which R must never jump across. */
#ifndef FASTPALD_INTERRUPT_H
#define FASTPALD_INTERRUPT_H

#define R_NO_REMAP
#include <Rinternals.h>
#include <signal.h>

enum { WATCHED_SIGNALS = 5 };

/* R's handlers of the signals that must not reach them during a call. */
typedef struct handlers {
  struct sigaction of[WATCHED_SIGNALS];
} handlers;

void handlers_save(handlers *h);
void handlers_restore(const handlers *h);

typedef struct watch {
  SEXP token; /* from R_MakeUnwindCont; the caller protects it */
  int jumped;
  handlers set_aside;
} watch;

void watch_begin(watch *w);
/* A pald_progress whose user is a watch. */
int watch_poll(void *user, const char *pass, double done);
/* Takes the jump that was held back, if there is one. */
void watch_end(watch *w);

#endif
