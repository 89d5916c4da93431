package dev.ait.daemon.attempt.hosted;

import dev.ait.daemon.base.Caller;
import dev.ait.daemon.repo.Repo;
import dev.ait.daemon.repo.config.Config;
import dev.ait.daemon.repo.config.ConfigKeys;
import dev.ait.daemon.repo.git.Git;
import dev.ait.daemon.repo.git.Refs;
import dev.ait.daemon.workspace.AttemptNames;
import dev.ait.schema.AitException;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.result.Attempt;
import java.util.regex.Pattern;

/** Fills in the template {@code pr.branch}. */
final class PushedNames {
    private static final Pattern PLACEHOLDER = Pattern.compile("\\{([^{}]*)}");

    private PushedNames() {}

    static String of(Repo repo, Caller caller, Attempt attempt) {
        String template = Config.load(repo.layout(), caller).value(ConfigKeys.PR_BRANCH);
        // An attempt without an issue leaves no stray separator.
        String shape = issue(repo, attempt).isEmpty()
                ? template.replaceAll("\\{issue}[-_/]", "").replaceAll("[-_/]?\\{issue}", "")
                : template;
        String name = PLACEHOLDER.matcher(shape).replaceAll(found -> switch (found.group(1)) {
            case "name" -> attempt.name();
            case "user" -> user(repo.gitAtRoot(caller));
            case "agent" -> AttemptNames.slug(attempt.agentId().split(":", 2)[0]);
            case "date" -> attempt.startedAt().substring(0, "2000-01-01".length());
            case "issue" -> issue(repo, attempt);
            default -> throw invalid("pr.branch has the unknown placeholder " + found.group());
        });
        if (!Refs.isValidBranchName(name)) {
            throw invalid("pr.branch gives '%s', which is not a valid branch name".formatted(name));
        }
        return name;
    }

    private static String user(Git git) {
        return AttemptNames.slug(git.config("github.user")
                .or(() -> git.config("user.email").map(email -> email.replaceAll("^[0-9]+\\+|@.*", "")))
                .orElse("user"));
    }

    private static String issue(Repo repo, Attempt attempt) {
        return repo.store()
                .read(tx -> tx.links().issue(attempt.id()))
                .map(url -> url.substring(url.lastIndexOf('/') + 1))
                .orElse("");
    }

    private static AitException invalid(String problem) {
        return new AitException(ErrorCode.INVALID_INPUT, problem)
                .hint("build it from {name}, {user}, {agent}, {date} and {issue}, or give a name with --branch");
    }
}
