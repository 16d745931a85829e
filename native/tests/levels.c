/* More than two levels, H psi and changes to a plan. */
#include "check.h"

static hpcsplit_complex psi[3 * n], product[3 * n];

/* With the same trap on every level, the couplings turn a spin 1: the populations are cos^4, sin^2/2 and sin^4. */
static void three_levels_turn_as_a_spin(void) {
  hpcsplit_problem *problem = line();
  hpcsplit_measurement m;
  double populations[3];
  OK(hpcsplit_set_adjustable_parameter(problem, "rabi", 1));
  for (int level = 0; level < 3; level++) OK(hpcsplit_set_formula(problem, hpcsplit_entry_real(level, level), "x^2/2"));
  OK(hpcsplit_set_formula(problem, HPCSPLIT_COUPLING_REAL, "9"));
  OK(hpcsplit_set_formula(problem, hpcsplit_entry_real(0, 1), "rabi/sqrt(2)"));
  OK(hpcsplit_set_formula(problem, hpcsplit_entry_imag(1, 2), "rabi/sqrt(2)"));
  OK(hpcsplit_sample(problem, "exp(-x^2/2)", psi, n));
  OK(hpcsplit_normalize(problem, psi, 3 * n));
  hpcsplit_propagator *propagator = plan(problem, 0.01);

  OK(hpcsplit_apply_hamiltonian(propagator, psi, product, 3 * n));
  NEAR(product[n / 2], psi[n / 2] / 2, 1e-12);
  NEAR(product[n + n / 2], psi[n / 2] / sqrt(2), 1e-12);

  OK(hpcsplit_advance(propagator, psi, 3 * n, 50));
  OK(hpcsplit_change_parameter(propagator, "rabi", 3));
  OK(hpcsplit_change_step(propagator, 0.02));
  OK(hpcsplit_advance(propagator, psi, 3 * n, 10));
  OK(hpcsplit_measure_levels(propagator, psi, 3 * n, &m, NULL, 0, populations, 3));
  double angle = 0.5 + 3 * 0.2;
  NEAR(populations[0], pow(cos(angle / 2), 4), 1e-12);
  NEAR(populations[1], pow(sin(angle), 2) / 2, 1e-12);
  NEAR(populations[2], pow(sin(angle / 2), 4), 1e-12);

  REFUSED(hpcsplit_measure_levels(propagator, psi, 3 * n, &m, NULL, 0, populations, 2), BAD_ARGUMENT, "3 levels");
  REFUSED(hpcsplit_change_parameter(propagator, "rab", 1), BAD_ARGUMENT, "'rab'");
  REFUSED(hpcsplit_change_parameter(propagator, NULL, 1), BAD_ARGUMENT, "null");
  OK(hpcsplit_propagator_destroy(propagator));
}

static void entries_outside_the_upper_triangle_are_refused(void) {
  hpcsplit_problem *problem = line();
  REFUSED(hpcsplit_set_formula(problem, hpcsplit_entry_real(0, 17), "1"), BAD_ARGUMENT, "0 to 15");
  REFUSED(hpcsplit_set_formula(problem, hpcsplit_entry_imag(-1, 2), "1"), BAD_ARGUMENT, "0 to 15");
  REFUSED(hpcsplit_set_formula(problem, hpcsplit_entry_real(2, 1), "1"), BAD_ARGUMENT, "conjugate");
  REFUSED(hpcsplit_set_formula(problem, hpcsplit_entry_imag(1, 1), "1"), BAD_ARGUMENT, "diagonal");
  OK(hpcsplit_problem_destroy(problem));
}

void level_tests(void) {
  RUN(three_levels_turn_as_a_spin);
  RUN(entries_outside_the_upper_triangle_are_refused);
}
