/* bin/hpcsplit: becomes the widest build of the command that this processor runs. The builds are in ../lib/hpcsplit. */
#define _GNU_SOURCE
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "selection.h"

/* The command's own exit code for a fault of the environment. */
enum { environment_failed = 1 };

#ifdef _WIN32
#include <wchar.h>
#include <windows.h>

static BOOL WINAPI leave_to_child(DWORD event) { return event == CTRL_C_EVENT || event == CTRL_BREAK_EVENT; }

/* Windows cannot replace a process, so this one waits, and its job ends the child if it is killed. */
static const char *become(const char *level_name, void *arguments) {
  static wchar_t path[32768];
  const size_t room = sizeof path / sizeof *path;
  (void)arguments;
  GetModuleFileNameW(NULL, path, (DWORD)room);
  wchar_t *file = wcsrchr(path, L'\\');
  swprintf(file, room - (size_t)(file - path), L"\\..\\lib\\hpcsplit\\hpcsplit-%hs.exe", level_name);

  STARTUPINFOW startup;
  PROCESS_INFORMATION child;
  GetStartupInfoW(&startup);
  if (!CreateProcessW(path, GetCommandLineW(), NULL, NULL, TRUE, 0, NULL, NULL, &startup, &child))
    return "it is missing from ..\\lib\\hpcsplit, or does not start";
  HANDLE job = CreateJobObjectW(NULL, NULL);
  JOBOBJECT_EXTENDED_LIMIT_INFORMATION limits = {.BasicLimitInformation.LimitFlags = JOB_OBJECT_LIMIT_KILL_ON_JOB_CLOSE};
  SetInformationJobObject(job, JobObjectExtendedLimitInformation, &limits, sizeof limits);
  AssignProcessToJobObject(job, child.hProcess);
  SetConsoleCtrlHandler(leave_to_child, TRUE);

  DWORD code = environment_failed;
  WaitForSingleObject(child.hProcess, INFINITE);
  GetExitCodeProcess(child.hProcess, &code);
  exit((int)code);
}
#else
#include <limits.h>
#include <unistd.h>
#ifdef __APPLE__
#include <mach-o/dyld.h>
#endif

/* Returns only if it fails, with the reason. The process keeps its id, so signals and mpirun reach the command itself. */
static const char *become(const char *level_name, void *arguments) {
  static char reason[3 * PATH_MAX];
  char self[PATH_MAX] = "/proc/self/exe", folder[PATH_MAX], path[2 * PATH_MAX];
#ifdef __APPLE__
  uint32_t room = sizeof self;
  _NSGetExecutablePath(self, &room);
#endif
  if (!realpath(self, folder)) return "this program cannot find its own folder";
  *strrchr(folder, '/') = '\0';
  snprintf(path, sizeof path, "%s/../lib/hpcsplit/hpcsplit-%s", folder, level_name);
  execv(path, arguments);
  snprintf(reason, sizeof reason, "%s: %s", path, strerror(errno));
  return reason;
}
#endif

int main(int count, char **arguments) {
  (void)count;
  char misses[4096] = "No build of hpcsplit can run here.";
  start_widest(become, arguments, misses, sizeof misses);
  fprintf(stderr, "error: %s\n", misses);
  return environment_failed;
}
