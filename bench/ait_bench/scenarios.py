"""Awkward things that happen while an agent works. Each is a function, whose name is the scenario's."""

from __future__ import annotations

import shlex
from collections.abc import Callable

from .stage import PERSON, Stage, below, bottom, swap, top

Scenario = Callable[[Stage], None]
SCENARIOS: dict[str, Scenario] = {}
REQUOTE = "for f in $(git diff --cached --name-only); do sed \"s/'/\\\"/g\" $f > $f.new; mv $f.new $f; git add $f; done"


def scenario(play: Scenario) -> Scenario:
    """After `play`, the turn ends and the work lands."""

    def whole(s: Stage) -> None:
        s.prompt()
        play(s)
        s.stop()
        s.land()

    SCENARIOS[play.__name__] = whole
    return play


def row(text: str, number: int) -> str:
    return text.splitlines(keepends=True)[number]


def append(path: str, text: str) -> str:
    return f"cat >> {path} <<'END'\n{text}END"


@scenario
def new_file_with_an_odd_name(s: Stage) -> None:
    s.edit(f"{s.name}/größe [1].c", bottom(s.function()))


@scenario
def turns_alternate_in_one_function(s: Stage) -> None:
    for _ in range(2):
        s.edit(s.app, below(row(s.old[1], 1), s.line()))
        s.stop()
        s.save(s.app, below(row(s.old[1], 1), s.line(PERSON)))
        s.prompt()


@scenario
def each_rewrites_a_line_of_the_other(s: Stage) -> None:
    theirs, mine = s.function(), s.function(PERSON)
    s.edit(s.app, bottom(theirs))
    s.stop()
    s.save(s.app, lambda text: mine + text.replace(row(theirs, 1), s.line(PERSON)))
    s.prompt()
    s.edit(s.app, swap(row(mine, 2), s.line()))


@scenario
def person_saves_between_edits(s: Stage) -> None:
    s.edit(s.app, bottom(s.function()))
    s.save(s.lib, bottom(s.function(PERSON)))
    s.save(s.app, below(s.old[0], s.function(PERSON)))
    s.edit(s.app, top(s.function()))


@scenario
def person_saves_after_a_command_and_before_the_answer(s: Stage) -> None:
    s.bash(append(s.app, s.function()))
    s.save(s.app, top(s.function(PERSON)))


@scenario
def person_saves_while_an_edit_awaits_permission(s: Stage) -> None:
    s.edit(s.app, bottom(s.function()), lambda: s.save(s.app, top(s.function(PERSON))))


@scenario
def person_saves_while_tests_run(s: Stage) -> None:
    s.program("make", "true")
    s.edit(s.app, bottom(s.function()))
    s.bash("make test", lambda: s.save(s.app, top(s.function(PERSON))))


@scenario
def person_saves_while_a_command_writes_that_file_and_tests(s: Stage) -> None:
    s.program("npm", "true")
    s.bash(f"echo {shlex.quote(s.line().rstrip())} >> {s.app} && npm test", lambda: s.save(s.app, top(s.line(PERSON))))


@scenario
def person_saves_while_an_unknown_program_runs(s: Stage) -> None:
    s.program("deploy", "true")
    s.bash("deploy staging", lambda: s.save(s.lib, top(s.function(PERSON))))


@scenario
def person_saves_and_then_a_command_changes_that_file(s: Stage) -> None:
    s.save(s.app, top(s.function(PERSON)))
    s.bash(append(s.app, s.function()))


@scenario
def person_types_what_a_refused_edit_did_not(s: Stage) -> None:
    given = {"file_path": str(s.directory / s.app), "old_string": s.old[0], "new_string": s.old[0] + s.function()}
    s.hook("PreToolUse", tool_name="Edit", tool_use_id="refused", tool_input=given)
    s.save(s.app, bottom(s.function(PERSON)))
    s.edit(s.lib, bottom(s.function()))


@scenario
def person_interrupts_a_turn_and_edits(s: Stage) -> None:
    s.edit(s.app, bottom(s.function()))
    s.save(s.app, top(s.function(PERSON)))
    s.prompt()
    s.edit(s.app, bottom(s.function()))


@scenario
def command_edits_with_sed(s: Stage) -> None:
    s.bash(f"sed -i.old {shlex.quote(f'2s|.*|{s.line().rstrip()}|')} {s.app} && rm {s.app}.old")


@scenario
def generator_writes_files_that_it_does_not_name(s: Stage) -> None:
    s.program("generate", f"{append(s.lib, s.function())}\n{append(f'{s.name}/made.c', s.function())}")
    s.bash("generate")


@scenario
def background_generator_writes_after_the_turn(s: Stage) -> None:
    made = s.function()
    s.call("Bash", {"command": "generate --watch", "run_in_background": True}, lambda: None)
    s.stop()
    s.put(f"{s.name}/made.c", bottom(made))
    s.prompt()
    s.edit(s.app, bottom(s.function()))


@scenario
def background_command_writes_the_file_that_it_names(s: Stage) -> None:
    made = s.function()
    s.call("Bash", {"command": f"generate > {s.name}/made.c", "run_in_background": True}, lambda: None)
    s.stop()
    s.put(f"{s.name}/made.c", bottom(made))
    s.save(s.lib, bottom(s.function(PERSON)))
    s.prompt()


@scenario
def commit_hook_changes_the_quotes(s: Stage) -> None:
    s.pre_commit(REQUOTE)
    s.edit(s.app, bottom(s.function()))


@scenario
def commit_hook_changes_the_quotes_in_the_agents_commit(s: Stage) -> None:
    s.pre_commit(REQUOTE)
    s.save(s.app, top(s.function(PERSON)))
    s.edit(s.app, bottom(s.function()))
    s.bash("git commit -qam Work")


@scenario
def editor_reformats_on_save(s: Stage) -> None:
    s.edit(s.app, bottom(s.function()))
    s.stop()
    s.save(s.app, lambda text: (text + s.line(PERSON)).replace("    ", "\t").replace("', ", '",\n\t\t').replace("'", '"'))
    s.prompt()


@scenario
def agent_runs_a_formatter_over_the_persons_lines(s: Stage) -> None:
    s.stop()
    s.save(s.app, top(s.function(PERSON)))
    s.prompt()
    s.edit(s.app, bottom(s.function()))
    s.program("format", f"sed \"s/'/\\\"/g\" {s.app} > {s.app}.new; mv {s.app}.new {s.app}")
    s.bash("format")


@scenario
def agent_takes_a_file_from_another_branch(s: Stage) -> None:
    s.colleague(s.lib, bottom(s.function(PERSON)), "other")
    s.bash(f"git checkout origin/other -- {s.lib}")
    s.edit(s.lib, top(s.function()))


@scenario
def agent_takes_a_file_and_adds_to_it_in_one_command(s: Stage) -> None:
    s.colleague(s.lib, bottom(s.function(PERSON)), "other")
    s.bash(f"git show origin/other:{s.lib} > {s.lib} && {append(s.lib, s.function())}")


@scenario
def agent_pops_the_persons_stash(s: Stage) -> None:
    s.stop()
    s.save(s.app, top(s.function(PERSON)))
    s.sh("git stash -q")
    s.prompt()
    s.edit(s.app, bottom(s.function()))
    s.bash("git commit -qam Work && git stash pop -q")


@scenario
def agent_stashes_its_work_and_pops_it_a_turn_later(s: Stage) -> None:
    s.edit(s.app, below(row(s.old[0], 1), s.short_line()))
    s.bash("git stash -q")
    s.stop()
    s.prompt()
    s.edit(s.app, bottom(s.function()))
    s.bash("git commit -qam Work")
    s.bash("git stash pop -q")


@scenario
def agent_picks_a_colleagues_commit(s: Stage) -> None:
    s.colleague(s.lib, bottom(s.function(PERSON)), "other")
    s.bash("git cherry-pick -n origin/other")
    s.edit(s.app, bottom(s.function()))


def _resolve(s: Stage, verb: str) -> None:
    s.edit(s.app, below(row(s.old[1], 1), s.line()))
    s.bash("git commit -qam Ours")
    s.colleague(s.app, below(row(s.old[1], 1), s.line(PERSON)), "other")
    s.bash(f"git {verb} origin/other || true")
    s.prompt()
    kept = [line for line in s.read(s.app).splitlines(keepends=True) if not line.startswith(("<<<", "===", ">>>"))]
    resolved = "".join(kept) + s.function()
    s.edit(s.app, lambda _: resolved)
    s.bash(f"git add -A && GIT_EDITOR=true git {verb} --continue")


@scenario
def agent_adds_a_function_while_it_resolves_a_merge(s: Stage) -> None:
    _resolve(s, "merge")


@scenario
def agent_adds_a_function_while_it_resolves_a_rebase(s: Stage) -> None:
    _resolve(s, "rebase")


@scenario
def agent_moves_and_renames_the_persons_code(s: Stage) -> None:
    mine = s.function(PERSON)
    s.stop()
    s.save(s.app, top(mine))
    s.prompt()
    s.edit(s.app, swap(mine, ""))
    s.edit(s.lib, bottom(mine + s.function()))
    s.bash(f"git mv {s.lib} {s.name}/moved.c")


@scenario
def person_moves_and_renames_the_agents_code(s: Stage) -> None:
    theirs = s.function()
    s.edit(s.app, top(theirs))
    s.edit(f"{s.name}/draft.c", bottom(s.function()))
    s.stop()
    s.save(s.app, swap(theirs, ""))
    s.save(s.lib, bottom(theirs))
    s.sh(f"mv {s.name}/draft.c {s.name}/final.c")
    s.prompt()


@scenario
def person_discards_the_work_and_writes_their_own(s: Stage) -> None:
    s.edit(s.app, bottom(s.function()))
    s.stop()
    s.sh("git reset -q --hard")
    s.save(s.app, bottom(s.function(PERSON)))
    s.prompt()


@scenario
def person_commits_some_hunks_at_a_time(s: Stage) -> None:
    parts = [s.function(), s.short_line(), s.function(PERSON)]
    s.edit(s.app, top(parts[0]))
    s.edit(s.app, below(row(s.old[1], 1), parts[1]))
    s.stop()
    s.save(s.app, bottom(parts[2]))
    s.stage_only(s.app, lambda text: text.replace(parts[0], "").replace(parts[2], ""))
    s.sh("git commit -qm One")
    s.stage_only(s.app, swap(row(parts[0], 1), ""))
    s.sh("git commit -qm Two")
    s.prompt()


@scenario
def person_commits_what_was_staged_before_the_agent_went_on(s: Stage) -> None:
    first = s.function()
    s.edit(s.app, bottom(first))
    s.stop()
    s.sh("git add -A")
    s.prompt()
    s.edit(s.app, swap(row(first, 1), s.line()))
    s.sh("git commit -qm Staged")


@scenario
def person_stashes_the_work_across_a_turn_and_a_pull(s: Stage) -> None:
    s.edit(s.app, bottom(s.function()))
    s.edit(f"{s.name}/new.c", bottom(s.short_line()))
    s.stop()
    s.sh("git stash -qu")
    s.colleague(s.app, top(s.function(PERSON)))
    s.sh("git pull -q --rebase origin main")
    s.turn(s.app, lambda: below(s.old[0], s.function()))
    s.sh("git commit -qam Meanwhile")
    s.sh("git stash pop -q")
    s.prompt()


@scenario
def person_pulls_with_autostash(s: Stage) -> None:
    s.edit(s.app, bottom(s.function()))
    s.stop()
    s.colleague(s.app, top(s.function(PERSON)))
    s.sh("git pull -q --rebase --autostash origin main")
    s.prompt()


@scenario
def person_carries_the_work_to_another_branch(s: Stage) -> None:
    s.edit(s.app, bottom(s.function()))
    s.stop()
    s.sh("git switch -qc side")
    s.sh("git commit -qam Side")
    s.sh("git switch -q -")
    s.turn(s.app, lambda: top(s.function()))
    s.sh("git commit -qam Here")
    s.sh("git cherry-pick side")
    s.prompt()


@scenario
def two_agents_share_a_file(s: Stage) -> None:
    s.edit(s.app, bottom(s.function()))
    s.stop()
    s.prompt("two")
    s.edit(s.app, top(s.function()))
    s.stop()
    s.save(s.app, below(s.old[0], s.function(PERSON)))
    s.prompt("one")
    s.edit(s.app, below(s.old[1], s.function()))


@scenario
def agent_rewrites_a_whole_file_around_the_persons_lines(s: Stage) -> None:
    s.stop()
    s.save(s.app, below(s.old[0], s.function(PERSON)))
    s.prompt()
    content = s.function() + s.read(s.app).replace(s.old[2], s.function())
    given: dict[str, object] = {"file_path": str(s.directory / s.app), "content": content}
    s.call("Write", given, lambda: s.put(s.app, lambda _: content))


@scenario
def agent_restores_a_file_that_it_had_spoilt(s: Stage) -> None:
    s.edit(s.app, swap(s.old[1], s.function()))
    s.bash("git commit -qam Spoilt")
    s.bash(f"git checkout HEAD^ -- {s.app}")
    s.edit(s.lib, swap(row(s.old[4], 1), s.line()))
