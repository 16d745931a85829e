#ifndef CHECK_H
#define CHECK_H

#include <complex.h>
#include <hpcsplit.h>
#include <math.h>
#include <stdbool.h>
#include <stddef.h>
#include <string.h>

/* Fails the current test, from any thread. */
void check(bool holds, const char *what, const char *file, int line);
void run_test(const char *name, void (*test)(void));

#define CHECK(condition) check(condition, #condition, __FILE__, __LINE__)
#define OK(call) CHECK((call) == HPCSPLIT_OK)
#define NEAR(actual, expected, tolerance) CHECK(cabs((double complex)(actual) - (expected)) <= (tolerance))
#define REFUSED(call, status, words) CHECK((call) == HPCSPLIT_##status && strstr(hpcsplit_last_error(), words))
#define RUN(test) run_test(#test, test)

enum { n = 256 };

/* n points on [-20, 20). */
hpcsplit_problem *line(void);
double position(int j);

/* Plans the problem, and destroys it. */
hpcsplit_propagator *plan(hpcsplit_problem *problem, double step);

void physics_tests(void);
void misuse_tests(void);
void level_tests(void);
void single_precision_tests(void);
void call_tests(void);

#endif
