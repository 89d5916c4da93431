package dev.ait.daemon.swarm;

import dev.ait.daemon.agent.hook.Transcripts;
import dev.ait.daemon.agent.run.Assigner;
import dev.ait.daemon.agent.run.RunFinisher;
import dev.ait.daemon.attempt.AttemptCreator;
import dev.ait.daemon.attempt.Checker;
import dev.ait.daemon.attempt.Committer;
import dev.ait.daemon.attempt.Review;
import dev.ait.daemon.attempt.RunLedger;
import dev.ait.daemon.attempt.Verifier;
import dev.ait.daemon.attempt.history.Recorder;
import dev.ait.daemon.attempt.promote.Landing;
import dev.ait.daemon.attempt.promote.Train;
import dev.ait.daemon.repo.Repo;
import dev.ait.daemon.swarm.merge.MergeQueue;
import dev.ait.daemon.swarm.merge.Repairs;
import dev.ait.daemon.swarm.plan.Planner;
import dev.ait.daemon.swarm.plan.Roster;
import dev.ait.daemon.swarm.turn.Follower;
import dev.ait.daemon.swarm.turn.NextPrompt;
import dev.ait.daemon.swarm.turn.Swarms;
import dev.ait.daemon.swarm.turn.Turns;
import dev.ait.daemon.swarm.work.Devlog;
import dev.ait.daemon.swarm.work.Gate;
import dev.ait.daemon.swarm.work.Readiness;
import dev.ait.daemon.swarm.work.ReviewLoop;
import dev.ait.daemon.swarm.work.SwarmAttempts;
import dev.ait.daemon.swarm.work.Worker;
import dev.ait.daemon.workspace.Workspaces;
import dev.ait.daemon.workspace.project.ProjectHooks;
import dev.ait.daemon.workspace.removal.RemovalGuard;
import java.util.concurrent.Executor;

/** The services of swarms, wired together by hand. */
public final class SwarmServices {
    public final Planner planner;
    public final SwarmStarter starter;
    public final Conductor conductor;
    public final Turns turns;
    public final MergeQueue queue;
    public final SwarmControl control;
    public final Follower follower;
    public final NextPrompt nextPrompt;

    /** What swarms need for making and ending attempts. */
    public record Attempts(
            AttemptCreator creator,
            Workspaces workspaces,
            Verifier verifier,
            Committer committer,
            Review review,

            RemovalGuard guard,
            Recorder recorder) {}

    /** What they need for running agents. */
    public record Runs(
            Roster roster, Assigner assigner, RunFinisher finisher, RunLedger ledger, Transcripts transcripts) {}

    /** What they need for checking and landing. */
    public record Merging(Checker checker, ProjectHooks hooks, Train train, Landing landing) {}

    public SwarmServices(Repo repo, Swarms swarms, Attempts attempts, Runs runs, Merging merging, Executor background) {
        turns = new Turns(
                repo,
                runs.assigner(),
                runs.finisher(),
                runs.ledger(),
                attempts.committer(),
                runs.transcripts(),
                background);
        SwarmAttempts side = new SwarmAttempts(repo, attempts.creator(), attempts.verifier(), attempts.guard());
        Readiness readiness =
                new Readiness(repo, runs.ledger(), attempts.verifier(), attempts.committer(), merging.hooks());
        Gate gate = new Gate(merging.checker(), merging.hooks());
        Devlog devlog = new Devlog(repo, merging.landing());
        ReviewLoop reviews = new ReviewLoop(repo, turns, side, devlog);
        planner = new Planner(repo, runs.roster(), attempts.workspaces());
        starter = new SwarmStarter(repo, swarms, runs.roster(), readiness);
        queue = new MergeQueue(
                repo,
                swarms,
                gate,
                new Repairs(repo, merging.train(), turns, reviews, attempts.committer()),
                merging.train(),
                readiness);
        conductor =
                new Conductor(repo, swarms, new Worker(repo, side, turns, gate, reviews, devlog), queue, background);
        control = new SwarmControl(repo, swarms, conductor, runs.ledger(), side, attempts.recorder());
        follower = new Follower(repo, attempts.review(), turns);
        nextPrompt = new NextPrompt(repo, runs.roster(), runs.ledger(), turns);
    }
}
