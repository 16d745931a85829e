/* What HpcSplit needs of MPI and FFTW-MPI, in plain C types. MPI's handles and constants differ between
   implementations, so this file is compiled against the one that will run it. An MPI error ends the job. */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <fftw3-mpi.h>
#include <mpi.h>
#include <stddef.h>

/* Raise it, and Shim.Version with it, whenever a function changes. */
int hpcsplit_mpi_version(void) { return 2; }

/* The file of the MPI that the library with this function was linked to, or NULL if the loader does not tell. */
static const char *mpi_behind(void *function) {
  Dl_info owner, mpi;
  void *library = dladdr(function, &owner) ? dlopen(owner.dli_fname, RTLD_LAZY | RTLD_NOLOAD) : NULL;
  void *start = library ? dlsym(library, "PMPI_Init") : NULL;
  return start && dladdr(start, &mpi) ? mpi.dli_fname : NULL;
}

/* The two must be one. Handles of one MPI mean nothing to another. */
void hpcsplit_mpi_libraries(const char **ours, const char **of_fftw) {
  *ours = mpi_behind((void *)mpi_behind);
  *of_fftw = mpi_behind((void *)fftw_mpi_init);
}

/* Gives this rank, the number of ranks, how many of them share this machine's memory, and whether MPI lets the
   process compute on other threads. */
void hpcsplit_mpi_start(int *rank, int *size, int *neighbours, int *allows_threads) {
  int provided;
  MPI_Comm machine;
  MPI_Init_thread(NULL, NULL, MPI_THREAD_FUNNELED, &provided);
  *allows_threads = provided >= MPI_THREAD_FUNNELED;
  fftw_mpi_init();
  MPI_Comm_rank(MPI_COMM_WORLD, rank);
  MPI_Comm_size(MPI_COMM_WORLD, size);
  MPI_Comm_split_type(MPI_COMM_WORLD, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &machine);
  MPI_Comm_size(machine, neighbours);
  MPI_Comm_free(&machine);
}

/* Launchers kill the job when one rank exits with an error, so none leaves before all are done. */
void hpcsplit_mpi_finish(void) {
  MPI_Barrier(MPI_COMM_WORLD);
  MPI_Finalize();
}

/* MPI_Allreduce does not promise every rank the same rounding, and ranks take decisions from these sums. */
void hpcsplit_mpi_sum(double *values, int count) {
  int rank;
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  MPI_Reduce(rank == 0 ? MPI_IN_PLACE : values, values, count, MPI_DOUBLE, MPI_SUM, 0, MPI_COMM_WORLD);
  MPI_Bcast(values, count, MPI_DOUBLE, 0, MPI_COMM_WORLD);
}

void hpcsplit_mpi_least(int *values, int count) {
  MPI_Allreduce(MPI_IN_PLACE, values, count, MPI_INT, MPI_MIN, MPI_COMM_WORLD);
}

void hpcsplit_mpi_broadcast(void *bytes, int count, int from) {
  MPI_Bcast(bytes, count, MPI_BYTE, from, MPI_COMM_WORLD);
}

/* A square matrix with one row for each rank, whose elements are blocks of `length` doubles. In this shape FFTW has
   nothing to rearrange locally, and in place it leaves a rank's own block alone. The blocks are not touched. */
fftw_plan hpcsplit_mpi_plan_transpose(double *blocks, int length) {
  int size;
  MPI_Comm_size(MPI_COMM_WORLD, &size);
  return fftw_mpi_plan_many_transpose(size, size, length, 1, 1, blocks, blocks, MPI_COMM_WORLD, FFTW_ESTIMATE);
}

void hpcsplit_mpi_transpose(fftw_plan plan, double *blocks) { fftw_mpi_execute_r2r(plan, blocks, blocks); }

void hpcsplit_mpi_destroy_plan(fftw_plan plan) { fftw_destroy_plan(plan); }
