package dev.ait.daemon.swarm.plan;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import dev.ait.daemon.base.TextFiles;
import dev.ait.daemon.base.Texts;
import dev.ait.schema.AitException;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.Json;
import dev.ait.schema.result.SwarmPlan;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Parses and validates plans, from a model's answer or from a file. In a returned plan, every subtask comes after its
 * prerequisites.
 */
public final class PlanParser {
    public static final int MAX_SUBTASKS = 100;
    public static final String DEFAULT_ROLE = "coder";

    private static final int MAX_TASK = 16_000;
    private static final Pattern ID = Pattern.compile("[\\p{L}\\p{N}][\\p{L}\\p{N}_.-]{0,63}");
    private static final Pattern BULLET = Pattern.compile("^(?:[-*+]|\\d+[.)])\\s+(?:\\[ ]\\s+)?");
    private static final Pattern STRUCTURED = Pattern.compile(
            "\\A\\s*(?:\\{|\\[\\s*[{\"\\]])|\"subtasks\"\\s*:\\s*\\[|^subtasks:[ \\t]*$", Pattern.MULTILINE);
    private static final Pattern COMMENT_OR_FENCE = Pattern.compile("^[ \\t]*(?:#|//|```).*", Pattern.MULTILINE);
    private static final Set<String> STEP_KEYS = Set.of("id", "role", "task", "files", "depends_on", "agent");

    private PlanParser() {}

    public static SwarmPlan.Step step(String id, String task, List<String> dependsOn) {
        return new SwarmPlan.Step(id, DEFAULT_ROLE, requireTask(task), List.of(), dependsOn, null);
    }

    public static String requireTask(String task) {
        if (task.isBlank()) {
            throw new AitException(ErrorCode.USAGE, "a task is empty").hint("say what is to be done");
        }
        if (task.length() > MAX_TASK || task.indexOf('\0') >= 0) {
            throw new AitException(ErrorCode.USAGE, "a task must be text of at most %d characters".formatted(MAX_TASK))
                    .hint("commit the details as a file, and name that in the task");
        }
        return task.strip();
    }

    /**
     * Reads a saved JSON plan, or a list with one independent subtask per line. If {@code task} is null, the plan's own
     * task is used, or else one made from the file's name.
     */
    public static SwarmPlan read(Path file, @Nullable String task) {
        // Strip comments and code fences first: a JSON plan mistaken for a list would start an agent for each of its
        // lines.
        String text = COMMENT_OR_FENCE.matcher(TextFiles.require(file).text()).replaceAll("");
        String fallback = "Tasks from " + file.getFileName();
        try {
            if (!STRUCTURED.matcher(text).find()) {
                List<String> lines = text.lines()
                        .map(String::strip)
                        .filter(line -> !line.isEmpty())
                        .toList();
                return new SwarmPlan(
                        requireNonNullElse(task, fallback),
                        ordered(IntStream.range(0, lines.size())
                                .mapToObj(i -> step(
                                        Integer.toString(i + 1),
                                        BULLET.matcher(lines.get(i)).replaceFirst(""),
                                        List.of()))
                                .toList()));
            }
            JsonNode root = Json.mapper().readTree(text);
            return new SwarmPlan(task != null ? task : root.path("task").asText(fallback), steps(root, true));
        } catch (JsonProcessingException e) {
            throw TextFiles.problem(
                    file,
                    e.getLocation() == null ? 1 : e.getLocation().getLineNr(),
                    "this is not valid JSON: " + e.getOriginalMessage());
        } catch (AitException e) {
            throw new AitException(ErrorCode.INVALID_INPUT, file + ": " + e.getMessage())
                    .hint("give one subtask a line, or a plan as 'ait swarm plan --output' saves it");
        }
    }

    /** Parses the last JSON object with subtasks in a model's answer, ignoring any prose or code fences around it. */
    public static SwarmPlan fromAnswer(String task, String answer) {
        for (int start = answer.lastIndexOf('{'); start >= 0; start = answer.lastIndexOf('{', start - 1)) {
            Optional<JsonNode> root = objectAt(answer, start).filter(node -> node.has("subtasks"));
            if (root.isPresent()) {
                return new SwarmPlan(task, steps(root.get(), false));
            }
        }
        throw invalid("it has no valid JSON object with \"subtasks\"");
    }

    /** Validates a step that is being added to a swarm. A step with an empty id gets the next free number. */
    public static SwarmPlan.Step validateAddition(List<SwarmPlan.Step> earlier, SwarmPlan.Step step) {
        String id = !step.id().isEmpty()
                ? step.id()
                : Stream.iterate(earlier.size() + 1, n -> n + 1)
                        .map(String::valueOf)
                        .filter(number ->
                                earlier.stream().noneMatch(other -> other.id().equals(number)))
                        .findFirst()
                        .orElseThrow();
        SwarmPlan.Step named = new SwarmPlan.Step(
                id, role(step.role()), requireTask(step.task()), step.files(), step.dependsOn(), step.agent());
        ordered(Stream.concat(earlier.stream(), Stream.of(named)).toList());
        return named;
    }

    private static Optional<JsonNode> objectAt(String text, int start) {
        try (JsonParser parser = Json.mapper().createParser(text.substring(start))) {
            return Optional.ofNullable(Json.mapper()
                    .reader()
                    .without(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
                    .readTree(parser));
        } catch (IOException notJson) {
            return Optional.empty();
        }
    }

    /**
     * Only a plan that the user wrote may choose agents. Unknown keys in such a plan are refused, because a misspelt
     * key could silently drop a dependency.
     */
    private static List<SwarmPlan.Step> steps(JsonNode root, boolean byUser) {
        JsonNode list = root.isArray() ? root : root.path("subtasks");
        if (!list.isArray()) {
            throw invalid("\"subtasks\" must be a list");
        }
        List<SwarmPlan.Step> steps = new ArrayList<>();
        for (JsonNode node : list) {
            String number = Integer.toString(steps.size() + 1);
            if (byUser && node.isTextual()) {
                steps.add(step(number, node.asText(), List.of()));
                continue;
            }
            if (!node.path("task").isTextual() || node.path("task").asText().isBlank()) {
                throw invalid("subtask %s has no \"task\" text".formatted(number));
            }
            node.fieldNames().forEachRemaining(key -> {
                if (!STEP_KEYS.contains(key) && (byUser || key.startsWith("dep"))) {
                    throw invalid("subtask %s has the unknown key \"%s\"; known are: %s"
                            .formatted(number, key, Texts.some(new TreeSet<>(STEP_KEYS))));
                }
            });
            steps.add(new SwarmPlan.Step(
                    node.path("id").asText(number),
                    role(node.path("role").asText(DEFAULT_ROLE)),
                    requireTask(node.path("task").asText()),
                    texts(node, "files", number),
                    texts(node, "depends_on", number),
                    byUser && node.hasNonNull("agent") ? node.path("agent").asText() : null));
        }
        return ordered(steps);
    }

    /** Normalises a role to one word without dashes, so that it cannot clash with ait's internal roles. */
    private static String role(String text) {
        String role = text.strip().toLowerCase(Locale.ROOT).replaceAll("[\\s-]+", "_");
        if (!ID.matcher(role).matches()) {
            throw invalid("'%s' is no role; give one word, such as coder or tester".formatted(Texts.clip(text, 80)));
        }
        return role;
    }

    private static List<String> texts(JsonNode step, String key, String number) {
        List<String> texts = new ArrayList<>();
        step.path(key).forEach(item -> texts.add(item.isValueNode() ? item.asText() : ""));
        if ((step.hasNonNull(key) && !step.path(key).isArray())
                || texts.stream().anyMatch(text -> text.isEmpty() || text.indexOf('\0') >= 0)) {
            throw invalid("\"%s\" of subtask %s must be a list of strings".formatted(key, number));
        }
        return texts.stream().distinct().toList();
    }

    private static List<SwarmPlan.Step> ordered(List<SwarmPlan.Step> steps) {
        if (steps.isEmpty() || steps.size() > MAX_SUBTASKS) {
            throw invalid("there must be from 1 to %d subtasks, not %d".formatted(MAX_SUBTASKS, steps.size()));
        }
        Set<String> ids = new HashSet<>();
        for (SwarmPlan.Step step : steps) {
            if (!ID.matcher(step.id()).matches()) {
                throw invalid("'%s' is no id; use letters, digits and dashes".formatted(Texts.clip(step.id(), 80)));
            }
            if (!ids.add(step.id())) {
                throw invalid("two subtasks have the id '%s'".formatted(step.id()));
            }
        }
        steps.forEach(step -> step.dependsOn().stream()
                .filter(id -> !ids.contains(id))
                .forEach(id -> {
                    throw invalid("subtask %s depends on '%s', which does not exist".formatted(step.id(), id));
                }));
        Map<String, SwarmPlan.Step> placed = new LinkedHashMap<>();
        while (placed.size() < steps.size()) {
            List<SwarmPlan.Step> left = steps.stream()
                    .filter(step -> !placed.containsKey(step.id()))
                    .toList();
            SwarmPlan.Step next = left.stream()
                    .filter(step -> placed.keySet().containsAll(step.dependsOn()))
                    .findFirst()
                    .orElseThrow(() -> invalid("the dependencies go round in a circle among: "
                            + Texts.some(left.stream().map(SwarmPlan.Step::id).toList())));
            placed.put(next.id(), next);
        }
        return List.copyOf(placed.values());
    }

    private static AitException invalid(String problem) {
        return new AitException(ErrorCode.INVALID_INPUT, problem);
    }
}
