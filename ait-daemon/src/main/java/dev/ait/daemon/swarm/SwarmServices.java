package dev.ait.daemon.swarm;

import dev.ait.daemon.agent.hook.TranscriptReader;
import dev.ait.daemon.agent.run.RunFinisher;
import dev.ait.daemon.agent.run.UnattendedRunStarter;
import dev.ait.daemon.attempt.AttemptCommitter;
import dev.ait.daemon.attempt.AttemptCreator;
import dev.ait.daemon.attempt.AttemptReader;
import dev.ait.daemon.attempt.AttemptRefresher;
import dev.ait.daemon.attempt.CheckRunner;
import dev.ait.daemon.attempt.RunLiveness;
import dev.ait.daemon.attempt.history.UndoRecorder;
import dev.ait.daemon.attempt.promote.BatchPromoter;
import dev.ait.daemon.attempt.promote.BranchMover;
import dev.ait.daemon.attempt.promote.CarriedCommits;
import dev.ait.daemon.provenance.checkpoint.ToolCheckpoints;
import dev.ait.daemon.repo.Repo;
import dev.ait.daemon.swarm.merge.MergeQueue;
import dev.ait.daemon.swarm.merge.MergeRepairs;
import dev.ait.daemon.swarm.merge.Restacker;
import dev.ait.daemon.swarm.plan.AgentRoster;
import dev.ait.daemon.swarm.plan.Planner;
import dev.ait.daemon.swarm.turn.DetachedRuns;
import dev.ait.daemon.swarm.turn.FollowUpPrompt;
import dev.ait.daemon.swarm.turn.OutputFollower;
import dev.ait.daemon.swarm.turn.SubtaskTurns;
import dev.ait.daemon.swarm.turn.SwarmReader;
import dev.ait.daemon.swarm.turn.TurnRunner;
import dev.ait.daemon.swarm.work.CommitGate;
import dev.ait.daemon.swarm.work.Devlog;
import dev.ait.daemon.swarm.work.ReadinessCheck;
import dev.ait.daemon.swarm.work.ReviewLoop;
import dev.ait.daemon.swarm.work.SubtaskWorker;
import dev.ait.daemon.swarm.work.SwarmAttempts;
import dev.ait.daemon.workspace.AttemptWorktrees;
import dev.ait.daemon.workspace.project.ProjectHooks;
import dev.ait.daemon.workspace.removal.RemovalGuard;
import java.util.concurrent.Executor;

/** The services of swarms, wired together by hand. */
public final class SwarmServices {
    public final Planner planner;
    public final SwarmStarter starter;
    public final SubtaskScheduler scheduler;
    public final TurnRunner turns;
    public final MergeQueue queue;
    public final SwarmControl control;
    public final OutputFollower follower;
    public final FollowUpPrompt followUpPrompt;
    public final DetachedRuns detached;
    public final AgentRoster roster;

    /** The services that create and remove attempts. */
    public record Attempts(
            AttemptCreator creator,
            AttemptWorktrees worktrees,
            AttemptRefresher refresher,
            AttemptCommitter committer,
            AttemptReader reader,

            RemovalGuard guard,
            UndoRecorder recorder) {}

    /** The services that run agents. */
    public record Runs(
            AgentRoster roster,
            UnattendedRunStarter unattendedRuns,
            RunFinisher finisher,
            RunLiveness liveness,
            TranscriptReader transcripts,
            ToolCheckpoints toolCalls) {}

    /** The services that check and promote attempts. */
    public record Merging(
            CheckRunner checkRunner,
            ProjectHooks hooks,
            BatchPromoter promoter,
            Restacker restacker,
            BranchMover mover) {}

    public SwarmServices(
            Repo repo, SwarmReader swarms, Attempts attempts, Runs runs, Merging merging, Executor background) {
        turns = new TurnRunner(
                repo,
                runs.unattendedRuns(),
                runs.finisher(),
                runs.liveness(),
                attempts.committer(),
                new CarriedCommits(repo, attempts.refresher(), attempts.committer()),
                runs.transcripts(),
                runs.toolCalls(),
                merging.hooks(),
                background);
        SubtaskTurns subtaskTurns = new SubtaskTurns(repo, turns);
        SwarmAttempts swarmAttempts =
                new SwarmAttempts(repo, attempts.creator(), attempts.refresher(), attempts.guard());
        ReadinessCheck readiness =
                new ReadinessCheck(repo, runs.liveness(), attempts.refresher(), attempts.committer(), merging.hooks());
        CommitGate gate = new CommitGate(merging.checkRunner(), merging.hooks());
        Devlog devlog = new Devlog(repo, merging.mover());
        ReviewLoop reviews = new ReviewLoop(repo, subtaskTurns, swarmAttempts, devlog);
        planner = new Planner(repo, runs.roster(), attempts.worktrees());
        starter = new SwarmStarter(repo, swarms, runs.roster(), readiness);
        queue = new MergeQueue(
                repo,
                swarms,
                gate,
                new MergeRepairs(repo, merging.restacker(), subtaskTurns, reviews, attempts.committer()),
                merging.promoter(),
                readiness);
        scheduler = new SubtaskScheduler(
                repo,
                swarms,
                new SubtaskWorker(repo, swarmAttempts, subtaskTurns, gate, reviews, devlog),
                queue,
                background);
        control = new SwarmControl(
                repo, swarms, scheduler, runs.liveness(), swarmAttempts, attempts.recorder(), readiness);
        follower = new OutputFollower(repo, attempts.reader(), turns);
        detached = new DetachedRuns(repo, turns);
        roster = runs.roster();
        followUpPrompt = new FollowUpPrompt(repo, runs.roster(), runs.liveness(), turns);
    }
}
