package dev.ait.daemon.swarm.plan;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Pause;
import dev.ait.daemon.base.SystemClock;
import dev.ait.daemon.base.Texts;
import dev.ait.daemon.base.redact.Redactor;
import dev.ait.daemon.repo.config.Config;
import dev.ait.daemon.repo.config.ConfigKeys;
import dev.ait.schema.AitException;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.Json;
import java.net.InetSocketAddress;
import java.net.ProxySelector;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.TimeoutException;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * An HTTP client for a model API. Transient failures are retried twice, as the providers' own clients do. Redirects are
 * not followed.
 */
final class ModelEndpoint {
    private static final int RETRIES = 2;
    private static final Duration FIRST_BACKOFF = Duration.ofMillis(500);
    private static final Duration MAX_WAIT = Duration.ofMinutes(1);
    private static final Duration CONNECT_TIMEOUT = Duration.ofSeconds(10);

    /** A 429 response that matches this means that the account is out of credit, so a retry would not help. */
    private static final Pattern OUT_OF_CREDIT =
            Pattern.compile("insufficient_quota|credit_balance|spend_limit|usage_limit");

    private final Caller caller;
    private final Redactor redactor;
    private final ModelProvider provider;
    private final String model;
    private final URI uri;
    private final String keyVariable;
    private final Optional<String> key;
    private final Duration timeout;

    /** A failed request. It may be retried after {@code retryAfter}, or not at all if that is null. */
    private record FailedRequest(
            String problem, String hint, @Nullable Duration retryAfter) {}

    ModelEndpoint(Caller caller, Redactor redactor, ModelProvider provider, Config config, Duration timeout) {
        this.redactor = redactor;
        this.caller = caller;
        this.provider = provider;
        this.timeout = timeout;
        model = config.get(ConfigKeys.PLANNER_MODEL)
                .ifSet()
                .orElseThrow(() -> new AitException(
                                ErrorCode.INVALID_INPUT, "the %s planner needs a model".formatted(provider.text()))
                        .hint("set planner.model"));
        Optional<String> url =
                config.get(ConfigKeys.PLANNER_URL).ifSet().or(() -> caller.variable(provider.urlVariable));
        uri = address(url.orElse(provider.defaultUrl), provider);
        Optional<String> named = config.get(ConfigKeys.PLANNER_KEY_VARIABLE).ifSet();
        keyVariable = named.orElse(provider.keyVariable);
        key = caller.variable(keyVariable).map(String::strip);
        if (key.isEmpty()
                ? named.isPresent() || (url.isEmpty() && provider != ModelProvider.OLLAMA)
                : !key.get().matches("[!-~]+")) {
            throw new AitException(ErrorCode.INVALID_INPUT, "the planner needs an API key in " + keyVariable)
                    .hint("export it, or remove planner.provider to plan with an installed agent");
        }
    }

    String ask(String prompt) {
        HttpRequest.Builder request = HttpRequest.newBuilder(uri)
                .POST(HttpRequest.BodyPublishers.ofString(Json.compact(provider.request(model, prompt))));
        provider.headers(key).forEach(request::header);
        HttpClient client = client();
        for (int tries = 0; ; tries++) {
            FailedRequest failed;
            try {
                HttpResponse<String> response = send(client, request.build());
                if (response.statusCode() == 200) {
                    return answer(response.body());
                }
                failed = classify(response);
            } catch (TimeoutException e) {
                failed = new FailedRequest(
                        "gave no answer within %d s".formatted(timeout.toSeconds()),
                        "raise planner.timeout_seconds",
                        Duration.ZERO);
            } catch (CompletionException e) {
                failed = new FailedRequest(
                        "cannot be reached: " + requireNonNullElse(e.getCause(), e),
                        "check planner.url, and that the server runs",
                        Duration.ZERO);
            }
            Duration asked = failed.retryAfter();
            if (asked == null || tries == RETRIES || asked.compareTo(MAX_WAIT) > 0) {
                throw failure(failed.problem()).hint(failed.hint());
            }
            caller.user()
                    .progress("%s; trying again"
                            .formatted(failure(failed.problem()).getMessage()));
            if (Pause.until(
                    caller.user()::hasLeft, Collections.max(List.of(asked, FIRST_BACKOFF.multipliedBy(1L << tries))))) {
                throw new AitException(ErrorCode.BUSY, "interrupted");
            }
        }
    }

    /** The timeout also covers reading the body, which HttpClient's own timeout does not. */
    private HttpResponse<String> send(HttpClient client, HttpRequest request) throws TimeoutException {
        CompletableFuture<HttpResponse<String>> pending =
                client.sendAsync(request, HttpResponse.BodyHandlers.ofString());
        Pause.until(() -> pending.isDone() || caller.user().hasLeft(), timeout);
        if (!pending.isDone()) {
            pending.cancel(true);
            throw new TimeoutException();
        }
        return pending.join();
    }

    private String answer(String body) {
        JsonNode reply = json(body);
        if (!reply.isObject() || reply.hasNonNull("error")) {
            throw failure("answered: " + errorMessage(body)).hint("check planner.url and planner.provider");
        }
        provider.incompleteReason(reply).ifPresent(reason -> {
            throw failure("did not finish its answer (%s)".formatted(reason))
                    .hint("reword the task, or choose another planner.model");
        });
        return provider.answer(reply);
    }

    private FailedRequest classify(HttpResponse<String> response) {
        int status = response.statusCode();
        boolean unpaid = status == 402
                || (status == 429 && OUT_OF_CREDIT.matcher(response.body()).find());
        boolean retryable = !unpaid && (status == 408 || status == 409 || status == 429 || status >= 500);
        Duration retryAfter = response.headers()
                .firstValue("retry-after")
                .map(ModelEndpoint::delay)
                .orElse(Duration.ZERO);
        String hint = unpaid
                ? "check the account's credit and limits"
                : retryable
                        ? "try again " + (retryAfter.isZero() ? "later" : "in %d s".formatted(retryAfter.toSeconds()))
                        : status == 401 || status == 403
                                ? "check the key in " + keyVariable
                                : "check planner.model and planner.url";
        String id = Stream.of("request-id", "x-request-id")
                .flatMap(name -> response.headers().firstValue(name).stream())
                .findFirst()
                .map(" (request %s)"::formatted)
                .orElse("");
        return new FailedRequest(
                "answered %d: %s%s".formatted(status, errorMessage(response.body()), id),
                hint,
                retryable ? retryAfter : null);
    }

    /** Retry-After is a number of seconds or a date. */
    private static Duration delay(String header) {
        if (header.matches("[0-9]{1,9}(\\.[0-9]+)?")) {
            return Duration.ofMillis((long) (Double.parseDouble(header) * 1000));
        }
        try {
            Duration left = Duration.between(
                    SystemClock.now(),
                    ZonedDateTime.parse(header, DateTimeFormatter.RFC_1123_DATE_TIME)
                            .toInstant());
            return left.isNegative() ? Duration.ZERO : left;
        } catch (DateTimeParseException e) {
            return Duration.ZERO;
        }
    }

    private static String errorMessage(String body) {
        JsonNode error = json(body).path("error");
        return Texts.clip(
                Texts.firstLine(
                        error.isTextual()
                                ? error.asText()
                                : error.path("message").asText(body)),
                300);
    }

    private static JsonNode json(String body) {
        try {
            return Json.mapper().readTree(body);
        } catch (JsonProcessingException e) {
            return Json.mapper().missingNode();
        }
    }

    /** Builds the error with the API key redacted, since some servers quote a key that they reject. */
    private AitException failure(String problem) {
        String safe = key.map(value -> problem.replace(value, Redactor.MARK)).orElse(problem);
        return new AitException(ErrorCode.CHECK_FAILED, redactor.redact("the planner at %s %s".formatted(uri, safe)));
    }

    private HttpClient client() {
        HttpClient.Builder client =
                HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).connectTimeout(CONNECT_TIMEOUT);
        String host = uri.getHost();
        boolean direct = host.matches("localhost|127\\..*|\\[::1]")
                || Arrays.stream(variable("no_proxy").orElse("").split(","))
                        .map(String::strip)
                        .anyMatch(name ->
                                name.equals("*") || ("." + host).endsWith(name.startsWith(".") ? name : "." + name));
        variable(uri.getScheme() + "_proxy")
                .filter(proxy -> !direct)
                .map(proxy -> parse(proxy, "the proxy"))
                .ifPresent(proxy -> client.proxy(ProxySelector.of(
                        new InetSocketAddress(proxy.getHost(), proxy.getPort() < 0 ? 80 : proxy.getPort()))));
        return client.build();
    }

    private Optional<String> variable(String name) {
        return caller.variable(name).or(() -> caller.variable(name.toUpperCase(Locale.ROOT)));
    }

    private static URI address(String url, ModelProvider provider) {
        String base = url.strip().replaceAll("/+$", "");
        if (provider == ModelProvider.OLLAMA && base.matches("[\\w.-]+")) {
            base += ":11434";
        } else if (provider == ModelProvider.ANTHROPIC) {
            base = base.replaceAll("/v1$", "");
        }
        return parse(base.endsWith(provider.path) ? base : base + provider.path, "the planner's address");
    }

    private static URI parse(String url, String what) {
        try {
            URI uri = new URI(url.contains("://") ? url : "http://" + url);
            if (uri.getHost() != null && uri.getScheme().matches("https?") && uri.getPort() <= 65_535) {
                return uri;
            }
            throw new URISyntaxException(url, "no host");
        } catch (URISyntaxException e) {
            throw new AitException(ErrorCode.INVALID_INPUT, what + " is not an http or https URL");
        }
    }
}
