package dev.ait.daemon.attempt.hosted;

import dev.ait.daemon.repo.git.Git;
import dev.ait.daemon.repo.git.RemoteBranches;
import java.util.HashSet;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Which repository on a host such as GitHub each remote stands for. */
public final class HostedRemotes {
    /** {@code https://HOST/OWNER/NAME}, {@code ssh://USER@HOST/OWNER/NAME} or {@code USER@HOST:OWNER/NAME}. */
    private static final Pattern URL =
            Pattern.compile("((?:https?|ssh|git)://[^/]+/|[^/:]+:/?)([^/:]+)/([^/]+?)(?:\\.git)?/?");

    private final Map<String, Address> pushedTo = new TreeMap<>();
    private final Set<String> owners = new HashSet<>();

    private record Address(String start, String owner, String name) {}

    public HostedRemotes(Git git) {
        for (RemoteBranches.Remote remote : new RemoteBranches(git).addresses()) {
            parse(remote.pushUrl()).ifPresent(address -> pushedTo.put(remote.name(), address));
            Stream.of(remote.url(), remote.pushUrl())
                    .flatMap(url -> parse(url).stream())
                    .forEach(address -> owners.add(address.owner().toLowerCase(Locale.ROOT)));
        }
    }

    /**
     * The owner by which GitHub tells the remote's branches from those of other forks. Empty if there is no other
     * owner, as the name in a URL may be a former one.
     */
    public Optional<String> forkOwner(String remote) {
        return Optional.ofNullable(pushedTo.get(remote))
                .filter(address -> owners.size() > 1)
                .or(() -> parse(remote))
                .map(Address::owner);
    }

    /** {@code OWNER/NAME}. */
    Optional<String> repositoryOf(String remote) {
        return Optional.ofNullable(pushedTo.get(remote)).map(address -> address.owner() + "/" + address.name());
    }

    Optional<String> named(String repository) {
        return pushedTo.keySet().stream()
                .filter(remote -> repositoryOf(remote).orElseThrow().equalsIgnoreCase(repository))
                .findFirst();
    }

    /** The remote for {@code OWNER/NAME}, or else its URL in the protocol that the user's remotes have. */
    String reach(PullRequestAddress request, String repository) {
        return named(repository)
                .orElseGet(() -> pushedTo.values().stream()
                                .map(Address::start)
                                .filter(start -> start.contains(request.host()))
                                // The URL is stored, and must have no token in it.
                                .map(start -> start.replaceFirst("^(https?://)[^/]*@", "$1"))
                                .findFirst()
                                .orElse("https://" + request.host() + "/")
                        + repository
                        + ".git");
    }

    private static Optional<Address> parse(String url) {
        Matcher parts = URL.matcher(url);
        return parts.matches()
                ? Optional.of(new Address(parts.group(1), parts.group(2), parts.group(3)))
                : Optional.empty();
    }
}
