/* HpcSplit: the time-dependent Schroedinger equation by operator splitting. MIT licence.
 *
 *   i d(psi)/dt = (-sum d^2/(2 mass) + potential - i absorber + interaction |psi|^2) psi,   hbar = 1
 *
 * There are two ways in. Describe a problem term by term, plan a propagator from it, then advance and measure your own
 * array. Or give it by the keys of a problem file, which reach every term, and call a verb of the command on it: see
 * "Problems by their keys" at the end.
 *
 * Errors   Every call that can fail returns a status, and hpcsplit_last_error says why. A refused setting leaves
 *          the problem as it was. Null and destroyed handles are errors, not crashes.
 * States   psi at the grid points in C order (the last axis varies fastest), at any alignment. Several levels come
 *          one after the other. Lengths count complex numbers. Nothing is normalised for you.
 * Memory   Strings and arrays are copied. No pointer is kept after a call, but for the context of a drive.
 * Threads  Any thread may call any function. A propagator serves one call at a time, and answers a second with
 *          HPCSPLIT_BUSY. The library cannot be unloaded, or used in a child forked after its first use.
 */
#ifndef HPCSPLIT_H
#define HPCSPLIT_H

#include <stdint.h>

#if defined(__cplusplus)
#include <complex>
typedef std::complex<double> hpcsplit_complex;
typedef std::complex<float> hpcsplit_complex_single;
#elif defined(_MSC_VER) || defined(__STDC_NO_COMPLEX__)
typedef struct { double re, im; } hpcsplit_complex;
typedef struct { float re, im; } hpcsplit_complex_single;
#else
typedef double _Complex hpcsplit_complex;
typedef float _Complex hpcsplit_complex_single;
#endif

#ifndef HPCSPLIT_API
#define HPCSPLIT_API
#endif

#ifdef __cplusplus
extern "C" {
#endif

typedef struct hpcsplit_problem hpcsplit_problem;
typedef struct hpcsplit_propagator hpcsplit_propagator;
typedef struct hpcsplit_description hpcsplit_description;
typedef struct hpcsplit_result hpcsplit_result;

typedef enum {
  HPCSPLIT_OK = 0,
  HPCSPLIT_BAD_ARGUMENT = 1,
  HPCSPLIT_BAD_HANDLE = 2,    /* null, destroyed, or of another kind */
  HPCSPLIT_BUSY = 3,          /* the propagator is in another call */
  HPCSPLIT_NOT_FINITE = 4,    /* the state holds NaN or infinity: it came so, or the run blew up */
  HPCSPLIT_OUT_OF_MEMORY = 5,
  HPCSPLIT_NO_FFTW = 6,       /* FFTW was asked for and could not be loaded */
  HPCSPLIT_NO_ENGINE = 7,     /* no build of the engine runs in this process */
  HPCSPLIT_FAILED = 8,        /* anything else */
  HPCSPLIT_CANCELLED = 9,     /* the progress callback has stopped the call */
  HPCSPLIT_DIVERGED = 10,     /* a run has diverged, or a search has not converged */
  HPCSPLIT_FILE_ERROR = 11    /* results could not be written or read */
} hpcsplit_status;

/* The real functions in the Hamiltonian, all 0 until set. Setting any of the three after HPCSPLIT_POTENTIAL makes
 * two levels, with the potential [[V11, V12], [conj V12, V22]]. For more, see hpcsplit_entry_real. */
typedef enum {
  HPCSPLIT_POTENTIAL = 0, /* V, or V11 */
  HPCSPLIT_POTENTIAL_22 = 1,
  HPCSPLIT_COUPLING_REAL = 2,
  HPCSPLIT_COUPLING_IMAG = 3,
  HPCSPLIT_ABSORBER = 4,  /* at least 0 */
  /* dV/dx along each axis, for force-gradient schemes. Set one for every axis, unless V is a formula. */
  HPCSPLIT_GRADIENT_1 = 16,
  HPCSPLIT_GRADIENT_2 = 17,
  HPCSPLIT_GRADIENT_3 = 18,
  HPCSPLIT_GRADIENT_4 = 19,
  HPCSPLIT_GRADIENT_5 = 20,
  HPCSPLIT_GRADIENT_6 = 21,
  HPCSPLIT_NO_ENTRY = 255,   /* a row or column out of range; every call refuses it */
  HPCSPLIT_ENTRY_REAL = 256, /* + 16 row + column */
  HPCSPLIT_ENTRY_IMAG = 512  /* + 16 row + column */
} hpcsplit_term;

/* The terms of a Hermitian matrix potential, with 0 <= row <= column < 16; the lower triangle follows. The highest
 * column that is set, even to "0", is the last level. Entry (0, 0) is HPCSPLIT_POTENTIAL, and so on. */
static inline hpcsplit_term hpcsplit_entry_real(int32_t row, int32_t column) {
  return (row | column) & ~15 ? HPCSPLIT_NO_ENTRY : (hpcsplit_term)(HPCSPLIT_ENTRY_REAL + 16 * row + column);
}

static inline hpcsplit_term hpcsplit_entry_imag(int32_t row, int32_t column) {
  return (row | column) & ~15 ? HPCSPLIT_NO_ENTRY : (hpcsplit_term)(HPCSPLIT_ENTRY_IMAG + 16 * row + column);
}

typedef enum { HPCSPLIT_AUTO = 0, HPCSPLIT_FUSED = 1, HPCSPLIT_FFTW = 2 } hpcsplit_backend;

typedef enum { HPCSPLIT_DOUBLE = 0, HPCSPLIT_SINGLE = 1 } hpcsplit_precision;

typedef enum { HPCSPLIT_POTENTIAL_FIRST = 0, HPCSPLIT_KINETIC_FIRST = 1 } hpcsplit_first;

/* f(t). It may be called from any thread, and must not throw or longjmp. Returning NaN fails the call in progress. */
typedef double (*hpcsplit_drive)(double t, void *context);

/* Energies are not divided by the norm, and leave out the absorber. */
typedef struct {
  double norm;          /* sqrt(sum |psi|^2 dV) */
  double energy;        /* kinetic + potential */
  double kinetic;
  double potential;     /* with the interaction */
  double interaction;   /* (g/2) sum |psi|^4 dV */
  double population[2]; /* sum |psi|^2 dV of the first two levels; hpcsplit_measure_levels gives all */
} hpcsplit_measurement;

/* The strings last as long as the propagator. */
typedef struct {
  int64_t state_length; /* levels times points */
  int64_t step_index;
  int64_t fft_pairs;    /* run so far */
  double time;          /* start time + step_index * step */
  int32_t stages;       /* FFT pairs in each step */
  int32_t threads;
  int32_t backend;      /* HPCSPLIT_FUSED or HPCSPLIT_FFTW */
  int32_t observables;
  const char *instruction_set;
  const char *plan;     /* the planner's choices, in one line */
  const char *warnings; /* one on each line, such as a loss of order; usually empty */
} hpcsplit_info;

/* "major.minor.patch". */
HPCSPLIT_API const char *hpcsplit_version(void);

/* Why this thread's last failing call failed, in UTF-8. Never null; valid until the thread's next failure. */
HPCSPLIT_API const char *hpcsplit_last_error(void);

/* ---- Describing a problem ---- */

/* A free particle of mass 1 on a periodic grid of 1 to 6 axes, with x_j = min + j (max - min) / points. */
HPCSPLIT_API hpcsplit_status hpcsplit_problem_create(hpcsplit_problem **problem, int32_t rank, const int32_t *points,
                                                     const double *min, const double *max);

/* Its propagators live on. */
HPCSPLIT_API hpcsplit_status hpcsplit_problem_destroy(hpcsplit_problem *problem);

/* A constant for formulas. Set it before they use it; a later value holds for later propagators. */
HPCSPLIT_API hpcsplit_status hpcsplit_set_parameter(hpcsplit_problem *problem, const char *name, double value);

/* The same, for a parameter that hpcsplit_change_parameter can change after planning. */
HPCSPLIT_API hpcsplit_status hpcsplit_set_adjustable_parameter(hpcsplit_problem *problem, const char *name,
                                                               double value);

/* Replaces a term with a formula in x, y, z (or x1 to x6) and t, such as "x^2/2 - x*sin(2*t)". */
HPCSPLIT_API hpcsplit_status hpcsplit_set_formula(hpcsplit_problem *problem, hpcsplit_term term, const char *formula);

/* Replaces a term with its value at each grid point. */
HPCSPLIT_API hpcsplit_status hpcsplit_set_array(hpcsplit_problem *problem, hpcsplit_term term, const double *values,
                                                int64_t count);

/* Adds f(t) times the values at the grid points to a term. The context must outlive every propagator that uses it. */
HPCSPLIT_API hpcsplit_status hpcsplit_add_drive(hpcsplit_problem *problem, hpcsplit_term term, const double *values,
                                                int64_t count, hpcsplit_drive f, void *context);

/* One mass for all axes, or one for each. */
HPCSPLIT_API hpcsplit_status hpcsplit_set_masses(hpcsplit_problem *problem, const double *masses, int32_t count);

/* Clamps the potential to +-cutoff. */
HPCSPLIT_API hpcsplit_status hpcsplit_set_cutoff(hpcsplit_problem *problem, double cutoff);

/* g of the Gross-Pitaevskii term g |psi|^2. */
HPCSPLIT_API hpcsplit_status hpcsplit_set_interaction(hpcsplit_problem *problem, double g);

/* Has hpcsplit_measure give <psi|f|psi>, for a formula in positions, or in the momenta px, py, pz. */
HPCSPLIT_API hpcsplit_status hpcsplit_add_observable(hpcsplit_problem *problem, const char *formula);

/* ---- Choosing the method ---- */

/* By name, such as "strang" or "sc4r"; "rkn4" by default. */
HPCSPLIT_API hpcsplit_status hpcsplit_set_scheme(hpcsplit_problem *problem, const char *name);

/* Your own scheme, in order of application: a for the kinetic flows and b for the potential ones, each summing to 1.
 * c is null, or a force-gradient coefficient for each b. */
HPCSPLIT_API hpcsplit_status hpcsplit_set_coefficients(hpcsplit_problem *problem, const hpcsplit_complex *a,
                                                       int32_t a_count, const hpcsplit_complex *b, int32_t b_count,
                                                       const hpcsplit_complex *c, hpcsplit_first first);

/* The time at step 0; 0 by default. */
HPCSPLIT_API hpcsplit_status hpcsplit_set_start_time(hpcsplit_problem *problem, double time);

/* The most threads to use; 1 by default. */
HPCSPLIT_API hpcsplit_status hpcsplit_set_threads(hpcsplit_problem *problem, int32_t threads);

HPCSPLIT_API hpcsplit_status hpcsplit_set_backend(hpcsplit_problem *problem, hpcsplit_backend backend);

/* HPCSPLIT_DOUBLE by default. A plan in single precision takes floats through the functions that end in _single, and
 * rounds the doubles that the others give it. It needs the fused back end. */
HPCSPLIT_API hpcsplit_status hpcsplit_set_precision(hpcsplit_problem *problem, hpcsplit_precision precision);

/* Bytes for tables of potential phases; 1 GiB by default. What does not fit is computed on the fly. */
HPCSPLIT_API hpcsplit_status hpcsplit_set_table_budget(hpcsplit_problem *problem, int64_t bytes);

/* How long FFTW may measure each plan (2 by default; 0 estimates), and a file that keeps its findings, or null. */
HPCSPLIT_API hpcsplit_status hpcsplit_set_fftw_planning(hpcsplit_problem *problem, double seconds,
                                                        const char *wisdom_file);

/* ---- States ---- */

/* Fills one level with a complex formula, such as "exp(-x^2/2 + 2*i*x)". */
HPCSPLIT_API hpcsplit_status hpcsplit_sample(const hpcsplit_problem *problem, const char *formula,
                                             hpcsplit_complex *psi, int64_t length);

/* Scales the state to sum |psi|^2 dV = 1. */
HPCSPLIT_API hpcsplit_status hpcsplit_normalize(const hpcsplit_problem *problem, hpcsplit_complex *psi,
                                                int64_t length);

/* ---- Propagating ---- */

/* Plans the problem as it is now. A negative step runs backwards. On failure *propagator is null. */
HPCSPLIT_API hpcsplit_status hpcsplit_propagator_create(hpcsplit_propagator **propagator,
                                                        const hpcsplit_problem *problem, double step);

HPCSPLIT_API hpcsplit_status hpcsplit_propagator_destroy(hpcsplit_propagator *propagator);

/* Takes the steps in place, without allocating. Many steps in one call are faster than one in each of many. */
HPCSPLIT_API hpcsplit_status hpcsplit_advance(hpcsplit_propagator *propagator, hpcsplit_complex *psi, int64_t length,
                                              int64_t steps);

/* Measures at the current time. observables has room for exactly those that were added, in their order; or it is
 * null, with a count of 0. */
HPCSPLIT_API hpcsplit_status hpcsplit_measure(hpcsplit_propagator *propagator, const hpcsplit_complex *psi,
                                              int64_t length, hpcsplit_measurement *measurement, double *observables,
                                              int32_t count);

/* hpcsplit_measure, which also writes sum |psi|^2 dV of each level. */
HPCSPLIT_API hpcsplit_status hpcsplit_measure_levels(hpcsplit_propagator *propagator, const hpcsplit_complex *psi,
                                                     int64_t length, hpcsplit_measurement *measurement,
                                                     double *observables, int32_t count, double *populations,
                                                     int32_t levels);

/* hpcsplit_advance and hpcsplit_measure_levels, for a plan in single precision. populations may be null, with 0 levels. */
HPCSPLIT_API hpcsplit_status hpcsplit_advance_single(hpcsplit_propagator *propagator, hpcsplit_complex_single *psi,
                                                     int64_t length, int64_t steps);

HPCSPLIT_API hpcsplit_status hpcsplit_measure_single(hpcsplit_propagator *propagator,
                                                     const hpcsplit_complex_single *psi, int64_t length,
                                                     hpcsplit_measurement *measurement, double *observables,
                                                     int32_t count, double *populations, int32_t levels);

/* Writes H psi at the current time, without the absorber. The arrays must not overlap. */
HPCSPLIT_API hpcsplit_status hpcsplit_apply_hamiltonian(hpcsplit_propagator *propagator, const hpcsplit_complex *psi,
                                                        hpcsplit_complex *result, int64_t length);

/* Goes on with another step, without planning. The current time becomes the start time, and the step index 0. */
HPCSPLIT_API hpcsplit_status hpcsplit_change_step(hpcsplit_propagator *propagator, double step);

/* Changes an adjustable parameter in this propagator's terms and observables. On failure the old value stays. */
HPCSPLIT_API hpcsplit_status hpcsplit_change_parameter(hpcsplit_propagator *propagator, const char *name, double value);

/* Moves the clock, to resume a run or to start another with the same plan. */
HPCSPLIT_API hpcsplit_status hpcsplit_set_step_index(hpcsplit_propagator *propagator, int64_t step_index);

HPCSPLIT_API hpcsplit_status hpcsplit_get_info(hpcsplit_propagator *propagator, hpcsplit_info *info);

/* ---- Problems by their keys ----
 *
 * A description holds the keys of a problem file. They are checked together when it is used, and an error names its key.
 * Keys are dotted, and a number is a place in a list, from 1: "time.end", "sequence.2.duration", "system.potential.1.2". */

typedef enum { HPCSPLIT_REAL = 0, HPCSPLIT_COMPLEX = 1 } hpcsplit_element; /* double, or hpcsplit_complex */

/* One of a result's arrays, in C order. The pointers last as long as the result. */
typedef struct {
  const char *name;
  void *values;
  const int64_t *shape;
  int64_t length;  /* the product of the shape */
  int32_t rank;
  int32_t element; /* HPCSPLIT_REAL or HPCSPLIT_COMPLEX */
} hpcsplit_array;

/* Called on the caller's thread about 20 times a second, so not at all in a short call, with what is being done and the
 * share of it that is done. Any value but 0 cancels the call, which returns once the work has stopped. */
typedef int32_t (*hpcsplit_progress)(const char *task, double share, void *context);

/* From the text of a problem file, or empty if that is null. Data files are sought from the current folder. */
HPCSPLIT_API hpcsplit_status hpcsplit_description_create(hpcsplit_description **description, const char *text);

HPCSPLIT_API hpcsplit_status hpcsplit_description_load(hpcsplit_description **description, const char *path);

/* Its results and propagators live on. */
HPCSPLIT_API hpcsplit_status hpcsplit_description_destroy(hpcsplit_description *description);

/* Sets a key or a whole section, as the command's --set does: to a TOML value such as "1e-3", "[64, 64]" or
 * "{ end = 1, steps = 100 }", or to a formula or a name, which need no quotes. A null value removes the key. */
HPCSPLIT_API hpcsplit_status hpcsplit_description_set(hpcsplit_description *description, const char *key,
                                                      const char *value);

/* Sets a key to an array in C order. Where the key takes a function, the array stands for a .npy file: it has the grid's
 * shape, after any axes of levels. Anywhere else it is a list of numbers, or with rank 0 one number. */
HPCSPLIT_API hpcsplit_status hpcsplit_description_set_array(hpcsplit_description *description, const char *key,
                                                            const void *values, hpcsplit_element element, int32_t rank,
                                                            const int64_t *shape);

/* Does what the command of that name does, in memory. options is null or a TOML table, such as "{ states = 3 }".
 *
 *   verb       options                                arrays
 *   run        folder resume force                    series/COLUMN final snapshots snapshot_times spectrum/COLUMN
 *                                                     and for a sweep: swept/KEY sweep/COLUMN ensemble/COLUMN
 *   read       folder                                 those of run, from a run folder
 *   ground     states residual max_steps scheme       energies residuals states
 *              folder force
 *   check      accuracy
 *   stability  scan range count
 *   study      schemes steps fft_pairs
 *   schemes    name
 *   initial                                           initial, the state that a run starts from, if there is one.
 *                                                     A grid alone is enough for this verb.
 *
 * read and schemes take a null description. The others also take threads (all cores by default), backend, table_budget,
 * wisdom and planning_limit. Every result of a problem has the grid's points as axis/x, axis/y, axis/z, or axis/x1 and so on.
 *
 * progress may be null. *result is null after a failure, but HPCSPLIT_DIVERGED and HPCSPLIT_CANCELLED may come with the
 * results so far, so destroy it whenever it is not null. */
HPCSPLIT_API hpcsplit_status hpcsplit_call(hpcsplit_result **result, const char *verb,
                                           const hpcsplit_description *description, const char *options,
                                           hpcsplit_progress progress, void *context);

HPCSPLIT_API hpcsplit_status hpcsplit_result_destroy(hpcsplit_result *result);

/* What the command prints with --json, always with the lists "warnings", "causes" and "notes". A result of a problem also
 * has "layout": its "axes", "levels", "units", "hbar", "observables", "swept" keys, and the "notices" of its reading. The
 * text lasts as long as the result. */
HPCSPLIT_API hpcsplit_status hpcsplit_result_json(const hpcsplit_result *result, const char **json);

/* A number of the JSON by its dotted key, such as "energy" or "observables.mean_x". Null gives NaN; true and false, 1 and 0. */
HPCSPLIT_API hpcsplit_status hpcsplit_result_number(const hpcsplit_result *result, const char *key, double *value);

/* The same for a text, such as "status" or "warnings.1". It lasts as long as the result, and is empty for null. */
HPCSPLIT_API hpcsplit_status hpcsplit_result_text(const hpcsplit_result *result, const char *key, const char **text);

/* An array by its name, such as "series/energy". */
HPCSPLIT_API hpcsplit_status hpcsplit_result_array(const hpcsplit_result *result, const char *name,
                                                   hpcsplit_array *array);

/* All the arrays, in order. The list lasts as long as the result. */
HPCSPLIT_API hpcsplit_status hpcsplit_result_arrays(const hpcsplit_result *result, const hpcsplit_array **arrays,
                                                    int32_t *count);

/* Plans a description's equation, scheme and observables for a loop of your own. Beside those of the engine (with one
 * thread by default), the options are step, by default the problem's own, and adjustable, a list of the parameters that
 * hpcsplit_change_parameter can change. */
HPCSPLIT_API hpcsplit_status hpcsplit_description_plan(hpcsplit_propagator **propagator,
                                                       const hpcsplit_description *description, const char *options);

#ifdef __cplusplus
}
#endif

#endif
