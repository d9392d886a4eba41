/* The functions that R calls. Its code has checked their arguments. */
#include "helper.h"
#include "jobs.h"
#include "layout.h"
#include "library.h"
#include "values.h"

#include <string.h>

#define JOB(name) {#name, job_##name}
#define ROUTINE(name, arguments) {#name, (DL_FUNC)name, arguments}

static SEXP compute(SEXP request) {
  static const struct {
    const char *name;
    SEXP (*run)(SEXP);
  } jobs[] = {JOB(cohesion), JOB(network), JOB(clusters), JOB(distances), JOB(rows), JOB(mend), JOB(draw), JOB(model), JOB(place)};
  const char *name = CHAR(Rf_asChar(call_field(request, "job")));
  for (size_t i = 0; i < sizeof jobs / sizeof *jobs; i++) {
    if (strcmp(jobs[i].name, name) == 0) return jobs[i].run(request);
  }
  Rf_error("there is no job '%s'", name);
}

void R_init_fastpald(DllInfo *dll) {
  static const R_CallMethodDef routines[] = {
      ROUTINE(compute, 1),       ROUTINE(library_inherited, 0),   ROUTINE(rounded, 1),
      ROUTINE(with_diagonal, 2), ROUTINE(incomplete_cohesion, 1), ROUTINE(deferred_layout, 2),
      ROUTINE(helper_start, 2),  ROUTINE(helper_stop, 0),         ROUTINE(helper_serve, 0),
      ROUTINE(helper_send, 1),   ROUTINE(helper_receive, 0),      {NULL, NULL, 0}};
  R_registerRoutines(dll, NULL, routines, NULL, NULL);
  R_useDynamicSymbols(dll, FALSE);
  register_layout(dll);
}
