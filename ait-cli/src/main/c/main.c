/*
 * The `ait` executable: a client of the daemon with no product logic. See
 * docs/internals/launcher.md.
 */
#include "base.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "command.h"
#include "hook.h"
#include "os.h"
#include "signals.h"

/* The daemon sets AIT_NEW_SESSION, because Java cannot give a child its own process group. */
static void leave_session_if_asked(void) {
  if (!getenv("AIT_NEW_SESSION")) return;
  unsetenv("AIT_NEW_SESSION");
  setsid();
}

int main(int argc, char **argv) {
  if (argc < 1) return 2;
  occupy_standard_descriptors();
  leave_session_if_asked();
  signals_init();
  bool is_hook = argc >= 3 && strcmp(argv[1], "hook") == 0 && argv[2][0] != '-';
  return is_hook ? hook_main(argv[2]) : command_main(argv + 1);
}
