"""Scenarios in which git's everyday commands, the agent's or a person's, carry lines from one place to another."""

from __future__ import annotations

from .scenarios import SCENARIOS, Scenario, row, scenario
from .stage import EARLIER, PERSON, Stage, below, bottom, swap, top

DROP_MARKERS = "sed -i '/^[<=>]\\{7\\}/d'"


def whole(play: Scenario) -> Scenario:
    SCENARIOS[play.__name__] = play
    return play


@scenario
def agent_applies_a_colleagues_diff(s: Stage) -> None:
    s.colleague(s.lib, bottom(s.function(EARLIER)), "other")
    s.bash("git diff origin/main origin/other | git apply")
    s.edit(s.app, bottom(s.function()))


@scenario
def agent_applies_a_patch_that_it_wrote(s: Stage) -> None:
    added = s.function().splitlines()
    first = s.old[0].splitlines()[0]
    hunk = f"@@ -1 +1,{len(added) + 1} @@\n" + "".join(f"+{line}\n" for line in added) + f" {first}\n"
    s.bash(f"git apply --unidiff-zero <<'EOF'\n--- a/{s.app}\n+++ b/{s.app}\n{hunk}EOF")


@scenario
def agent_redirects_git_show_and_appends(s: Stage) -> None:
    s.colleague(s.lib, bottom(s.function(EARLIER)), "other")
    s.bash(f'git show origin/other:{s.lib} > {s.lib} && cat >> {s.lib} <<"EOF"\n{s.function()}EOF')


@scenario
def agent_stashes_to_test_and_pops_in_the_next_turn(s: Stage) -> None:
    s.save(s.lib, bottom(s.function(PERSON)))
    s.edit(s.app, bottom(s.function()))
    s.edit(f"{s.name}/new.c", bottom(s.function()))
    s.bash("git stash -qu")
    s.stop()
    s.prompt()
    s.bash("git stash pop -q")
    s.edit(s.app, top(s.function()))


@scenario
def agent_picks_without_committing(s: Stage) -> None:
    s.colleague(s.app, top(s.function(EARLIER)), "other")
    s.bash("git cherry-pick -n origin/other")
    s.edit(s.app, bottom(s.function()))
    s.bash("git commit -qam 'Theirs and mine'")


@scenario
def agent_retypes_a_conflict_with_both_sides(s: Stage) -> None:
    s.edit(s.app, top(s.function()))
    s.bash("git commit -qam Mine")
    s.stop()
    theirs, mine = s.function(EARLIER), s.read(s.app)
    s.colleague(s.app, top(theirs))
    s.prompt()
    s.bash("git rebase -q origin/main || true")
    s.edit(s.app, lambda _: theirs + s.function() + mine)
    s.bash("git add -A; GIT_EDITOR=true git rebase --continue")


@scenario
def person_resolves_a_conflicting_stash(s: Stage) -> None:
    s.edit(s.app, top(s.function()))
    s.stop()
    s.sh("git stash -q")
    s.save(s.app, top(s.function(PERSON)))
    s.sh(f"git commit -qam Theirs; git stash pop -q || true; {DROP_MARKERS} {s.app}; git reset -q; git stash drop -q")


@scenario
def switch_with_merge_of_uncommitted_lines(s: Stage) -> None:
    s.colleague(s.app, top(s.function(EARLIER)), "other")
    s.edit(s.app, bottom(s.function()))
    s.stop()
    s.sh("git switch -q --merge -c side origin/other; git commit -qam 'On the side'; git switch -q -; git merge -q side")


@scenario
def person_discards_and_writes_in_the_same_place(s: Stage) -> None:
    s.edit(s.app, below(s.old[0], s.function()))
    s.edit(s.lib, bottom(s.function()))
    s.stop()
    s.sh(f"git restore {s.app}")
    s.save(s.app, below(s.old[0], s.function(PERSON)))


@scenario
def person_moves_uncommitted_lines_to_another_file(s: Stage) -> None:
    mine = s.function()
    s.edit(s.app, bottom(mine + s.function()))
    s.stop()
    s.save(s.app, swap(mine, ""))
    s.save(s.lib, top(s.function(PERSON) + mine))


@scenario
def person_renames_the_agents_new_file_and_edits_it(s: Stage) -> None:
    s.edit(f"{s.name}/new.c", bottom(s.function() + s.function()))
    s.stop()
    s.sh(f"mv {s.name}/new.c {s.name}/better.c")
    s.save(f"{s.name}/better.c", top(s.function(PERSON)))


@scenario
def staged_version_is_committed_after_the_agent_rewrote_it(s: Stage) -> None:
    first = s.line()
    s.edit(s.app, swap("}\n", first + "}\n"))
    s.stop()
    s.sh("git add -A")
    s.turn(s.app, lambda: swap(first, s.line()))
    s.sh("git commit -qm 'The first version'; git checkout -q -- .")


@scenario
def revert_of_a_revert(s: Stage) -> None:
    s.edit(s.app, bottom(s.function()))
    s.stop()
    s.sh("git commit -qam Add; git revert --no-edit HEAD")
    s.save(s.app, top(s.function(PERSON)))
    s.sh("git commit -qam Other; git revert --no-edit HEAD^")


@whole
def one_commit_split_in_two_after_landing(s: Stage) -> None:
    s.turn(s.app, lambda: swap("}\n", s.short_line() + "}\n"))
    s.turn(s.lib, lambda: bottom(s.function()))
    s.land()
    s.save(s.app, bottom(s.function(PERSON)))
    s.sh(f"git reset -q origin/main; git commit -qm One {s.app}; git commit -qam Two")


@whole
def short_lines_of_two_turns_squashed_on_a_moved_host(s: Stage) -> None:
    s.turn(s.app, lambda: swap("}\n", s.short_line() + "}\n"))
    s.sh("git commit -qam First")
    s.turn(s.lib, lambda: swap("}\n", s.short_line() + "}\n"))
    s.publish()
    s.colleague(s.app, bottom(s.function(EARLIER)))
    s.squash_on_host()


@whole
def reviewer_adds_to_the_branch_before_the_squash(s: Stage) -> None:
    s.prompt()
    changed = s.line()
    s.edit(s.app, bottom(s.function().replace("}\n", changed + "}\n")))
    s.stop()
    s.publish()
    s.colleague(s.app, swap(changed, s.line(PERSON) + s.line(PERSON)), "topic")
    s.squash_on_host()


@whole
def restack_with_plumbing(s: Stage) -> None:
    s.turn(s.app, lambda: swap("}\n", s.short_line() + "}\n"))
    s.land()
    s.colleague(s.app, bottom(s.function(EARLIER)))
    s.sh("git reset -q --hard $(git commit-tree -p origin/main -m Restacked $(git merge-tree --write-tree origin/main HEAD))")


@whole
def patch_by_mail_onto_a_renamed_file(s: Stage) -> None:
    s.turn(s.app, lambda: bottom(s.function()))
    s.land()
    s.sh(f"git format-patch --stdout origin/main > $HOME/{s.name}.mbox; git reset -q --hard origin/main")
    s.sh(f"git mv {s.app} {s.name}/main.c; git commit -qm Rename; git am -q3 $HOME/{s.name}.mbox")


@whole
def amended_three_times_with_a_persons_lines(s: Stage) -> None:
    s.turn(s.app, lambda: swap("}\n", s.short_line() + s.short_line() + "}\n"))
    s.land()
    for number, change in enumerate([top(s.function(PERSON)), swap("}\n", s.short_line(PERSON) + "}\n"), bottom(s.function(PERSON))]):
        s.save(s.app, change)
        s.sh(f"git commit -qa --amend -m 'Version {number}'")


@whole
def pull_with_rebase_and_autostash_in_mid_turn(s: Stage) -> None:
    s.turn(s.app, lambda: bottom(s.function()))
    s.sh("git commit -qam First")
    s.prompt()
    s.edit(s.app, below(s.old[1], s.function()))
    s.colleague(s.app, top(s.function(EARLIER)))
    s.sh("git pull -q --rebase --autostash origin main")
    s.edit(s.lib, top(s.function()))
    s.stop()
    s.land()


@whole
def changed_line_squashed_with_a_persons_work(s: Stage) -> None:
    s.turn(s.app, lambda: swap(row(s.old[1], 1), s.short_line()))
    s.publish()
    s.colleague(s.app, bottom(s.function(PERSON) + s.function(PERSON)), "topic")
    s.squash_on_host()


@whole
def review_drops_one_of_two_small_changes(s: Stage) -> None:
    s.prompt()
    dropped = s.short_line()
    s.edit(s.app, swap("}\n", s.short_line() + "}\n"))
    s.edit(s.lib, swap("}\n", dropped + "}\n"))
    s.stop()
    s.publish()
    s.colleague(s.lib, swap(dropped, ""), "topic")
    s.squash_on_host()


@whole
def review_replaces_two_of_three_functions(s: Stage) -> None:
    s.prompt()
    dropped = s.function() + s.function()
    s.edit(s.app, bottom(s.function() + dropped))
    s.stop()
    s.publish()
    s.colleague(s.app, swap(dropped, s.function(PERSON) + s.function(PERSON)), "topic")
    s.squash_on_host()


@whole
def review_replaces_most_of_a_new_file(s: Stage) -> None:
    s.prompt()
    dropped = s.function() + s.function()
    s.edit(f"{s.name}/new.c", bottom(s.function() + dropped))
    s.stop()
    s.publish()
    s.colleague(f"{s.name}/new.c", swap(dropped, s.function(PERSON) + s.function(PERSON)), "topic")
    s.squash_on_host()


@whole
def soft_reset_and_a_rewrite_of_most_lines(s: Stage) -> None:
    s.prompt()
    dropped = s.line() + s.line() + s.line()
    s.edit(s.app, swap("}\n", s.line() + dropped + "}\n"))
    s.stop()
    s.land()
    s.sh("git reset -q --soft origin/main")
    s.save(s.app, swap(dropped, s.line(PERSON) + s.line(PERSON)))
    s.sh("git commit -qam Again --date=@$(($(git log -1 --format=%at ORIG_HEAD) + 60))")


@whole
def amend_that_resets_the_author(s: Stage) -> None:
    s.prompt()
    dropped = s.line() + s.line()
    s.edit(s.app, swap("}\n", s.line() + dropped + "}\n"))
    s.stop()
    s.land()
    s.save(s.app, swap(dropped, s.line(PERSON) + s.line(PERSON)))
    s.sh("git commit -qa --amend -m Mine --date=@$(($(git log -1 --format=%at) + 60))")


@whole
def agent_takes_an_earlier_agents_file(s: Stage) -> None:
    s.turn(s.app, lambda: bottom(s.function()))
    s.publish()
    s.another_session()
    s.bash(f"git checkout topic -- {s.app}")
    s.edit(s.app, top(s.function()))
    s.stop()
    s.land()


@whole
def person_takes_an_earlier_agents_file(s: Stage) -> None:
    s.turn(s.app, lambda: bottom(s.function()))
    s.publish()
    s.another_session()
    s.edit(s.lib, top(s.function()))
    s.stop()
    s.sh(f"git checkout topic -- {s.app}")
    s.land()


@whole
def agent_squashes_an_earlier_agents_branch(s: Stage) -> None:
    s.turn(s.app, lambda: swap("}\n", s.short_line() + "}\n"))
    s.publish()
    s.another_session()
    s.bash("git merge -q --squash topic && git commit -qm Squashed")
    s.edit(s.lib, top(s.function()))
    s.stop()
    s.land()


@whole
def agent_reverts_the_removal_of_an_earlier_agents_lines(s: Stage) -> None:
    s.prompt()
    first = s.function()
    s.edit(s.app, bottom(first))
    s.stop()
    s.land()
    s.save(s.app, lambda text: text.replace(first, "").replace(s.old[0], ""))
    s.sh("git commit -qam Remove")
    s.another_session()
    s.bash("git revert --no-edit HEAD")
    s.stop()
    s.land()


@whole
def agent_moves_an_earlier_agents_function_to_another_file(s: Stage) -> None:
    s.prompt()
    first = s.function()
    s.edit(s.app, bottom(first))
    s.stop()
    s.land()
    s.another_session()
    s.edit(s.lib, top(first))
    s.edit(s.app, swap(first, s.function()))
    s.stop()
    s.land()


@whole
def agent_formats_an_earlier_agents_lines(s: Stage) -> None:
    s.program("clang-format", "sed -i \"s/'/\\\"/g\" $2")
    s.turn(s.app, lambda: bottom(s.function()))
    s.land()
    s.another_session()
    s.edit(s.app, top(s.function()))
    s.bash(f"clang-format -i {s.app}")
    s.stop()
    s.land()


@whole
def history_is_pruned_after_a_squash(s: Stage) -> None:
    s.turn(s.app, lambda: bottom(s.function()))
    s.publish()
    s.squash_on_host()
    s.sh("git reflog expire --expire=now --all; git gc -q --prune=now")
