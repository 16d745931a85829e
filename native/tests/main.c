#include <signal.h>
#include <stdatomic.h>
#include <stdio.h>

#include "check.h"

static atomic_int faults;
static int passed, failed;

void check(bool holds, const char *what, const char *file, int line) {
  if (holds) return;
  faults++;
  printf("%s:%d: %s\n  last error: %s\n", file, line, what, hpcsplit_last_error());
  fflush(stdout);
}

void run_test(const char *name, void (*test)(void)) {
  faults = 0;
  test();
  if (faults) printf("FAIL %s\n", name);
  ++*(faults ? &failed : &passed);
}

hpcsplit_problem *line(void) {
  hpcsplit_problem *problem;
  OK(hpcsplit_problem_create(&problem, 1, &(int32_t){n}, &(double){-20}, &(double){20}));
  return problem;
}

double position(int j) { return -20 + 40.0 * j / n; }

hpcsplit_propagator *plan(hpcsplit_problem *problem, double step) {
  hpcsplit_propagator *propagator;
  OK(hpcsplit_propagator_create(&propagator, problem, step));
  OK(hpcsplit_problem_destroy(problem));
  return propagator;
}

/* Or `host | head` would run to its end. This has to be the first call. */
static void starting_leaves_sigpipe_alone(void) {
  signal(SIGPIPE, SIG_DFL);
  OK(hpcsplit_problem_destroy(line()));
  CHECK(signal(SIGPIPE, SIG_DFL) == SIG_DFL);
}

int main(void) {
  RUN(starting_leaves_sigpipe_alone);
  physics_tests();
  misuse_tests();
#ifndef RELEASED_HEADER
  level_tests();
  single_precision_tests();
  call_tests();
#endif
  printf("%d passed, %d failed\n", passed, failed);
  return failed != 0;
}
