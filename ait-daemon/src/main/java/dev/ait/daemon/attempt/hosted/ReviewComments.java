package dev.ait.daemon.attempt.hosted;

import com.fasterxml.jackson.databind.JsonNode;
import dev.ait.daemon.base.UserChannel;
import dev.ait.schema.AitException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;

/** Reads what people with write access have said on a pull request. Anyone else could otherwise steer the agent. */
final class ReviewComments {
    private static final String QUERY = """
            query Comments($owner: String!, $name: String!, $number: Int!) {
              repository(owner: $owner, name: $name) {
                pullRequest(number: $number) {
                  isDraft reviewDecision reviewRequests { totalCount }
                  comments(last: 100) { nodes { id body isMinimized authorAssociation author { login } } }
                  reviews(last: 100) { nodes { id body state authorCanPushToRepository author { login } } }
                  reviewThreads(last: 100) { nodes { isResolved path line originalLine
                    comments(last: 30) { nodes { id body state isMinimized authorAssociation author { login } } } } }
                }
              }
            }""";

    private final GitHubCli gh;
    private final PullRequestAddress address;
    private final UserChannel user;
    private final Map<String, Boolean> mayWrite = new HashMap<>();
    private final Set<String> ignored = new HashSet<>();

    /** {@code place} is a file and line, or empty. */
    record Comment(String id, String author, String place, String text) {}

    /** {@code outstanding} says that a review has been requested or is required, or that a reviewer has yet to see changes. */
    record Review(List<Comment> comments, boolean outstanding, boolean approved) {}

    ReviewComments(GitHubCli gh, PullRequestAddress address, UserChannel user) {
        this.gh = gh;
        this.address = address;
        this.user = user;
    }

    /** Leaves out approvals, drafts, and what has been resolved, dismissed or hidden. */
    Review except(Set<String> answered) {
        JsonNode request = gh.json(
                        "api",
                        "graphql",
                        "--hostname=" + address.host(),
                        "--raw-field=query=" + QUERY,
                        "--raw-field=owner=" + address.owner(),
                        "--raw-field=name=" + address.name(),
                        "--field=number=" + address.number())
                .at("/data/repository/pullRequest");
        List<Comment> found = new ArrayList<>();
        BiConsumer<JsonNode, String> add = (node, place) -> {
            String text = QuotedText.visible(node.path("body").asText("")).strip();
            if (!text.isEmpty()
                    && !answered.contains(node.path("id").asText())
                    && !node.path("isMinimized").asBoolean()
                    && !Set.of("APPROVED", "PENDING", "DISMISSED")
                            .contains(node.path("state").asText())
                    && counts(node)) {
                found.add(new Comment(node.path("id").asText(), author(node), place, text));
            }
        };
        JsonNode reviews = request.at("/reviews/nodes");
        reviews.forEach(review -> mayWrite.put(
                author(review), review.path("authorCanPushToRepository").asBoolean()));
        reviews.forEach(review -> add.accept(review, ""));
        for (JsonNode thread : request.at("/reviewThreads/nodes")) {
            String line = thread.path("line").asText(thread.path("originalLine").asText(""));
            if (!thread.path("isResolved").asBoolean()) {
                thread.at("/comments/nodes")
                        .forEach(comment ->
                                add.accept(comment, thread.path("path").asText() + (line.isEmpty() ? "" : ":" + line)));
            }
        }
        request.at("/comments/nodes").forEach(comment -> add.accept(comment, ""));
        // GitHub gives no decision where the branch requires no review.
        Map<String, String> verdicts = new HashMap<>();
        reviews.valueStream()
                .filter(review -> review.path("authorCanPushToRepository").asBoolean())
                .filter(review -> Set.of("APPROVED", "CHANGES_REQUESTED", "DISMISSED")
                        .contains(review.path("state").asText()))
                .forEach(review ->
                        verdicts.put(author(review), review.path("state").asText()));
        boolean outstanding = verdicts.containsValue("CHANGES_REQUESTED")
                || request.path("reviewDecision").asText().equals("REVIEW_REQUIRED")
                || request.at("/reviewRequests/totalCount").asInt() > 0;
        return new Review(
                found, outstanding && !request.path("isDraft").asBoolean(), verdicts.containsValue("APPROVED"));
    }

    private boolean counts(JsonNode comment) {
        String author = author(comment);
        boolean counts = !author.isEmpty()
                && mayWrite.computeIfAbsent(
                        author,
                        login -> comment.path("authorAssociation").asText().equals("OWNER") || hasPermission(login));
        if (!counts && ignored.add(author)) {
            user.progress("left out the comments of %s, who is not known to have write access"
                    .formatted(author.isEmpty() ? "a deleted account" : author));
        }
        return counts;
    }

    /** A member or collaborator may have only read access. GitHub tells the permission only to those who can push. */
    private boolean hasPermission(String login) {
        try {
            return Set.of("admin", "write")
                    .contains(gh.json(
                                    "api",
                                    "--hostname=" + address.host(),
                                    "repos/%s/collaborators/%s/permission".formatted(address.repository(), login))
                            .path("permission")
                            .asText());
        } catch (AitException e) {
            return false;
        }
    }

    private static String author(JsonNode node) {
        return node.at("/author/login").asText("");
    }
}
