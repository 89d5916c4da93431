package dev.ait.daemon.server.web;

import com.fasterxml.jackson.databind.JsonNode;
import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.UserChannel;
import dev.ait.schema.AitException;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.Named;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** One API call from the review page: its arguments, and the {@link UserChannel} that replaces a terminal. */
final class PageCall implements UserChannel {
    private static final int MAX_NOTES = 200;

    private final JsonNode arguments;
    private final UiSession session;
    private final OpenPages pages;
    private final BooleanSupplier disconnected;
    private final Deque<String> notes = new ArrayDeque<>();
    private @Nullable String question;

    /**
     * The directory, environment and launcher of the latest {@code ait ui}. Project hooks and agents get this
     * environment, which is never stored.
     */
    record UiSession(Path directory, Map<String, String> env, List<String> launcher) {}

    PageCall(JsonNode arguments, UiSession session, OpenPages pages, BooleanSupplier disconnected) {
        this.arguments = arguments;
        this.session = session;
        this.pages = pages;
        this.disconnected = disconnected;
    }

    Caller caller() {
        return callerIn(session.directory());
    }

    Caller callerIn(Path directory) {
        return new Caller(directory, session.env(), this);
    }

    String text(String name) {
        return optional(name).orElseThrow(() -> invalid(name, "is missing"));
    }

    /** An empty argument counts as absent. */
    Optional<String> optional(String name) {
        JsonNode value = arguments.path(name);
        if (value.isContainerNode() || value.asText().indexOf('\0') >= 0) {
            throw invalid(name, "must be text");
        }
        return Optional.of(value.asText("")).filter(text -> !text.isEmpty());
    }

    int number(String name, int otherwise) {
        Optional<String> given = optional(name);
        if (given.isPresent() && !given.get().matches("[0-9]{1,9}")) {
            throw invalid(name, "must be a number");
        }
        return given.map(Integer::parseInt).orElse(otherwise);
    }

    boolean flag(String name) {
        return arguments.path(name).asBoolean();
    }

    <E extends Enum<E> & Named> Optional<E> choice(String name, Class<E> type) {
        return optional(name)
                .map(text -> Arrays.stream(type.getEnumConstants())
                        .filter(constant -> constant.text().equals(text))
                        .findFirst()
                        .orElseThrow(() -> invalid(name, "cannot be '%s'".formatted(text))));
    }

    synchronized List<String> notes() {
        return List.copyOf(notes);
    }

    /** The confirmation that a service asked for, which the page must now show to the user. */
    @Nullable
    String question() {
        return question;
    }

    /**
     * Returns true only if the user has agreed to exactly this text, so a command that has changed since needs a new
     * confirmation.
     */
    @Override
    public boolean confirm(String asked) {
        for (JsonNode agreed : arguments.path("agreed")) {
            if (agreed.asText().equals(asked)) {
                return true;
            }
        }
        question = asked;
        return false;
    }

    @Override
    public boolean canAsk() {
        return true;
    }

    @Override
    public void warn(String message) {
        progress("warning: " + message);
    }

    @Override
    public synchronized void progress(String line) {
        notes.add(line);
        if (notes.size() > MAX_NOTES) {
            notes.remove();
        }
        optional("call").ifPresent(call -> pages.progress(call, line));
    }

    @Override
    public boolean hasLeft() {
        return disconnected.getAsBoolean();
    }

    @Override
    public List<String> launcher() {
        return session.launcher();
    }

    private static AitException invalid(String name, String problem) {
        return new AitException(ErrorCode.INVALID_INPUT, "'%s' %s".formatted(name, problem));
    }
}
