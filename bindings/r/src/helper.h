/* The socket between a forked process and the R process that computes for it. See R/helper.R. */
#ifndef FASTPALD_HELPER_H
#define FASTPALD_HELPER_H

#define R_NO_REMAP
#include <Rinternals.h>

/* Runs the command, with the socket as its standard input and without the other descriptors named. */
SEXP helper_start(SEXP command, SEXP descriptors);
/* Hangs up, and waits for the helper to end if this process started it. */
SEXP helper_stop(void);

/* Makes this process the helper. */
SEXP helper_serve(void);
/* Whether this process is a helper whose answer nobody waits for. */
int helper_abandoned(void);

/* Either end uses these. They raise an error if the other has hung up. */
SEXP helper_send(SEXP value);
SEXP helper_receive(void);

#endif
