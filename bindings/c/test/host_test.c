/* What loading the library, whose path is the argument, leaves of the process. */
#define _XOPEN_SOURCE 700
#include <dlfcn.h>
#include <setjmp.h>
#include <signal.h>
#include <sys/resource.h>
#include <unistd.h>

#include "check.h"

static sigjmp_buf landing;

/* As R's handler does: it unblocks its own signal, and leaves without restoring the mask. */
static void jump_out(int number) {
  sigset_t own;
  sigemptyset(&own);
  sigaddset(&own, number);
  sigprocmask(SIG_UNBLOCK, &own, NULL);
  siglongjmp(landing, 1);
}

static int open_files(void) {
  struct rlimit limit;
  return getrlimit(RLIMIT_NOFILE, &limit) == 0 ? (int)limit.rlim_cur : -1;
}

static void test_unread_output(void *library) {
  pald_status (*draw)(const pald_matrix *, pald_picture *, const pald_options *, pald_error *);
  *(void **)&draw = dlsym(library, "pald_draw");
  pald_matrix d = {(double[]){1, 2, 3}, 3, 0, PALD_FLOAT64, PALD_CONDENSED};
  pald_picture picture = PALD_PICTURE_INIT;
  picture.path = "/dev/stdout", picture.format = "svg";
  int ends[2], kept = dup(1);
  signal(SIGPIPE, SIG_IGN);
  CHECK(fflush(stdout) == 0 && pipe(ends) == 0 && close(ends[0]) == 0 && dup2(ends[1], 1) == 1);
  pald_status status = draw(&d, &picture, NULL, &error);
  dup2(kept, 1);
  FAILS(status, PALD_BAD_FILE, "broken pipe");
}

int main(int argc, char **argv) {
  struct rlimit limit;
  struct sigaction action = {.sa_handler = jump_out};
  if (argc != 2 || getrlimit(RLIMIT_NOFILE, &limit) != 0) return 2;
  limit.rlim_cur = 100;
  CHECK(limit.rlim_max > 101 && setrlimit(RLIMIT_NOFILE, &limit) == 0 && sigaction(SIGPIPE, &action, NULL) == 0);

  void *library = dlopen(argv[1], RTLD_NOW);
  if (!library) return 2;
  CHECK(open_files() == 100);
  limit.rlim_cur = 90;
  CHECK(setrlimit(RLIMIT_NOFILE, &limit) == 0);

  volatile int jumped = 1;
  if (!sigsetjmp(landing, 0)) raise(SIGPIPE), jumped = 0;
  sigset_t blocked;
  CHECK(jumped && sigprocmask(SIG_BLOCK, NULL, &blocked) == 0 && !sigismember(&blocked, SIGINT));

  test_unread_output(library);
  CHECK(open_files() == 90);
  printf("c, the host: %d passed, %d failed\n", passed, failed);
  return failed != 0;
}
