#include "selection.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "processor.h"

bool start_widest(starter start, void *context, char *misses, size_t room) {
  level levels[most_levels];
  const char *chosen = getenv("HPCSPLIT_LEVEL");
  for (int i = 0, count = processor_levels(levels); i < count; i++) {
    const char *reason, *detail = "";
    if (chosen && *chosen && strcmp(chosen, levels[i].name) != 0) {
      reason = "HPCSPLIT_LEVEL is ";
      detail = chosen;
    } else if (!levels[i].runs) {
      reason = "this processor lacks ";
      detail = levels[i].needs;
    } else if (!(reason = start(levels[i].name, context))) {
      return true;
    }
    size_t used = strlen(misses);
    snprintf(misses + used, room - used, "\n  %s: %s%s", levels[i].name, reason, detail);
  }
  return false;
}
