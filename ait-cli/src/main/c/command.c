#include "command.h"

#include <errno.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "arguments.h"
#include "conversation.h"
#include "daemon.h"
#include "install.h"
#include "json_write.h"
#include "program.h"
#include "report.h"
#include "repository.h"
#include "server.h"
#include "signals.h"
#include "supervise.h"
#include "terminal.h"

/*
 * Enough tries to correct the directory, create the state directory, replace a daemon, and lose a
 * race or two.
 */
enum { MAX_TRIES = 8, FAILED = -1 };

enum { USAGE_STATUS = 2 };

/* A daemon that dies more often than this under one command is not started again. */
enum { MAX_FALLBACKS = 10 };

typedef struct {
  char *cwd;
  char *directory; /* where the search for the repository starts */
  char *state;     /* NULL outside a repository */
} Place;

static int perform(Place *place, char *const *argv, const Buffer *result);

static Buffer build_request(const char *cwd, char *const *argv, const Buffer *result) {
  Buffer json = {0};
  buffer_add_text(&json, "{\"type\":\"command\",\"argv\":");
  json_add_list(&json, argv);
  buffer_add_text(&json, ",\"cwd\":");
  json_add_text(&json, cwd);
  buffer_add_text(&json, ",\"env\":");
  json_add_environment(&json, environ);
  buffer_format(&json, ",\"terminal\":{\"stdin\":%s,\"stdout\":%s,\"stderr\":%s,\"columns\":%d",
                json_boolean(isatty(STDIN_FILENO)), json_boolean(isatty(STDOUT_FILENO)),
                json_boolean(isatty(STDERR_FILENO)), terminal_columns());
  const char *device = terminal_device();
  if (device) {
    buffer_add_text(&json, ",\"device\":");
    json_add_text(&json, device);
  }
  buffer_add_text(&json, "},\"client\":{\"build\":");
  json_add_text(&json, install()->build);
  buffer_add_text(&json, ",\"program\":");
  json_add_list(&json, (char *[]){install()->executable, NULL});
  buffer_add_text(&json, "}");
  if (result) buffer_format(&json, ",\"result\":%s", result->data);
  buffer_add_text(&json, "}\n");
  return json;
}

static void look_again(Place *place, const char *directory) {
  if (directory) {
    free(place->directory);
    place->directory = path_from(place->cwd, directory);
  }
  /* Keep the old state directory if none is found: a run may have removed its own directory. */
  char *state = repository_state(place->directory);
  if (!state && !directory) return;
  free(place->state);
  place->state = state;
}

static void report_with_log(const Place *place, const char *message) {
  char *hint = place->state ? formatted("see '%s/daemon.log'", place->state) : NULL;
  report(hint, "%s", message);
  free(hint);
}

static int run_and_finish(Place *place, const Json *reply) {
  /* Finishing a run may start another, whose outcome then becomes the launcher's. */
  static Outcome latest;
  Outcome outcome = latest = supervise(json_member(reply, "program"), json_text(reply, "lock"));
  Buffer result = outcome_to_json(&outcome);
  char **then = json_list(reply, "then");
  int status = perform(place, then, &result);
  if (status == FAILED) {
    report("its files are still in the worktree, and the next ait command saves them",
           "the end of this run was not recorded");
  }
  free(then);
  buffer_free(&result);
  if (latest.fatal_signal) signals_die_by(latest.fatal_signal);
  if (json_is_true(reply, "step")) return status == FAILED ? 1 : status;
  return latest.exit_code;
}

/* Sends the request, again after each `retry` reply. On ENDED_LOST the error is already printed. */
static Ending exchange(Place *place, char *const *argv, const Buffer *result, Json **last) {
  Buffer request = build_request(place->cwd, argv, result);
  Ending ending = ENDED_RETRY;
  for (int tries = 0, fallbacks = 0; ending == ENDED_RETRY && tries < MAX_TRIES; tries++) {
    Server server;
    Submission submission =
        server_submit(&server, place->state, &request, arguments_are_passive(argv));
    if (submission == SUBMIT_FAILED) ending = ENDED_LOST;
    if (submission == SUBMIT_AGAIN) pause_briefly();
    if (submission != SUBMIT_ACCEPTED) continue;

    /* Once accepted, a finish request completes without us, so the user may interrupt the wait. */
    if (result) signals_release_but_hangup();
    ending = converse(&server, result != NULL, last);
    int cause = errno;
    server_close(&server);
    if (ending == ENDED_RETRY) {
      if (result) signals_catch();
      look_again(place, json_text(*last, "directory"));
      json_free(*last);
      *last = NULL;
    } else if (ending == ENDED_LOST && *last && fallbacks++ < MAX_FALLBACKS) {
      char **instead = json_list(*last, "argv");
      buffer_free(&request);
      request = build_request(place->cwd, instead, NULL);
      free(instead);
      json_free(*last);
      *last = NULL;
      ending = ENDED_RETRY;
      tries = -1;
    } else if (ending == ENDED_LOST && server.one_off) {
      report("check what the command did before you repeat it", "Java ended during the command");
    } else if (ending == ENDED_LOST) {
      report_with_log(place, "lost the daemon during the command, which may have taken effect");
    } else if (ending == ENDED_UNWRITABLE) {
      if (cause == EPIPE) signals_die_by(SIGPIPE);
      report(NULL, "cannot write the output: %s", strerror(cause));
    }
  }
  if (ending == ENDED_RETRY) report_with_log(place, "no daemon would take the command");
  buffer_free(&request);
  return ending;
}

/*
 * Returns the exit status, or FAILED after printing an error. `result` is set only for the command
 * that finishes a run.
 */
static int perform(Place *place, char *const *argv, const Buffer *result) {
  Json *last = NULL;
  int status = FAILED;
  switch (exchange(place, argv, result, &last)) {
    case ENDED_EXIT:
      status = json_status(last, "status", 1);
      if (status == USAGE_STATUS && state_owner(place->state) == STATE_OURS) {
        daemon_explain_if_older(place->state);
      }
      break;
    case ENDED_RUN: status = run_and_finish(place, last); break;
    case ENDED_EXEC: program_become(json_member(last, "program"), (int[]){-1, -1, -1});
    default: break;
  }
  json_free(last);
  return status;
}

int command_main(char *const *argv) {
  Place place = {.cwd = getcwd(NULL, 0)};
  if (!place.cwd) {
    die("change to a directory that exists, such as the repository's root",
        "cannot use the current directory: %s",
        errno == ENOENT ? "it has been deleted" : strerror(errno));
  }
  place.directory = arguments_directory(argv, place.cwd);
  place.state = repository_state(place.directory);
  bool nothing_to_say = arguments_are_for_a_prompt(argv) && state_owner(place.state) == STATE_MISSING;
  int status = nothing_to_say ? 0 : perform(&place, argv, NULL);
  free(place.state);
  free(place.directory);
  free(place.cwd);
  return status == FAILED ? 1 : status;
}
