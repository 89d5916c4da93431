package dev.ait.daemon.server.web;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.ait.daemon.Services;
import dev.ait.daemon.base.Log;
import dev.ait.schema.AitException;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.wire.Reply;
import io.netty.handler.codec.http.HttpResponseStatus;
import java.nio.file.InvalidPathException;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Dispatches the review page's API calls by name. Each answer has a result or an error, and the progress messages of
 * the call.
 */
final class PageApi {
    private final Map<String, Function<PageCall, Object>> calls;

    @JsonInclude(JsonInclude.Include.NON_NULL)
    record Answer(
            @Nullable Object result,
            Reply.@Nullable Failure error,
            @Nullable String question,
            List<String> notes) {
        static Answer of(Object result) {
            return new Answer(result, null, null, List.of());
        }

        static Answer refusal(ErrorCode code, String message) {
            return new Answer(null, Reply.Failure.of(new AitException(code, message)), null, List.of());
        }

        HttpResponseStatus status() {
            if (error == null) {
                return HttpResponseStatus.OK;
            }
            return switch (ErrorCode.fromWireName(error.code())) {
                case NOT_FOUND -> HttpResponseStatus.NOT_FOUND;
                case USAGE, INVALID_INPUT -> HttpResponseStatus.BAD_REQUEST;
                case INTERNAL, STORAGE, GIT_FAILED -> HttpResponseStatus.INTERNAL_SERVER_ERROR;
                default -> HttpResponseStatus.CONFLICT;
            };
        }
    }

    PageApi(Services services) {
        RepositoryReads repository = new RepositoryReads(services);
        AttemptReads attempts = new AttemptReads(services);
        BlameReads blame = new BlameReads(services);
        PageActions actions = new PageActions(services);
        SwarmActions swarms = new SwarmActions(services);
        calls = Map.ofEntries(
                Map.entry("summary", repository::summary),
                Map.entry("board", repository::board),
                Map.entry("work", repository::work),
                Map.entry("conflicts", repository::conflicts),
                Map.entry("compare", repository::compare),
                Map.entry("swarms", repository::swarms),
                Map.entry("swarm", repository::swarm),
                Map.entry("memory", repository::memory),
                Map.entry("query", repository::query),
                Map.entry("stats", repository::stats),
                Map.entry("history", repository::history),
                Map.entry("attempt", attempts::attempt),
                Map.entry("diff", attempts::diff),
                Map.entry("timeline", attempts::timeline),
                Map.entry("checkpoint", attempts::checkpoint),
                Map.entry("logs", attempts::logs),
                Map.entry("files", blame::files),
                Map.entry("blame", blame::file),
                Map.entry("story", blame::story),
                Map.entry("plan", actions::plan),
                Map.entry("promote", actions::promote),
                Map.entry("discard", actions::discard),
                Map.entry("rewind", actions::rewind),
                Map.entry("undo", actions::undo),
                Map.entry("choices", swarms::choices),
                Map.entry("start", swarms::startTask),
                Map.entry("kill", swarms::kill),
                Map.entry("split", swarms::plan),
                Map.entry("launch", swarms::start),
                Map.entry("stop", swarms::stop),
                Map.entry("resume", swarms::resume),
                Map.entry("queue", swarms::predictMerge),
                Map.entry("merge", swarms::merge),
                Map.entry("agents", actions::agents),
                Map.entry("prompt", actions::prompt));
    }

    Answer answer(String name, PageCall call) {
        Function<PageCall, Object> handler = calls.get(name);
        if (handler == null) {
            return Answer.refusal(ErrorCode.NOT_FOUND, "there is no call '%s'".formatted(name));
        }
        try {
            return new Answer(handler.apply(call), null, null, call.notes());
        } catch (AitException e) {
            return new Answer(null, Reply.Failure.of(e), call.question(), call.notes());
        } catch (InvalidPathException e) {
            return Answer.refusal(ErrorCode.INVALID_INPUT, "ait cannot use the path '%s'".formatted(e.getInput()));
        } catch (RuntimeException | StackOverflowError | OutOfMemoryError e) {
            Log.error("the page's call '%s' failed".formatted(name), e);
            return Answer.refusal(
                    ErrorCode.INTERNAL, "ait has a bug: %s; the daemon's log has the details".formatted(e));
        }
    }
}
