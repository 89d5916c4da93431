package dev.ait.daemon.attempt.promote;

import dev.ait.daemon.attempt.CheckRunner;
import dev.ait.daemon.attempt.gate.Gates;
import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Texts;
import dev.ait.daemon.repo.Repo;
import dev.ait.daemon.repo.config.CommandApprovals;
import dev.ait.daemon.repo.config.Config;
import dev.ait.daemon.repo.config.ConfigKeys;
import dev.ait.daemon.repo.store.model.Observation;
import dev.ait.schema.AitException;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.Check;
import dev.ait.schema.result.ReviewRound;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Weighs what checks and checkers said of one attempt that is being promoted. An objection is a question on a terminal
 * and a warning elsewhere, unless {@code promote.require} makes it a refusal. Whatever is overridden is recorded.
 */
public final class PromotionGate {
    private static final String CHECKS = "checks";
    private static final String APPROVAL = "approval";

    private final Repo repo;
    private final Caller caller;
    private final Attempt attempt;
    private final boolean override;
    private final Config config;
    private final Set<String> overridden = new LinkedHashSet<>();

    /** {@code reason} follows the attempt's name. {@code requirement} is the one of {@code promote.require} that it breaks. */
    public record Objection(String reason, @Nullable String requirement) {}

    /** {@code attempt} has its work committed, and has not been rewritten for the target yet. */
    public PromotionGate(Repo repo, Caller caller, Attempt attempt, boolean override) {
        this.repo = repo;
        this.caller = caller;
        this.attempt = attempt;
        this.override = override;
        this.config = Config.load(repo.layout(), caller);
    }

    /** Runs the required checks that have not passed on these files, and throws unless the promotion may begin. */
    void admit(CheckRunner checkRunner) {
        List<String> due = override || caller.user().skipsHooks() ? List.of() : missingChecks();
        if (!due.isEmpty()) {
            new CommandApprovals(repo.layout()).require(caller, config.get(ConfigKeys.SWARM_CHECK));
            caller.user().progress("checking " + attempt.name());
            if (checkRunner.testCommit(caller, List.of(attempt), attempt.headOid(), due).stream()
                    .allMatch(Check::passed)) {
                checkRunner.testWithTargetVersion(
                        caller, List.of(attempt), attempt.baseRefOid(), attempt.headOid(), due);
            }
        }
        reviewObjection().ifPresent(this::weigh);
        checkObjection(caller.user().skipsHooks() ? List.of() : preMerge()).ifPresent(this::weigh);
    }

    /** Call it after {@code pre_merge}, which may have set or cleared the mark, and right before the branch moves. */
    void pass() {
        markObjection().ifPresent(this::weigh);
        record();
    }

    /** What a promotion would object to, going by the checks that have run. Those in {@code upcoming} are yet to run. */
    public List<Objection> objections(List<String> upcoming) {
        return Stream.of(reviewObjection(), checkObjection(upcoming), markObjection())
                .flatMap(Optional::stream)
                .toList();
    }

    /** As {@link #objections}, for a promotion that is only predicted. */
    List<Objection> predict() {
        return objections(
                caller.user().skipsHooks()
                        ? List.of()
                        : Stream.concat(preMerge().stream(), missingChecks().stream())
                                .toList());
    }

    /** Records that the attempt lands in spite of these objections. */
    public void record(List<Objection> objections) {
        objections.forEach(objection -> overridden.add(objection.reason()));
        record();
    }

    private void record() {
        if (caller.user().skipsHooks()
                && !preMerge().isEmpty()
                && !passedChecks().containsAll(preMerge())) {
            overridden.add("skipped its checks with --no-verify");
        }
        repo.store().update(tx -> {
            List<String> known = tx.evidence().texts(attempt.id(), Observation.Kind.OVERRIDE);
            overridden.stream()
                    .filter(reason -> !known.contains(reason))
                    .forEach(reason -> tx.evidence().log(attempt.id(), Observation.Kind.OVERRIDE, reason));
        });
    }

    private void weigh(Objection objection) {
        if (!overridden.add(objection.reason())) {
            return;
        }
        String text = attempt.name() + " " + objection.reason();
        if (objection.requirement() != null && !override) {
            throw new AitException(
                            ErrorCode.CHECK_FAILED,
                            "%s, and promote.require has \"%s\"".formatted(text, objection.requirement()))
                    .hint(
                            objection.requirement().equals(APPROVAL)
                                    ? "to have it reviewed: ait review --attempt " + attempt.name()
                                    : "'ait attempt show %s' lists its checks".formatted(attempt.name()))
                    .hint("to land it anyway, on record: ait attempt promote %s --override".formatted(attempt.name()));
        }
        if (override || !caller.user().canAsk()) {
            caller.user().warn(text);
        } else if (!caller.user().confirm(text + ". Promote it anyway?")) {
            throw new AitException(ErrorCode.NOT_APPROVED, "nothing has landed: " + text);
        }
    }

    private Optional<Objection> reviewObjection() {
        Optional<ReviewRound> round = repo.store()
                .read(tx -> tx.reviews().latest(attempt.id()))
                .filter(last -> last.commit().equals(attempt.headOid()));
        if (round.isPresent() && round.get().verdict() == ReviewRound.Verdict.REVISE) {
            return Optional.of(new Objection(
                    "was rejected by %s (%s)"
                            .formatted(
                                    round.get().checker(),
                                    Texts.clip(Texts.firstLine(round.get().feedback()), 200)),
                    ifRequired(APPROVAL)));
        }
        return ifRequired(APPROVAL) == null
                        || round.filter(last -> last.approves(attempt.headOid()))
                                .isPresent()
                ? Optional.empty()
                : Optional.of(new Objection("has no approval of its latest commit", APPROVAL));
    }

    private Optional<Objection> checkObjection(List<String> upcoming) {
        if (ifRequired(CHECKS) == null) {
            return Optional.empty();
        }
        Set<String> passed = passedChecks();
        List<String> expected =
                Stream.concat(preMerge().stream(), otherChecks().stream()).toList();
        List<String> missing = (expected.isEmpty() ? results().stream().map(Check::command) : expected.stream())
                .filter(line -> !passed.contains(line) && !upcoming.contains(line))
                .map(repo.redactor(caller)::redact)
                .toList();
        if (!missing.isEmpty()) {
            return Optional.of(new Objection("has not passed: " + Texts.some(missing), CHECKS));
        }
        return passed.isEmpty() && upcoming.isEmpty()
                ? Optional.of(new Objection("has passed no check, as hooks.pre_merge names none", CHECKS))
                : Optional.empty();
    }

    /** Files that are the same as on the base again no longer count. */
    private Optional<Objection> markObjection() {
        List<String> files = new ArrayList<>(repo.store().read(tx -> tx.checks().ownVersions(attempt.id())));
        if (!files.isEmpty()) {
            files.retainAll(repo.git(caller).trees().changedPaths(attempt.baseRefOid(), attempt.headOid()));
        }
        return files.isEmpty() ? Optional.empty() : Optional.of(new Objection(Gates.mark(files), ifRequired(CHECKS)));
    }

    private List<String> missingChecks() {
        if (ifRequired(CHECKS) == null) {
            return List.of();
        }
        Set<String> passed = passedChecks();
        return otherChecks().stream()
                .filter(line -> !passed.contains(line) && !preMerge().contains(line))
                .toList();
    }

    /** The checks of the attempt's swarm, or else those that a swarm would have. */
    private List<String> otherChecks() {
        return repo.store()
                .read(tx -> tx.subtasks()
                        .ofAttempt(attempt.id())
                        .map(task -> tx.swarms().get(task.swarmId()).options().checks()))
                .orElseGet(() -> config.get(ConfigKeys.SWARM_CHECK).value());
    }

    private List<String> preMerge() {
        return config.get(ConfigKeys.PRE_MERGE).value();
    }

    private List<Check> results() {
        String tree = repo.git(caller).trees().of(attempt.headOid());
        return repo.store().read(tx -> tx.checks().forTree(attempt.id(), tree));
    }

    private Set<String> passedChecks() {
        return results().stream().filter(Check::passed).map(Check::command).collect(Collectors.toSet());
    }

    private @Nullable String ifRequired(String requirement) {
        return config.value(ConfigKeys.PROMOTE_REQUIRE).contains(requirement) ? requirement : null;
    }
}
