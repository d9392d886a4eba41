/* What the test programs share. */
#include <pald.h>
#include <stdio.h>
#include <string.h>

static int passed, failed;
static pald_error error;

static void check(int ok, const char *what, int line) {
  if (!ok) printf("line %d: %s; last error: %s\n", line, what, error.message);
  passed += ok;
  failed += !ok;
}

#define CHECK(condition) check(!!(condition), #condition, __LINE__)
#define FAILS(call, status, text) CHECK((call) == (status) && strstr(error.message, text))
