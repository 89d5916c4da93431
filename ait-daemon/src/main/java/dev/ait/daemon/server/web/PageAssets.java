package dev.ait.daemon.server.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.ait.daemon.base.Ids;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.Base64;
import java.util.HexFormat;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Serves the page's static files and the few libraries that come from WebJars. None of them contains repository data.
 */
final class PageAssets {
    private static final Pattern OWN = Pattern.compile("(/[a-z][a-z-]*)+\\.(js|css|svg)");
    private static final Pattern IMPORT_MAP =
            Pattern.compile("<script type=\"importmap\">(.*?)</script>", Pattern.DOTALL);
    private static final Map<String, String> TYPES = Map.of(
            "html", "text/html; charset=utf-8",
            "js", "text/javascript; charset=utf-8",
            "css", "text/css; charset=utf-8",
            "svg", "image/svg+xml");

    /** The shade plug-in keeps only these files of the WebJars. */
    private static final Map<String, Library> LIBRARIES = Map.of(
            "/lib/preact.js", new Library("org.webjars.npm", "preact", "dist/preact.module.js"),
            "/lib/hooks.js", new Library("org.webjars.npm", "preact", "hooks/dist/hooks.module.js"),
            "/lib/diff.js", new Library("org.webjars.npm", "diff", "lib/index.mjs"),
            "/lib/chart.js", new Library("org.webjars.npm", "chart.js", "dist/chart.umd.min.js"),
            "/lib/highlight.js", new Library("org.webjars", "highlightjs", "highlight.min.js"));

    record Asset(String type, ByteBuffer content) {}

    private record Library(String group, String artifact, String file) {
        String resource() {
            String version = read("/META-INF/maven/%s/%s/pom.properties".formatted(group, artifact)).stream()
                    .flatMap(bytes -> new String(bytes, UTF_8).lines())
                    .filter(line -> line.startsWith("version="))
                    .findFirst()
                    .orElseThrow()
                    .substring("version=".length());
            return "/META-INF/resources/webjars/%s/%s/%s".formatted(artifact, version, file);
        }
    }

    private PageAssets() {}

    static Optional<Asset> find(String path) {
        if (path.equals("/")) {
            return asset("page/index.html", "html");
        }
        Library library = LIBRARIES.get(path);
        if (library != null) {
            return asset(library.resource(), "js");
        }
        Matcher own = OWN.matcher(path);
        return own.matches() ? asset("page" + path, own.group(2)) : Optional.empty();
    }

    /** An import map must be inline, so the content security policy names it by this hash. */
    static String importMapHash() {
        Matcher map = IMPORT_MAP.matcher(new String(read("page/index.html").orElseThrow(), UTF_8));
        if (!map.find()) {
            throw new IllegalStateException("the page has no import map");
        }
        return "sha256-" + Base64.getEncoder().encodeToString(HexFormat.of().parseHex(Ids.sha256(map.group(1))));
    }

    private static Optional<Asset> asset(String resource, String extension) {
        return read(resource).map(bytes -> new Asset(requireNonNull(TYPES.get(extension)), ByteBuffer.wrap(bytes)));
    }

    private static Optional<byte[]> read(String resource) {
        try (InputStream in = PageAssets.class.getResourceAsStream(resource)) {
            return in == null ? Optional.empty() : Optional.of(in.readAllBytes());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
