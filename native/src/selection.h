#ifndef HPCSPLIT_SELECTION_H
#define HPCSPLIT_SELECTION_H

#include <stdbool.h>
#include <stddef.h>

/* Starts the build for a level. Returns null, or why it could not. */
typedef const char *(*starter)(const char *level_name, void *context);

/* Starts the widest build that this processor runs, or the one that HPCSPLIT_LEVEL names. Each build that is passed over
 * adds a line to the misses. */
bool start_widest(starter start, void *context, char *misses, size_t room);

#endif
