"""What happens to an agent's work once it is committed. Each rewrite is tried on a large change and on a small one."""

from __future__ import annotations

from collections.abc import Callable

from .scenarios import SCENARIOS, Scenario, row
from .stage import PERSON, Stage, below, bottom, swap, top

Rewrite = Callable[[Stage, list[str]], None]


def rewrite(play: Rewrite) -> Rewrite:
    """`play` is given what the agent has written in `app`: three functions from two prompts, or one short line."""

    def large(s: Stage) -> None:
        s.prompt()
        parts = [s.function(), s.function()]
        s.edit(s.app, below(s.old[0], "".join(parts)))
        s.stop()
        s.prompt()
        parts.append(s.function())
        s.edit(s.app, below(s.old[1], parts[2]))
        s.stop()
        play(s, parts)

    def small(s: Stage) -> None:
        s.prompt()
        line = s.short_line()
        s.edit(s.app, swap(row(s.old[1], 1), line))
        s.stop()
        play(s, [line])

    sizes: dict[str, Scenario] = {"large": large, "small": small}
    SCENARIOS.update({f"{play.__name__}_{size}": whole for size, whole in sizes.items()})
    return play


def _commit_more(s: Stage, message: str = "More") -> None:
    s.save(s.app, bottom(s.function(PERSON)))
    s.sh(f"git commit -qam '{message}'")


@rewrite
def amend(s: Stage, parts: list[str]) -> None:
    s.land()
    s.save(s.app, top(s.function(PERSON)))
    s.sh("git commit -qa --amend --no-edit")


@rewrite
def amend_with_a_new_message(s: Stage, parts: list[str]) -> None:
    s.land()
    s.save(s.app, below(row(parts[-1], 0), s.line(PERSON) + s.line(PERSON)))
    if len(parts) > 1:
        s.save(s.app, lambda text: text.replace(row(parts[-1], 1), s.line(PERSON)).replace(parts[0] + parts[1], ""))
    s.sh("git commit -qa --amend -m 'In other words'")


@rewrite
def reset_and_commit_again(s: Stage, parts: list[str]) -> None:
    s.land()
    s.sh("git reset -q HEAD^")
    _commit_more(s)


@rewrite
def reset_and_split(s: Stage, parts: list[str]) -> None:
    s.land()
    s.sh("git reset -q HEAD^")
    s.stage_only(s.app, swap(parts[-1], ""))
    s.sh("git commit -qm First")
    s.sh("git commit -qam Second")


@rewrite
def pull_with_rebase(s: Stage, parts: list[str]) -> None:
    s.land()
    s.colleague(s.app, top(s.function(PERSON)))
    s.sh("git pull -q --rebase origin main")


@rewrite
def pull_with_a_merge(s: Stage, parts: list[str]) -> None:
    s.land()
    s.colleague(s.app, top(s.function(PERSON)))
    s.sh("git pull -q --no-rebase --no-edit origin main")


@rewrite
def rebase_with_a_conflict(s: Stage, parts: list[str]) -> None:
    s.land()
    s.colleague(s.app, below(s.old[0] if len(parts) > 1 else row(s.old[1], 1), s.line(PERSON)))
    s.sh("git rebase -q origin/main || true")
    s.save(s.app, lambda text: "".join(line for line in text.splitlines(True) if line[:3] not in ("<<<", "===", ">>>")))
    s.sh("git add -A; GIT_EDITOR=true git rebase --continue")


@rewrite
def autosquash(s: Stage, parts: list[str]) -> None:
    s.land()
    s.save(s.app, bottom(s.function(PERSON)))
    s.sh("git commit -qa --fixup HEAD")
    s.sh("GIT_SEQUENCE_EDITOR=true git rebase -qi --autosquash origin/main")


@rewrite
def squash_into_the_persons_commit(s: Stage, parts: list[str]) -> None:
    s.land()
    _commit_more(s)
    s.sh("git reset -q --soft origin/main")
    s.sh("git commit -qm 'All in one'")


@rewrite
def cherry_pick(s: Stage, parts: list[str]) -> None:
    s.publish()
    _commit_more(s)
    s.sh("git cherry-pick topic")


@rewrite
def merge_squash(s: Stage, parts: list[str]) -> None:
    s.publish()
    _commit_more(s)
    s.sh("git merge -q --squash topic")
    s.sh("git commit -qm 'The feature'")


@rewrite
def hosted_squash(s: Stage, parts: list[str]) -> None:
    s.publish()
    s.squash_on_host()


@rewrite
def hosted_squash_onto_new_commits(s: Stage, parts: list[str]) -> None:
    s.publish()
    s.colleague(s.app, top(s.function(PERSON)))
    s.squash_on_host()


@rewrite
def hosted_squash_after_a_review_adds(s: Stage, parts: list[str]) -> None:
    s.publish()
    s.colleague(s.app, bottom(s.function(PERSON)), "topic")
    s.squash_on_host()


@rewrite
def hosted_squash_after_a_review_drops(s: Stage, parts: list[str]) -> None:
    s.publish()
    s.colleague(s.app, swap("".join(parts[:2]) if len(parts) > 1 else s.old[2], ""), "topic")
    s.squash_on_host()


@rewrite
def rename_later(s: Stage, parts: list[str]) -> None:
    s.land()
    s.sh(f"git mv {s.app} {s.name}/main.c; git commit -qm Rename")


@rewrite
def reindent_later(s: Stage, parts: list[str]) -> None:
    s.land()
    s.save(s.app, lambda text: text.replace("    ", "\t"))
    s.sh("git commit -qam Tabs")


@rewrite
def restyle_later(s: Stage, parts: list[str]) -> None:
    s.land()
    s.save(s.app, lambda text: text.replace("'", '"').replace(";", ""))
    s.sh("git commit -qam Style")


@rewrite
def move_later(s: Stage, parts: list[str]) -> None:
    s.land()
    s.save(s.app, lambda text: text.replace(s.old[0], "") + s.old[0])
    s.sh("git commit -qam Order")


@rewrite
def revert_and_restore(s: Stage, parts: list[str]) -> None:
    s.land()
    s.sh("git revert --no-edit HEAD")
    s.sh("git revert --no-edit HEAD")


@rewrite
def send_as_a_patch(s: Stage, parts: list[str]) -> None:
    s.publish()
    _commit_more(s)
    s.sh("git format-patch -1 --stdout topic | git am -q")
