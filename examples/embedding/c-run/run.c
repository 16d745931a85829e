/* Runs a problem file in memory, and prints its series as CSV.  Usage: run FILE [STATE]
 * STATE is a file for the final state, as raw complex doubles. */
#include <hpcsplit.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const char series[] = "series/";

static void check(hpcsplit_status status) {
  if (status == HPCSPLIT_OK) return;
  fprintf(stderr, "%s\n", hpcsplit_last_error());
  exit(1);
}

static int32_t show(const char *task, double share, void *context) {
  fprintf(context, "%s: %3.0f%%\r", task, 100 * share);
  return 0;
}

/* Row -1 is the header. */
static void print_row(const hpcsplit_array *arrays, int32_t count, int64_t row) {
  const char *separator = "";
  for (const hpcsplit_array *array = arrays; array < arrays + count; array++) {
    if (strncmp(array->name, series, strlen(series)) != 0) continue;
    if (row < 0) printf("%s%s", separator, array->name + strlen(series));
    else printf("%s%.17g", separator, ((const double *)array->values)[row]);
    separator = ",";
  }
  printf("\n");
}

static int save(const hpcsplit_array *state, const char *path) {
  FILE *file = fopen(path, "wb");
  size_t length = (size_t)state->length;
  if (file && fwrite(state->values, sizeof(hpcsplit_complex), length, file) == length && fclose(file) == 0) return 0;
  perror(path);
  return 1;
}

int main(int argc, char **argv) {
  if (argc < 2) {
    fprintf(stderr, "Usage: run FILE [STATE]\n");
    return 2;
  }
  hpcsplit_description *problem;
  hpcsplit_result *result;
  check(hpcsplit_description_load(&problem, argv[1]));
  check(hpcsplit_call(&result, "run", problem, NULL, show, stderr));

  const char *warning;
  for (int k = 1;; k++) {
    char key[32];
    snprintf(key, sizeof key, "warnings.%d", k);
    if (hpcsplit_result_text(result, key, &warning) != HPCSPLIT_OK) break;
    fprintf(stderr, "warning: %s\n", warning);
  }

  const hpcsplit_array *arrays;
  int32_t count;
  hpcsplit_array times, final;
  check(hpcsplit_result_arrays(result, &arrays, &count));
  check(hpcsplit_result_array(result, "series/t", &times));
  check(hpcsplit_result_array(result, "final", &final));
  for (int64_t row = -1; row < times.length; row++) print_row(arrays, count, row);
  int code = argc > 2 ? save(&final, argv[2]) : 0;

  check(hpcsplit_result_destroy(result));
  check(hpcsplit_description_destroy(problem));
  return code;
}
