package dev.ait.daemon.support;

import dev.ait.daemon.base.UserChannel;
import dev.ait.schema.wire.Request;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import org.jspecify.annotations.Nullable;

/** The person who calls the services: it keeps what they are told, and answers no unless it is told to agree. */
public final class TestUser implements UserChannel {
    public final List<String> warnings = new CopyOnWriteArrayList<>();
    public final List<String> hints = new CopyOnWriteArrayList<>();
    public final List<String> progress = new CopyOnWriteArrayList<>();
    public final List<String> questions = new CopyOnWriteArrayList<>();

    /** As with {@code --yes}. */
    public volatile boolean agrees;

    public volatile boolean atTerminal;

    /** The path of their terminal. */
    public volatile @Nullable String device;

    /** The line that is typed at a prompt. */
    public volatile @Nullable String types;

    /** As after Ctrl-C. */
    public volatile boolean left;

    /** As with {@code --no-verify}. */
    public volatile boolean skipsHooks;

    @Override
    public void warn(String message) {
        warnings.add(message);
    }

    @Override
    public void hint(String message) {
        hints.add(message);
    }

    @Override
    public void progress(String line) {
        progress.add(line);
    }

    @Override
    public boolean canAsk() {
        return atTerminal;
    }

    @Override
    public boolean confirm(String question) {
        questions.add(question);
        return agrees;
    }

    @Override
    public boolean skipsHooks() {
        return skipsHooks;
    }

    @Override
    public boolean hasLeft() {
        return left;
    }

    @Override
    public Request.Terminal terminal() {
        return new Request.Terminal(atTerminal, atTerminal, atTerminal, 0, device);
    }

    @Override
    public Optional<String> ask(String prompt) {
        questions.add(prompt);
        return Optional.ofNullable(types);
    }
}
