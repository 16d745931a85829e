/* The split-step loop on FFTW for terms that are not pointwise, written as carefully as fftw_loop.c: measured plans,
   tables built once, real transforms for the density, and vectorised sines and cosines.
   usage: fftw_terms walls|dispersion|rotation|nonlocal SECONDS N0 [N1 [N2]]   prints nanoseconds per stage. */
#include <complex.h>
#include <fftw3.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

enum term { WALLS, DISPERSION, ROTATION, NONLOCAL, TERMS };
static const char *const names[TERMS] = {"walls", "dispersion", "rotation", "nonlocal"};
static const double h = 0.01, omega = 0.5, length = 16;

static enum term term;
static int rank, shape[3];
static long n = 1, half;
static fftw_complex *u, *kinetic, *potential, *shear, *density_modes;
static double *energy, *density, *kernel;
static fftw_plan forward, backward, forward_y, backward_y, to_modes, from_modes;

static double now(void) {
  struct timespec t;
  clock_gettime(CLOCK_MONOTONIC, &t);
  return t.tv_sec + 1e-9 * t.tv_nsec;
}

/* The transform along the axes whose bits are set, from one array to another or the same. */
static fftw_plan plan(int axes, int sign, fftw_complex *from, fftw_complex *to) {
  fftw_iodim along[3], across[3];
  int transformed = 0, repeated = 0, stride = n * (term == WALLS ? 2 : 1);
  for (int d = 0; d < rank; d++) {
    stride /= shape[d];
    *(axes >> d & 1 ? &along[transformed++] : &across[repeated++]) = (fftw_iodim){shape[d], stride, stride};
  }
  unsigned flags = FFTW_MEASURE | FFTW_DESTROY_INPUT;
  if (term != WALLS) return fftw_plan_guru_dft(transformed, along, repeated, across, from, to, sign, flags);
  fftw_r2r_kind kind = sign == FFTW_FORWARD ? FFTW_RODFT10 : FFTW_RODFT01, kinds[] = {kind, kind, kind};
  return fftw_plan_guru_r2r(rank, along, 1, &(fftw_iodim){2, 1, 1}, (double *)from, (double *)to, kinds, flags);
}

static void fill(void) {
  for (long i = 0; i < n; i++) {
    double x[3] = {0}, k[3] = {0}, r2 = 0, k2 = 0;
    long rest = i;
    for (int d = rank - 1; d >= 0; rest /= shape[d--]) {
      int j = rest % shape[d];
      x[d] = length * ((j + (term == WALLS ? 0.5 : 0)) / shape[d] - 0.5);
      k[d] = M_PI / length * (term == WALLS ? j + 1 : 2 * (2 * j < shape[d] ? j : j - shape[d]));
      r2 += x[d] * x[d];
      k2 += k[d] * k[d];
    }
    u[i] = exp(-r2 / 2);
    energy[i] = r2 * r2 / 20 - r2 / 2;
    potential[i] = cexp(-I * h * energy[i]);
    kinetic[i] = cexp(-I * h * (term == DISPERSION ? sqrt(1 + k2) : k2 / 2)) / (term == WALLS ? n << rank : n);
    int last = shape[rank - 1];
    if (i % last <= last / 2) kernel[i / last * (last / 2 + 1) + i % last] = 1 / (1 + k2) / n;
    if (term != ROTATION) continue;

    /* Three shears, with the kinetic energy merged into them. */
    double c = cos(omega * h / 2), s = sin(omega * h / 2), b = h / (2 * c * c), a = h * (c * c - s * s);
    shear[i] = cexp(-I * (b * k[1] * k[1] / 2 - s / c * x[0] * k[1])) / shape[1];
    kinetic[i] = cexp(-I * (a * k[0] * k[0] / 2 + 2 * s * c * x[1] * k[0] + h * k[2] * k[2] / 2)) * shape[1] / n;
  }
}

static void multiply(fftw_complex *restrict values, const fftw_complex *restrict by) {
  for (long i = 0; i < n; i++) values[i] *= by[i];
}

static void convolve(fftw_plan there, fftw_complex *spectrum, const fftw_complex *by, fftw_plan back) {
  fftw_execute(there);
  multiply(spectrum, by);
  fftw_execute(back);
}

static void kick_with_mean_field(void) {
  enum { BLOCK = 256 };
  for (long i = 0; i < n; i++) density[i] = creal(u[i]) * creal(u[i]) + cimag(u[i]) * cimag(u[i]);
  fftw_execute(to_modes);
  for (long i = 0; i < half; i++) density_modes[i] *= kernel[i];
  fftw_execute(from_modes);
  for (long first = 0; first < n; first += BLOCK) {
    /* Apart, since the compiler would join a sine and a cosine into one scalar call. */
    double cosines[BLOCK], sines[BLOCK];
    int count = n - first < BLOCK ? n - first : BLOCK;
    for (int j = 0; j < count; j++) cosines[j] = cos(-h * (energy[first + j] + density[first + j]));
    for (int j = 0; j < count; j++) sines[j] = sin(-h * (energy[first + j] + density[first + j]));
    for (int j = 0; j < count; j++) u[first + j] *= cosines[j] + I * sines[j];
  }
}

static void stage(fftw_complex *spectrum) {
  if (term == ROTATION) convolve(forward_y, spectrum, shear, backward_y);
  convolve(forward, spectrum, kinetic, backward);
  if (term == ROTATION) convolve(forward_y, spectrum, shear, backward_y);
  if (term == NONLOCAL)
    kick_with_mean_field();
  else
    multiply(u, potential);
}

static double best_seconds(fftw_complex *spectrum, double seconds) {
  int axes = term == ROTATION ? 0x5 : 0x7;
  forward = plan(axes, FFTW_FORWARD, u, spectrum);
  backward = plan(axes, FFTW_BACKWARD, spectrum, u);
  if (term == ROTATION) {
    forward_y = plan(0x2, FFTW_FORWARD, u, spectrum);
    backward_y = plan(0x2, FFTW_BACKWARD, spectrum, u);
  }
  fill();
  long batch = 1 + 1000000 / n;
  double best = 1e300;
  for (double end = now() + seconds; now() < end;) {
    double start = now();
    for (long s = 0; s < batch; s++) stage(spectrum);
    best = fmin(best, (now() - start) / batch);
  }
  return best;
}

int main(int argc, char **argv) {
  while (argc > 1 && term < TERMS && strcmp(argv[1], names[term])) term++;
  if (argc < (term == ROTATION ? 5 : 4) || argc > 6 || term == TERMS)
    return fputs("usage: fftw_terms walls|dispersion|rotation|nonlocal SECONDS N0 [N1 [N2]]\n", stderr), 2;
  rank = argc - 3;
  for (int d = 0; d < rank; d++) n *= shape[d] = atoi(argv[3 + d]);
  half = n / shape[rank - 1] * (shape[rank - 1] / 2 + 1);
  u = fftw_alloc_complex(n);
  kinetic = fftw_alloc_complex(n);
  potential = fftw_alloc_complex(n);
  shear = fftw_alloc_complex(n);
  density_modes = fftw_alloc_complex(half);
  energy = fftw_alloc_real(n);
  density = fftw_alloc_real(n);
  kernel = fftw_alloc_real(half);
  fftw_set_timelimit(20);
  if (term == NONLOCAL) {
    to_modes = fftw_plan_dft_r2c(rank, shape, density, density_modes, FFTW_MEASURE | FFTW_DESTROY_INPUT);
    from_modes = fftw_plan_dft_c2r(rank, shape, density_modes, density, FFTW_MEASURE);
  }

  /* In place or not: either can win, so report the better. */
  double seconds = atof(argv[2]) / 2, in_place = best_seconds(u, seconds);
  printf("%.1f\n", 1e9 * fmin(in_place, best_seconds(fftw_alloc_complex(n), seconds)));
  return 0;
}
