/* States of floats. */
#include "check.h"

static hpcsplit_complex_single psi[n];

static void a_coherent_state_swings_in_single_precision(void) {
  hpcsplit_problem *problem = line();
  hpcsplit_measurement m;
  double x;
  OK(hpcsplit_set_formula(problem, HPCSPLIT_POTENTIAL, "x^2/2"));
  OK(hpcsplit_add_observable(problem, "x"));
  OK(hpcsplit_set_precision(problem, HPCSPLIT_SINGLE));
  hpcsplit_propagator *propagator = plan(problem, 0.05);
  for (int j = 0; j < n; j++) psi[j] = (float)(exp(-pow(position(j) - 2, 2) / 2) / pow(acos(-1), 0.25));

  OK(hpcsplit_advance_single(propagator, psi, n, 20));
  OK(hpcsplit_measure_single(propagator, psi, n, &m, &x, 1, NULL, 0));
  NEAR(x, 2 * cos(1), 5e-5);
  NEAR(m.energy, 2.5, 1e-4);

  REFUSED(hpcsplit_advance_single(propagator, NULL, n, 1), BAD_ARGUMENT, "'psi' is null");
  psi[7] = NAN;
  REFUSED(hpcsplit_advance_single(propagator, psi, n, 1), NOT_FINITE, "not finite");
  OK(hpcsplit_propagator_destroy(propagator));
}

static void a_plan_in_double_refuses_floats(void) {
  hpcsplit_problem *problem = line();
  REFUSED(hpcsplit_set_precision(problem, (hpcsplit_precision)2), BAD_ARGUMENT, "no precision");
  hpcsplit_propagator *propagator = plan(problem, 0.05);
  REFUSED(hpcsplit_advance_single(propagator, psi, n, 1), BAD_ARGUMENT, "single precision");
  OK(hpcsplit_propagator_destroy(propagator));
}

void single_precision_tests(void) {
  RUN(a_coherent_state_swings_in_single_precision);
  RUN(a_plan_in_double_refuses_floats);
}
