/* Forwards each call to the widest build of the engine that this processor runs. The check has to be made here,
 * since a Native AOT library aborts the process when it starts on a processor that lacks its instructions. */
#ifdef _WIN32
#define HPCSPLIT_API __declspec(dllexport)
#else
#define HPCSPLIT_API __attribute__((visibility("default")))
#endif
#include "hpcsplit.h"

#include <stdio.h>

#include "platform.h"
#include "selection.h"

static struct {
  const char *(*last_error)(void);
#define F(name, parameters, arguments) hpcsplit_status(*name) parameters;
#include "functions.def"
#undef F
} engine;

static char misses[4096] = "No build of the HpcSplit engine can run here.";

/* Why no call can be served; null while they can. */
static const char *obstacle = misses;

static void refuse_after_fork(void) {
  obstacle = "HpcSplit cannot run in a child forked after its first use, since its threads are gone. Fork before the "
             "first call, or start a new process (in Python, multiprocessing.set_start_method('spawn')).";
}

static bool bind_functions(void *library) {
  bool whole = (engine.last_error = (const char *(*)(void))find_function(library, "hpcsplit_engine_last_error")) != NULL;
#define F(name, parameters, arguments) \
  whole = whole && (engine.name = (hpcsplit_status(*) parameters)find_function(library, "hpcsplit_engine_" #name));
#include "functions.def"
#undef F
  return whole;
}

static const char *open_engine(const char *level_name, void *unused) {
  (void)unused;
  char name[64];
  const char *reason = "it belongs to another version of HpcSplit";
  snprintf(name, sizeof name, "hpcsplit-%s", level_name);
  void *library = open_sibling(name, &reason);
  return library && bind_functions(library) ? NULL : reason;
}

static void load(void) {
  if (!start_widest(open_engine, NULL, misses, sizeof misses)) return;
  start_runtime(engine.last_error);
  obstacle = NULL;
  after_fork(refuse_after_fork);
}

static bool ready(void) {
  run_once(load);
  return !obstacle;
}

const char *hpcsplit_version(void) { return HPCSPLIT_VERSION; }

const char *hpcsplit_last_error(void) { return ready() ? engine.last_error() : obstacle; }

#define F(name, parameters, arguments) \
  hpcsplit_status hpcsplit_##name parameters { return ready() ? engine.name arguments : HPCSPLIT_NO_ENGINE; }
#include "functions.def"
