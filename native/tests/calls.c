/* Problems by their keys. */
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>

#include "check.h"

/* A packet that starts at x = 1 in a harmonic trap, so that its centre is cos t. */
static hpcsplit_description *trap(void) {
  hpcsplit_description *d;
  OK(hpcsplit_description_create(&d, "[grid]\npoints = 256\nmin = -20\nmax = 20\n[observables]\nmean_x = 'x'"));
  OK(hpcsplit_description_set(d, "system", "{ potential = 'x^2/2', initial = 'exp(-(x - 1)^2/2)' }"));
  OK(hpcsplit_description_set(d, "time", "{ end = 1, steps = 100 }"));
  OK(hpcsplit_description_set(d, "output.samples", "4"));
  return d;
}

static hpcsplit_result *call(const char *verb, const hpcsplit_description *d, const char *options) {
  hpcsplit_result *result;
  OK(hpcsplit_call(&result, verb, d, options, NULL, NULL));
  return result;
}

static double number(const hpcsplit_result *result, const char *key) {
  double value = NAN;
  OK(hpcsplit_result_number(result, key, &value));
  return value;
}

/* Destroys the result. */
static double only_number(hpcsplit_result *result, const char *key) {
  double value = number(result, key);
  OK(hpcsplit_result_destroy(result));
  return value;
}

static void set_potential(hpcsplit_description *d) {
  double v[n];
  for (int j = 0; j < n; j++) v[j] = position(j) * position(j) / 2;
  OK(hpcsplit_description_set_array(d, "system.potential", v, HPCSPLIT_REAL, 1, &(int64_t){n}));
}

static void arrays_go_in_and_come_out(void) {
  hpcsplit_description *d = trap();
  hpcsplit_complex psi[n];
  for (int j = 0; j < n; j++) psi[j] = cexp(-position(j) * position(j) / 2 + I * position(j));
  set_potential(d);
  OK(hpcsplit_description_set_array(d, "system.initial", psi, HPCSPLIT_COMPLEX, 1, &(int64_t){n}));
  OK(hpcsplit_description_set(d, "output.snapshots", "2"));
  hpcsplit_result *result = call("run", d, NULL);
  OK(hpcsplit_description_destroy(d));

  hpcsplit_array mean, snapshots, x;
  OK(hpcsplit_result_array(result, "series/mean_x", &mean));
  OK(hpcsplit_result_array(result, "snapshots", &snapshots));
  OK(hpcsplit_result_array(result, "axis/x", &x));
  CHECK(mean.length == 5 && mean.element == HPCSPLIT_REAL && ((double *)x.values)[7] == position(7));
  for (int k = 0; k < 5; k++) NEAR(((double *)mean.values)[k], sin(k / 4.0), 1e-10);
  CHECK(snapshots.rank == 2 && snapshots.shape[0] == 3 && snapshots.shape[1] == n && snapshots.element == HPCSPLIT_COMPLEX);
  NEAR(cabs(((hpcsplit_complex *)snapshots.values)[2 * n + n / 2]), exp(-sin(1) * sin(1) / 2) / pow(M_PI, 0.25), 1e-10);
  NEAR(number(result, "energy"), 1, 1e-10);
  const char *text;
  OK(hpcsplit_result_text(result, "layout.axes.1.boundary", &text));
  CHECK(strcmp(text, "periodic") == 0);
  OK(hpcsplit_result_json(result, &text));
  CHECK(strstr(text, "\"status\": \"done\""));
  OK(hpcsplit_result_destroy(result));
}

static void an_array_is_also_a_sweeps_list(void) {
  hpcsplit_description *d = trap();
  OK(hpcsplit_description_set(d, "system.potential", "w^2*x^2/2"));
  OK(hpcsplit_description_set_array(d, "sweep.w", (double[]){1, 2}, HPCSPLIT_REAL, 1, &(int64_t){2}));
  hpcsplit_result *result = call("run", d, "{ threads = 2 }");
  hpcsplit_array mean;
  OK(hpcsplit_result_array(result, "sweep/mean_x", &mean));
  NEAR(((double *)mean.values)[1], cos(2), 1e-8);
  OK(hpcsplit_result_destroy(result));
  OK(hpcsplit_description_destroy(d));
}

static void every_verb_answers(void) {
  hpcsplit_description *d = trap();
  NEAR(only_number(call("ground", d, "{ states = 3 }"), "energies.3"), 2.5, 1e-10);
  NEAR(only_number(call("check", d, NULL), "observables.mean_x.value"), cos(1), 1e-10);
  NEAR(only_number(call("stability", d, "scan = true, count = 3"), "stable"), 1, 0);
  NEAR(only_number(call("study", d, "{ schemes = ['strang'], steps = [50, 100, 200] }"), "observed_orders.strang"), 2, 0.01);
  NEAR(only_number(call("schemes", NULL, "{ name = 'sc4r' }"), "order"), 4, 0);
  OK(hpcsplit_description_destroy(d));
}

static void a_folder_with_an_array_is_read_back(void) {
  char folder[] = "/tmp/hpcsplit-XXXXXX", text[64];
  CHECK(mkdtemp(folder));
  snprintf(text, sizeof text, "{ folder = '%s' }", folder);
  hpcsplit_description *d = trap();
  hpcsplit_result *result;
  set_potential(d);
  OK(hpcsplit_result_destroy(call("run", d, text)));
  NEAR(only_number(call("read", NULL, text), "observables.mean_x"), cos(1), 1e-10);
  REFUSED(hpcsplit_call(&result, "run", d, text, NULL, NULL), BAD_ARGUMENT, "force");
  OK(hpcsplit_description_destroy(d));
  snprintf(text, sizeof text, "rm -r %s", folder);
  CHECK(system(text) == 0);
}

static void a_plan_reaches_every_term(void) {
  hpcsplit_description *d = trap();
  OK(hpcsplit_description_set(d, "parameters.centre", "0"));
  OK(hpcsplit_description_set(d, "system.kinetic", "px^2/2"));
  OK(hpcsplit_description_set(d, "system.potential", "(x - centre)^2/2"));
  hpcsplit_result *start = call("initial", d, NULL);
  hpcsplit_array psi;
  hpcsplit_propagator *propagator;
  hpcsplit_measurement m;
  double x;
  OK(hpcsplit_result_array(start, "initial", &psi));
  OK(hpcsplit_description_plan(&propagator, d, "{ adjustable = ['centre'] }"));
  OK(hpcsplit_change_parameter(propagator, "centre", 3));
  OK(hpcsplit_advance(propagator, psi.values, psi.length, 100));
  OK(hpcsplit_measure(propagator, psi.values, psi.length, &m, &x, 1));
  NEAR(x, 3 - 2 * cos(1), 1e-9);
  OK(hpcsplit_propagator_destroy(propagator));
  OK(hpcsplit_result_destroy(start));
  OK(hpcsplit_description_destroy(d));
}

static int32_t stop_once_started(const char *task, double share, void *caller) {
  CHECK(pthread_equal(pthread_self(), *(pthread_t *)caller) && share >= 0 && share < 1 && *task);
  return share > 0;
}

static void a_stopped_run_leaves_its_series(void) {
  hpcsplit_description *d = trap();
  hpcsplit_result *result;
  hpcsplit_array array;
  pthread_t caller = pthread_self();
  OK(hpcsplit_description_set(d, "time", "{ end = 1e7, steps = 1e9 }"));
  REFUSED(hpcsplit_call(&result, "run", d, NULL, stop_once_started, &caller), CANCELLED, "Interrupted at");
  OK(hpcsplit_result_array(result, "series/t", &array));
  REFUSED(hpcsplit_result_array(result, "final", &array), BAD_ARGUMENT, "series/energy");
  OK(hpcsplit_result_destroy(result));

  OK(hpcsplit_description_set(d, "time", "{ end = 400, steps = 200, scheme = 'sc4c' }"));
  REFUSED(hpcsplit_call(&result, "run", d, NULL, NULL, NULL), DIVERGED, "diverged");
  OK(hpcsplit_result_destroy(result));
  OK(hpcsplit_description_destroy(d));
}

static void misuse_is_refused_by_name(void) {
  hpcsplit_description *d = trap(), *none;
  hpcsplit_result *good = call("run", d, NULL), *result = good;
  double v[n] = {0}, value;
  const char *key = "system.potential", *text;
  REFUSED(hpcsplit_description_create(&none, "[grid"), BAD_ARGUMENT, "line 1");
  REFUSED(hpcsplit_description_load(&none, "no-such.toml"), BAD_ARGUMENT, "no-such.toml");
  REFUSED(hpcsplit_description_set(d, NULL, "1"), BAD_ARGUMENT, "key");
  REFUSED(hpcsplit_description_set(d, "grid.points", "[1,"), BAD_ARGUMENT, "grid.points");
  REFUSED(hpcsplit_description_set_array(d, key, NULL, HPCSPLIT_REAL, 1, &(int64_t){n}), BAD_ARGUMENT, "null");
  REFUSED(hpcsplit_description_set_array(d, key, v, HPCSPLIT_REAL, 1, NULL), BAD_ARGUMENT, "null");
  REFUSED(hpcsplit_description_set_array(d, key, v, HPCSPLIT_REAL, -1, NULL), BAD_ARGUMENT, key);
  REFUSED(hpcsplit_description_set_array(d, key, v, (hpcsplit_element)7, 1, &(int64_t){n}), BAD_ARGUMENT, key);
  REFUSED(hpcsplit_description_set_array(d, key, v, HPCSPLIT_REAL, 2, (int64_t[]){1LL << 40, 1LL << 40}), BAD_ARGUMENT, key);
  REFUSED(hpcsplit_call(&result, "run", NULL, NULL, NULL, NULL), BAD_ARGUMENT, "description");
  REFUSED(hpcsplit_call(&result, "run", (hpcsplit_description *)good, NULL, NULL, NULL), BAD_HANDLE, "description");
  REFUSED(hpcsplit_call(&result, "run", d, "{ states = 2 }", NULL, NULL), BAD_ARGUMENT, "states");
  REFUSED(hpcsplit_call(NULL, "run", d, NULL, NULL, NULL), BAD_ARGUMENT, "result");
  OK(hpcsplit_description_set_array(d, key, v, HPCSPLIT_REAL, 1, &(int64_t){n - 1}));
  REFUSED(hpcsplit_call(&result, "run", d, NULL, NULL, NULL), BAD_ARGUMENT, "system.potential: The array has the shape (255,)");
  CHECK(result == NULL);
  REFUSED(hpcsplit_result_number(good, "status", &value), BAD_ARGUMENT, "not a number");
  REFUSED(hpcsplit_result_text(good, "warnings.1", &text), BAD_ARGUMENT, "warnings.1");
  OK(hpcsplit_result_destroy(good));
  REFUSED(hpcsplit_result_destroy(good), BAD_HANDLE, "result");
  OK(hpcsplit_description_destroy(d));
}

/* The most memory so far, in KiB, after so many more calls that succeed and that fail. */
static long memory_after(int calls) {
  for (int k = 0; k < calls; k++) {
    hpcsplit_description *d = trap();
    hpcsplit_result *result;
    set_potential(d);
    OK(hpcsplit_description_set(d, "time", "{ end = 0.01, steps = 1 }"));
    OK(hpcsplit_result_destroy(call("run", d, NULL)));
    OK(hpcsplit_description_set(d, "system.cutoff", "-1"));
    REFUSED(hpcsplit_call(&result, "run", d, NULL, NULL, NULL), BAD_ARGUMENT, "system.cutoff");
    OK(hpcsplit_description_destroy(d));
  }
  struct rusage usage;
  getrusage(RUSAGE_SELF, &usage);
#ifdef __APPLE__
  return usage.ru_maxrss / 1024;
#else
  return usage.ru_maxrss;
#endif
}

/* The collector takes a while to reach its size. A result that stayed would hold 7 KiB. */
static void calls_leak_no_memory(void) {
  const char *asked = getenv("HPCSPLIT_LEAK_CALLS");
  int calls = asked ? atoi(asked) : 500;
  long before = memory_after(calls), after = memory_after(calls);
  if (asked) printf("%d calls: %ld KiB, then %ld KiB\n", calls, before, after);
  CHECK(after - before < 3L * calls);
}

void call_tests(void) {
  RUN(arrays_go_in_and_come_out);
  RUN(an_array_is_also_a_sweeps_list);
  RUN(every_verb_answers);
  RUN(a_folder_with_an_array_is_read_back);
  RUN(a_plan_reaches_every_term);
  RUN(a_stopped_run_leaves_its_series);
  RUN(misuse_is_refused_by_name);
  RUN(calls_leak_no_memory);
}
