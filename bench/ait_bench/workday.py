"""A cross-section of a developer's day with an agent. `--scenarios ^workday_` selects it."""

from __future__ import annotations

import shlex
import sys

from .scenarios import REQUOTE, SCENARIOS, Scenario, append, row
from .stage import PERSON, Stage, below, bottom, swap, top


def workday(play: Scenario) -> Scenario:
    """`play` starts in the agent's first turn, and lands the work itself."""

    def whole(s: Stage) -> None:
        s.prompt()
        play(s)

    SCENARIOS[f"workday_{play.__name__}"] = whole
    return play


def _finish(s: Stage) -> None:
    s.stop()
    s.land()


def _next_turn(s: Stage) -> None:
    s.stop()
    s.prompt()


def _tweaked(line: str, by: str) -> str:
    """The line with another argument, and the mark of the line `by`."""
    return line[: line.index("); //")] + " * 2" + by[by.index("); //") :]


def _sed(script: str, path: str) -> str:
    return f"sed -i.bak {script} {path} && rm {path}.bak"


@workday
def several_edits_in_one_call(s: Stage) -> None:
    pairs = [(row(old, 1), s.line() + s.line()) for old in s.old[:3]]
    edits = [{"old_string": old, "new_string": new} for old, new in pairs]

    def effect() -> None:
        for old, new in pairs:
            s.put(s.app, swap(old, new))

    s.call("MultiEdit", {"file_path": str(s.directory / s.app), "edits": edits}, effect)
    s.save(s.app, below(pairs[1][1], s.line(PERSON)))
    _finish(s)


@workday
def placeholders_are_replaced_all_at_once(s: Stage) -> None:
    s.stop()
    todo = f"    todo(); // {PERSON}\n"
    s.save(s.app, lambda text: text.replace("}\n", todo + s.line(PERSON) + "}\n"))
    s.prompt()
    line = s.line()
    given = {"file_path": str(s.directory / s.app), "old_string": todo, "new_string": line, "replace_all": True}
    s.call("Edit", given, lambda: s.put(s.app, lambda text: text.replace(todo, line)))
    _finish(s)


@workday
def later_prompts_adjust_the_first_answer(s: Stage) -> None:
    first, second = s.function(), s.function()
    s.edit(s.app, bottom(first + second))
    _next_turn(s)
    s.edit(s.app, swap(row(first, 1), _tweaked(row(first, 1), s.line())))
    _next_turn(s)
    s.edit(s.app, lambda text: second + text.replace(second, s.function()))
    _finish(s)


@workday
def person_adjusts_an_argument_and_commits(s: Stage) -> None:
    function = s.function()
    s.edit(s.app, below(s.old[0], function))
    s.stop()
    s.save(s.app, swap(row(function, 2), _tweaked(row(function, 2), s.line(PERSON))))
    s.sh("git commit -qam 'Double the limit'")
    s.land()


@workday
def agent_splits_a_file(s: Stage) -> None:
    s.edit(f"{s.name}/part.c", bottom(s.function() + s.old[1] + s.old[2]))
    s.edit(s.app, swap(s.old[1] + s.old[2], s.function()))
    _finish(s)


@workday
def prompt_is_queued_in_mid_turn(s: Stage) -> None:
    s.edit(s.app, bottom(s.function()))
    s.call("Read", {"file_path": str(s.directory / s.lib)}, lambda: None)
    s.prompt()
    s.bash(append(s.app, s.function()))
    s.edit(s.lib, top(s.function()))
    _finish(s)


@workday
def subagent_edits_while_the_person_saves(s: Stage) -> None:
    def work() -> None:
        s.edit(s.app, bottom(s.function()))
        s.save(s.lib, top(s.function(PERSON)))
        s.edit(s.lib, bottom(s.function()))
        s.save(s.app, top(s.function(PERSON)))
        s.hook("SubagentStop")

    s.call("Task", {"subagent_type": "general-purpose", "description": "Add both", "prompt": "Add both functions"}, work)
    _finish(s)


@workday
def person_types_inside_the_function_being_written(s: Stage) -> None:
    function, mine = s.function(), s.line(PERSON)
    s.edit(s.app, bottom(function))
    s.save(s.app, below(row(function, 1), mine))
    s.edit(s.app, swap(mine, s.line() + mine + s.line()))
    s.save(s.app, below(mine, s.short_line(PERSON)))
    _finish(s)


@workday
def person_starts_a_file_during_checks(s: Stage) -> None:
    s.program("go", "true")
    s.edit(s.app, bottom(s.function()))
    notes = f"{s.name}/mine.c"
    s.bash("go vet ./... && go test -race ./... 2>&1 | sed -n '$p'", lambda: s.save(notes, bottom(s.function(PERSON))))
    s.bash("git status --short && git --no-pager diff --stat", lambda: s.save(notes, bottom(s.function(PERSON))))
    _finish(s)


@workday
def stale_buffer_overwrites_an_edit(s: Stage) -> None:
    s.edit(s.app, top(s.function()))
    buffer = s.read(s.app)
    s.edit(s.app, bottom(s.function()))
    s.save(s.app, lambda _: buffer + s.function(PERSON))
    _next_turn(s)
    s.edit(s.app, bottom(s.function()))
    _finish(s)


@workday
def person_edits_before_answering_a_question(s: Stage) -> None:
    s.call("AskUserQuestion", {"questions": [{"question": "Which one?"}]}, lambda: s.save(s.app, top(s.function(PERSON))))
    s.call("ExitPlanMode", {"plan": "Extend app.c"}, lambda: s.save(s.lib, top(s.function(PERSON))))
    s.edit(s.app, below(s.old[0], s.function()))
    _finish(s)


@workday
def person_saves_while_a_package_is_installed(s: Stage) -> None:
    s.program("npm", append(f"{s.name}/package-lock.json", s.line() + s.line()))
    s.bash("npm install date-fns", lambda: s.save(s.app, bottom(s.function(PERSON))))
    s.edit(s.lib, top(s.line()))
    _finish(s)


@workday
def inline_python_edits_while_the_person_saves(s: Stage) -> None:
    s.program("python3", f'exec {shlex.quote(sys.executable)} "$@"')
    script = f"p = {s.app!r}\nt = open(p).read()\nopen(p, 'w').write(t.replace({row(s.old[1], 1)!r}, {s.line() + s.line()!r}))\n"
    s.bash(f"python3 - <<'END'\n{script}END", lambda: s.save(s.lib, bottom(s.function(PERSON))))
    _finish(s)


@workday
def agent_writes_a_script_and_runs_it(s: Stage) -> None:
    s.save(s.lib, top(s.function(PERSON)))
    script = f"{s.name}/migrate.sh"
    s.edit(script, bottom(f"{append(s.app, s.function())}\n{append(s.lib, s.function())}\n"))
    s.bash(f"sh {script} && rm {script}")
    _finish(s)


@workday
def loop_creates_files_from_a_template(s: Stage) -> None:
    body = s.function().replace("void ", "void ${kind}_")
    s.bash(f"cd {s.name}\nfor kind in user order item; do\ncat > $kind.c <<END\n{body}END\ndone")
    s.stop()
    s.save(f"{s.name}/order.c", bottom(s.function(PERSON)))
    s.land()


@workday
def rename_and_insert_in_one_command(s: Stage) -> None:
    s.save(s.lib, bottom(s.function(PERSON)))
    renamed = f"{s.name}/util.c"
    s.bash(f"git mv {s.lib} {renamed} && " + _sed(shlex.quote(f"2a\\\n{s.line()}"), renamed))
    _finish(s)


@workday
def hook_reformats_and_refuses_the_first_commit(s: Stage) -> None:
    s.pre_commit(f"{REQUOTE.replace('; git add $f', '')}; git diff --quiet")
    s.save(s.app, top(s.function(PERSON)))
    s.edit(s.app, bottom(s.function()))
    s.bash("git add -A && git commit -qm 'Add the function' || true")
    s.bash("git add -A && git commit -qm 'Add the function'")
    _finish(s)


@workday
def hook_hides_unstaged_work_while_it_formats(s: Stage) -> None:
    patch = s.tracker.box.root / "unstaged.patch"
    s.edit(s.app, bottom(s.function()))
    _next_turn(s)
    s.edit(s.lib, bottom(s.function()))
    s.stop()
    s.save(s.lib, top(s.function(PERSON)))
    s.pre_commit(f"git diff > {patch}; git checkout -q -- .; {REQUOTE}; [ ! -s {patch} ] || git apply {patch}")
    s.sh(f"git add {s.app}; git commit -qm 'The first half'")
    s.sh("git commit -qam 'The second half'")
    s.land()


@workday
def formatter_runs_after_each_edit(s: Stage) -> None:
    s.save(s.app, top(s.function(PERSON)))
    function = s.function()
    given: dict[str, object] = {"file_path": str(s.directory / s.app), "old_string": s.old[1], "new_string": s.old[1] + function}
    s.call("Edit", given, lambda: s.put(s.app, lambda text: below(s.old[1], function)(text).replace("'", '"')))
    _next_turn(s)
    s.edit(s.app, bottom(s.function()))
    s.put(s.app, lambda text: text.replace("'", '"'))
    _finish(s)


@workday
def person_restyles_everything_between_turns(s: Stage) -> None:
    s.edit(s.app, bottom(s.function()))
    s.stop()
    s.save(s.app, bottom(s.function(PERSON)))
    s.sh(_sed("-e 's/^    /\t/' -e 's/() { \\(.*\\)/() \\1\\\n{/' -e \"s/'/\\\"/g\" -e 's/, /,/'", s.app))
    s.prompt()
    s.edit(s.app, top(s.function()))
    _finish(s)


@workday
def watcher_regenerates_after_an_edit(s: Stage) -> None:
    s.call("Bash", {"command": "npm run codegen -- --watch", "run_in_background": True}, lambda: None)
    s.edit(s.app, bottom(s.function()))
    s.put(f"{s.name}/generated.c", bottom(s.function()))
    s.call("Read", {"file_path": str(s.directory / s.name / "generated.c")}, lambda: None)
    s.edit(s.lib, bottom(s.function()))
    _finish(s)


@workday
def command_is_detached_with_an_ampersand(s: Stage) -> None:
    output = f"{s.name}/client.c"
    s.call("Bash", {"command": f"nohup openapi-generator generate -o {output} > /dev/null 2>&1 &"}, lambda: None)
    s.edit(s.app, bottom(s.function()))
    s.put(output, bottom(s.function() + s.function()))
    s.save(s.lib, top(s.function(PERSON)))
    _finish(s)


@workday
def person_works_on_while_tests_run_in_the_background(s: Stage) -> None:
    s.edit(s.app, bottom(s.function()))
    s.call("Bash", {"command": "./gradlew test", "run_in_background": True}, lambda: None)
    s.stop()
    s.save(s.app, top(s.function(PERSON)))
    s.save(f"{s.name}/mine.c", top(s.function(PERSON)))
    s.prompt()
    s.call("TaskOutput", {"task_id": "b1", "block": True}, lambda: s.save(s.lib, top(s.function(PERSON))))
    s.edit(s.lib, bottom(s.function()))
    _finish(s)


@workday
def agent_commits_pulls_and_goes_on(s: Stage) -> None:
    s.colleague(s.app, top(theirs := s.function(PERSON)))
    s.edit(s.app, bottom(s.function()))
    s.bash("git commit -qam 'Add a function' && git pull -q --rebase origin main")
    _next_turn(s)
    s.edit(s.app, below(row(theirs, 1), s.line()))
    _finish(s)


@workday
def agent_brings_back_a_deleted_file(s: Stage) -> None:
    s.stop()
    s.save(s.lib, bottom(s.function(PERSON)))
    s.sh(f"git commit -qam 'Extend the library'; git rm -q {s.lib}; git commit -qm 'Drop the library'")
    s.prompt()
    s.bash(f"git restore --source=$(git rev-list -n 1 HEAD -- {s.lib})^ -- {s.lib}")
    s.edit(s.lib, top(s.function()))
    _finish(s)


@workday
def agent_keeps_their_side_of_a_conflict(s: Stage) -> None:
    theirs = s.line(PERSON)
    s.colleague(s.app, swap(row(s.old[1], 1), theirs + s.line(PERSON)))
    s.edit(s.app, swap(row(s.old[1], 1), s.line()))
    s.edit(s.lib, bottom(s.function()))
    s.bash("git commit -qam 'Change both'; git merge -q origin/main || true")
    _next_turn(s)
    s.bash(f"git checkout --theirs {s.app}")
    s.edit(s.app, below(theirs, s.line()))
    s.bash("git commit -qa --no-edit")
    _finish(s)


@workday
def agent_applies_an_older_stash(s: Stage) -> None:
    s.stop()
    s.save(s.app, top(s.function(PERSON)))
    s.save(f"{s.name}/draft.c", top(s.function(PERSON)))
    s.sh("git stash push -qu -m Draft")
    s.save(s.lib, top(s.function(PERSON)))
    s.sh("git stash -q")
    s.prompt()
    s.bash("git stash list && git stash apply -q 'stash@{1}' && git stash clear")
    s.edit(f"{s.name}/draft.c", bottom(s.function()))
    _finish(s)


@workday
def half_a_hunk_is_committed_and_the_rest_reworked(s: Stage) -> None:
    lines = [s.line() for _ in range(4)]
    s.edit(s.app, below(row(s.old[1], 1), "".join(lines)))
    s.stop()
    s.save(s.app, below(lines[0], s.line(PERSON)))
    s.stage_only(s.app, swap(lines[2] + lines[3], ""))
    s.sh("git commit -qm 'The first part'")
    s.save(s.app, swap(lines[2], s.line(PERSON)))
    s.prompt()
    s.edit(s.app, below(lines[3], s.line()))
    _finish(s)


@workday
def hotfix_interrupts_work_with_a_new_file(s: Stage) -> None:
    s.edit(f"{s.name}/feature.c", bottom(s.function()))
    s.edit(s.app, bottom(s.function()))
    s.stop()
    s.sh("git stash -qu; git switch -qc side")
    s.save(s.app, top(s.function(PERSON)))
    s.sh("git commit -qam Hotfix; git switch -q -; git merge -q side; git stash pop -q")
    s.land()


@workday
def turns_on_two_branches_are_merged(s: Stage) -> None:
    s.bash("git switch -qc side")
    s.edit(s.app, top(s.function()))
    s.stop()
    s.sh("git commit -qam 'One idea'; git switch -q -")
    s.prompt()
    s.edit(s.app, bottom(s.function()))
    s.stop()
    s.save(s.lib, top(s.function(PERSON)))
    s.sh("git commit -qam 'Another idea'; git merge -q --no-edit side")
    s.land()


@workday
def stash_becomes_a_branch(s: Stage) -> None:
    s.edit(s.app, bottom(function := s.function()))
    s.stop()
    s.sh("git stash -q")
    s.save(s.app, top(s.function(PERSON)))
    s.sh("git commit -qam 'Something else'; git stash branch side")
    s.save(s.app, below(row(function, 1), s.line(PERSON)))
    s.sh("git commit -qam 'Take it up again'; git switch -q -; git cherry-pick side")
    s.land()


@workday
def agent_amends_its_commit_in_each_turn(s: Stage) -> None:
    s.edit(s.app, bottom(function := s.function()))
    s.bash("git commit -qam 'First try'")
    for message in ("Second try", "Third try"):
        s.stop()
        s.save(s.app, below(row(function, 0), s.line(PERSON)))
        s.prompt()
        s.edit(s.app, below(row(function, 1), s.line()))
        s.bash(f"git commit -qa --amend -m '{message}'")
    _finish(s)


@workday
def interactive_rebase_drops_reorders_and_folds(s: Stage) -> None:
    for path, place in ((s.app, top), (s.lib, top), (s.app, bottom)):
        s.edit(path, place(s.function()))
        s.bash("git commit -qam 'One step'")
        _next_turn(s)
    _finish(s)
    s.save(s.lib, bottom(s.function(PERSON)))
    s.sh("git commit -qam Mine")
    plan = "pick $(git rev-parse HEAD)\nfixup $(git rev-parse HEAD~1)\nfixup $(git rev-parse HEAD~3)\n"
    todo = s.tracker.box.root / "todo"
    s.sh(f"cat > {todo} <<END\n{plan}END\nGIT_SEQUENCE_EDITOR='cat {todo} >' git rebase -qi HEAD~4")


@workday
def stacked_branch_is_rebased_after_a_hosted_squash(s: Stage) -> None:
    s.edit(s.app, bottom(function := s.function()))
    s.stop()
    s.publish()
    s.sh("git switch -qc side topic")
    s.save(s.app, below(row(function, 1), s.line(PERSON)))
    s.sh("git commit -qam 'Build on it'; git switch -q main")
    s.colleague(s.app, top(s.function(PERSON)))
    s.squash_on_host()
    s.sh("git rebase -q --onto main side^ side; git switch -q main; git merge -q --ff-only side")


@workday
def branch_is_updated_and_reviewed_before_a_hosted_squash(s: Stage) -> None:
    s.edit(s.app, bottom(function := s.function()))
    _next_turn(s)
    s.edit(s.lib, below(row(s.old[4], 1), s.line()))
    s.stop()
    s.publish()
    s.colleague(s.lib, top(s.function(PERSON)))
    s.sh("git switch -q topic; git merge -q --no-edit origin/main; git push -q origin topic; git switch -q main")
    s.colleague(s.app, swap(row(function, 1), _tweaked(row(function, 1), s.line(PERSON))), "topic")
    s.squash_on_host()


@workday
def person_interleaves_both_sides_of_a_conflicting_pull(s: Stage) -> None:
    ours, theirs = [s.line(), s.line(), s.line()], [s.line(PERSON), s.line(PERSON)]
    base, anchor = s.read(s.app), row(s.old[1], 1)
    s.edit(s.app, swap(anchor, "".join(ours)))
    _finish(s)
    s.colleague(s.app, swap(anchor, "".join(theirs)))
    s.sh("git pull -q --rebase origin main || true")
    s.save(s.app, lambda _: base.replace(anchor, theirs[0] + ours[0] + s.line(PERSON) + theirs[1] + ours[2]))
    s.sh("git add -A; GIT_EDITOR=true git rebase --continue")


@workday
def one_agent_commits_the_work_of_both(s: Stage) -> None:
    s.edit(s.app, bottom(function := s.function()))
    s.prompt("two")
    s.edit(s.app, swap(row(function, 2), s.line()))
    s.bash(append(s.lib, s.function()))
    s.session = "one"
    s.bash("git commit -qam 'All of it'")
    s.stop()
    s.session = "two"
    s.edit(s.lib, top(s.function()))
    _finish(s)


@workday
def commands_of_two_agents_overlap(s: Stage) -> None:
    s.program("pytest", "true")
    s.program("scaffold", append(f"{s.name}/model.c", s.function()))
    s.prompt("two")
    written = append(s.lib, s.function())

    def other() -> None:
        s.session = "two"
        s.bash(f"{written}\npytest -q")

    s.session = "one"
    s.bash("scaffold model", other)
    s.stop()
    s.session = "two"
    _finish(s)


@workday
def short_lines_by_both_are_folded_into_an_older_commit(s: Stage) -> None:
    s.edit(s.app, below(row(s.old[0], 1), s.short_line()))
    s.stop()
    s.save(s.app, below(row(s.old[0], 2), s.short_line(PERSON)))
    s.land()
    s.another_session()
    s.edit(s.app, below(row(s.old[2], 1), s.short_line()))
    _finish(s)
    s.sh("git reset -q --soft HEAD~2; git commit -qm 'Count properly'")


@workday
def one_line_fix_is_backported_by_its_diff(s: Stage) -> None:
    s.edit(s.lib, swap(row(s.old[4], 2), s.short_line()))
    s.stop()
    s.publish()
    s.save(s.lib, top(s.function(PERSON)))
    s.sh("git commit -qam 'Prepare the release'; git diff main...topic | git apply --3way")
    s.save(s.app, below(row(s.old[0], 1), s.short_line(PERSON)))
    s.sh("git commit -qam 'Backport the fix'")
