"""Scenarios in which commands write, or seem to, while a person and other agents work in the same files."""

from __future__ import annotations

import shlex

from .scenarios import REQUOTE, row, scenario
from .stage import PERSON, Stage, below, bottom, swap, top


def append(path: str, text: str) -> str:
    """A command that names the file and holds the text."""
    return f"printf %s {shlex.quote(text)} >> {path}"


@scenario
def save_in_the_edited_file_during_the_edit(s: Stage) -> None:
    s.edit(s.app, bottom(s.function()), lambda: s.save(s.app, top(s.function(PERSON))))


@scenario
def save_while_a_command_appends_to_that_file(s: Stage) -> None:
    s.bash(append(s.app, s.function()), lambda: s.save(s.app, top(s.function(PERSON))))


@scenario
def save_while_a_command_searches_that_file(s: Stage) -> None:
    s.bash(f"sed -n '/void/p' {s.lib} | cat > /dev/null", lambda: s.save(s.lib, bottom(s.function(PERSON))))
    s.edit(s.app, bottom(s.function()))


@scenario
def save_during_a_test_run_in_a_subdirectory(s: Stage) -> None:
    s.program("pytest", "true")
    s.edit(s.app, bottom(s.function()))
    s.bash(f"cd {s.name} && CI=1 pytest -q lib.c 2>&1 | sed -n 1,20p", lambda: s.save(s.lib, top(s.function(PERSON))))


@scenario
def save_during_a_linter(s: Stage) -> None:
    s.program("npx", "true")
    s.edit(s.app, bottom(s.function()))
    s.bash("npx tsc --noEmit && npx eslint .", lambda: s.save(s.app, top(s.function(PERSON))))


@scenario
def save_during_a_build(s: Stage) -> None:
    s.program("cargo", "true")
    s.edit(s.app, bottom(s.function()))
    s.bash("cargo build --release", lambda: s.save(s.lib, top(s.function(PERSON))))


@scenario
def save_during_a_web_search(s: Stage) -> None:
    s.call("WebSearch", {"query": "expiry"}, lambda: s.save(s.lib, bottom(s.function(PERSON))))
    s.edit(s.app, bottom(s.function()))


@scenario
def save_after_a_generator_has_ended(s: Stage) -> None:
    s.program("generate-once", append(s.app, s.function()))
    s.bash("generate-once")
    s.save(s.app, top(s.function(PERSON)))
    s.save(s.lib, top(s.function(PERSON)))


@scenario
def save_after_a_refused_edit(s: Stage) -> None:
    given = {"file_path": str(s.directory / s.lib), "old_string": s.old[3], "new_string": s.old[3] + s.function()}
    s.hook("PreToolUse", tool_name="Edit", tool_use_id=f"{s.name}-refused", tool_input=given)
    s.save(s.lib, bottom(s.function(PERSON)))
    s.edit(s.app, bottom(s.function()))


@scenario
def save_after_a_refused_command(s: Stage) -> None:
    s.hook("PreToolUse", tool_name="Bash", tool_use_id=f"{s.name}-refused", tool_input={"command": "./generate.sh"})
    s.prompt()
    s.save(s.lib, bottom(s.function(PERSON)))
    s.edit(s.app, bottom(s.function()))


@scenario
def failed_command_that_wrote(s: Stage) -> None:
    command = append(s.app, s.function())
    call = {"tool_name": "Bash", "tool_use_id": f"{s.name}-failed", "tool_input": {"command": f"{command}; exit 3"}}
    s.hook("PreToolUse", **call)
    s.sh(command)
    s.hook("PostToolUseFailure", **call, error="Exit code 3")
    s.save(s.lib, bottom(s.function(PERSON)))


@scenario
def overlapping_calls_of_one_agent(s: Stage) -> None:
    s.bash(append(s.lib, s.function()), lambda: s.edit(s.app, bottom(s.function())))


@scenario
def other_agent_edits_during_a_generator(s: Stage) -> None:
    s.program("generate-more", append(s.app, s.function()))

    def other() -> None:
        s.prompt("two")
        s.edit(s.lib, bottom(s.function()))
        s.stop()

    s.bash("generate-more", other)


@scenario
def whole_file_written_around_a_persons_lines(s: Stage) -> None:
    s.save(s.app, below(s.old[0], s.function(PERSON)))
    whole = s.function() + s.read(s.app) + s.function()
    s.call("Write", {"file_path": str(s.directory / s.app), "content": whole}, lambda: s.put(s.app, lambda _: whole))


@scenario
def agent_moves_a_persons_uncommitted_function(s: Stage) -> None:
    theirs = s.function(PERSON)
    s.save(s.app, top(theirs))
    s.edit(s.app, lambda text: text.replace(theirs, "") + s.function() + theirs)


@scenario
def agent_copies_a_file_and_adds_to_it(s: Stage) -> None:
    s.bash(f"cat {s.lib} > {s.name}/copy.c")
    s.edit(f"{s.name}/copy.c", bottom(s.function()))


@scenario
def agent_renames_a_persons_new_file(s: Stage) -> None:
    s.save(f"{s.name}/draft.c", bottom(s.function(PERSON) + s.function(PERSON)))
    s.bash(f"mv {s.name}/draft.c {s.name}/final.c")
    s.edit(f"{s.name}/final.c", top(s.function()))


@scenario
def agent_sets_a_file_aside_and_puts_it_back(s: Stage) -> None:
    s.save(s.lib, bottom(s.function(PERSON)))
    s.edit(s.lib, top(s.function()))
    s.stop()
    s.prompt()
    s.bash(f"mv {s.lib} $HOME/{s.name}.saved")
    s.bash(f"mv $HOME/{s.name}.saved {s.lib}")


@scenario
def agent_runs_a_formatter_over_everyones_lines(s: Stage) -> None:
    s.program("prettier", 'for f in $2/*.c; do sed "s/\'/\\"/g" $f > $f.new; mv $f.new $f; done')
    s.save(s.app, top(s.function(PERSON)))
    s.edit(s.app, bottom(s.function()))
    s.stop()
    s.prompt()
    s.bash(f"prettier --write {s.name}")


@scenario
def editor_formats_on_save(s: Stage) -> None:
    s.edit(s.app, bottom(s.function()))
    s.stop()
    s.save(s.app, lambda text: s.function(PERSON) + text.replace("'", '"').replace("    ", "\t"))


@scenario
def commit_hook_wraps_the_agents_line(s: Stage) -> None:
    line = s.line()
    s.edit(s.app, swap("}\n", line + "}\n"))
    s.stop()
    start = line.partition(" =")[0] + " = " + line.partition("= ")[2].partition(",")[0]
    s.pre_commit(f"sed -i {shlex.quote(f's/^{start},/&' + chr(92) + 'n       /')} {s.app}; git add {s.app}")
    s.sh("git commit -qam 'Add a line'")
    s.sh("rm $(git rev-parse --git-common-dir)/hooks/pre-commit")


@scenario
def agent_commits_everything_through_a_hook(s: Stage) -> None:
    s.pre_commit(REQUOTE)
    s.save(s.lib, bottom(s.function(PERSON)))
    s.edit(s.app, bottom(s.function()))
    s.bash("git add -A && git commit -qm 'All of it'")


@scenario
def background_command_writes_in_the_next_turn(s: Stage) -> None:
    command = append(s.lib, s.function())
    s.call("Bash", {"command": f"sleep 5; {command}", "run_in_background": True}, lambda: None)
    s.stop()
    s.prompt()
    s.edit(s.app, bottom(s.function()), lambda: s.sh(command))


@scenario
def save_while_a_background_server_runs(s: Stage) -> None:
    s.call("Bash", {"command": "npm run dev", "run_in_background": True}, lambda: None)
    s.save(s.lib, bottom(s.function(PERSON)))
    s.edit(s.app, bottom(s.function()))
    s.stop()
    s.save(s.app, top(s.function(PERSON)))


@scenario
def agent_copies_a_function_with_sed(s: Stage) -> None:
    s.bash(f"cd {s.name} && sed -n 1,5p lib.c >> app.c && {append('app.c', s.function())}")


@scenario
def agent_extracts_a_function_in_two_edits(s: Stage) -> None:
    s.edit(f"{s.name}/new.c", bottom(s.old[1] + s.function()))
    s.edit(s.app, swap(s.old[1], ""))


@scenario
def agent_installs_its_own_draft(s: Stage) -> None:
    s.edit(f"{s.name}/draft.txt", bottom(s.function()))
    s.bash(f"cat {s.name}/draft.txt >> {s.app}")
    s.bash(f"rm {s.name}/draft.txt")


@scenario
def save_while_several_goals_are_made(s: Stage) -> None:
    s.program("mvn", "true")
    s.edit(s.app, bottom(s.function()))
    s.bash("mvn -q -pl core clean test", lambda: s.save(s.app, top(s.function(PERSON))))


@scenario
def build_generates_code_while_a_person_saves(s: Stage) -> None:
    s.program("gradle", append(f"{s.name}/table.gen.c", s.function()))
    s.bash("gradle build", lambda: s.save(s.app, top(s.function(PERSON))))


@scenario
def save_while_an_mcp_tool_looks_something_up(s: Stage) -> None:
    s.call("mcp__tracker__get_issue", {"number": 7}, lambda: s.save(s.lib, bottom(s.function(PERSON))))
    s.call("mcp__files__write_file", {"path": s.app}, lambda: s.put(s.app, bottom(s.function())))


@scenario
def commit_hook_wraps_a_line_in_parentheses(s: Stage) -> None:
    line = s.line()
    s.edit(s.app, swap("}\n", line + "}\n"))
    s.stop()
    target, _, rest = line.partition(" = ")
    value, _, mark = rest.partition(";")
    s.put(s.app, swap(line, f"{target} = (\n        {value}{mark}    );\n"))


@scenario
def agent_replaces_a_word_in_a_persons_line(s: Stage) -> None:
    s.save(s.app, top(s.function(PERSON)))
    line = row(s.read(s.app), 1)
    s.edit(s.app, swap(line, line.partition(",")[0] + "," + s.line().partition(",")[2]))


@scenario
def agent_writes_one_line_in_several_places(s: Stage) -> None:
    line = s.short_line()
    given = {"file_path": str(s.directory / s.app), "old_string": "}\n", "new_string": line + "}\n", "replace_all": True}
    s.call("Edit", given, lambda: s.put(s.app, lambda text: text.replace("}\n", line + "}\n")))
    s.stop()
    s.save(s.app, bottom(s.function(PERSON)))
    s.turn(s.app, lambda: top(s.function()))


@scenario
def agent_removes_a_function_and_types_it_again(s: Stage) -> None:
    theirs = s.function(PERSON)
    s.save(s.app, top(theirs))
    s.edit(s.app, swap(theirs, s.function()))
    s.stop()
    s.sh("git commit -qam Replace")
    s.turn(s.app, lambda: bottom(theirs))


@scenario
def save_and_then_a_command_with_a_pattern(s: Stage) -> None:
    line = s.line()
    s.edit(s.app, swap("}\n", line + "}\n"))
    s.save(s.app, top(s.function(PERSON)))
    s.bash(f"sed -i {shlex.quote(f's|{line.strip()}|{s.line().strip()}|')} {s.name}/*.c")


@scenario
def save_and_then_a_command_in_a_subdirectory(s: Stage) -> None:
    s.edit(s.app, bottom(s.function()))
    s.save(s.lib, top(s.function(PERSON)))
    s.bash(f"cd {s.name} && sed -i {shlex.quote('$a' + s.line().strip())} lib.c")
