package dev.ait.cli.release;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import dev.ait.cli.CommandTree;
import dev.ait.cli.core.CommandHelp;
import dev.ait.cli.support.Tools;
import dev.ait.daemon.base.Disk;
import dev.ait.daemon.repo.config.ConfigKey;
import dev.ait.daemon.repo.config.ConfigKeys;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.Json;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The names that a release fixes, by what they belong to. */
final class ReleasedNames {
    private static final Path RESOURCES = Tools.CHECKOUT.resolve("ait-schema/src/main/resources");
    private static final Pattern FLAG = Pattern.compile("(?<![\\w\\]-])--?(\\[no-])?[a-zA-Z][a-z-]*");

    private ReleasedNames() {}

    /** Lines of {@code SUBJECT: NAME...}. */
    static String current() throws NoSuchAlgorithmException {
        Map<String, Stream<String>> names = new LinkedHashMap<>();
        for (Path migration : sorted("db/migration")) {
            byte[] text = Disk.read(migration).orElseThrow().getBytes(UTF_8);
            String digest = HexFormat.of()
                    .formatHex(MessageDigest.getInstance("SHA-256").digest(text));
            names.put("migration " + migration.getFileName(), Stream.of(digest));
        }
        names.put("every command", flags(CommandHelp.shared()));
        CommandHelp.of(CommandTree.ROOT)
                .all()
                .forEach(command -> names.put(command.path(), flags(command.arguments())));
        names.put("settings", ConfigKeys.all().stream().map(ConfigKey::name));
        names.put("error codes", Arrays.stream(ErrorCode.values()).map(ErrorCode::wireName));
        for (String kind : List.of("wire", "result")) {
            sorted("dev/ait/schema/json/" + kind)
                    .forEach(schema -> names.put(
                            kind + "/" + schema.getFileName(),
                            keys(Json.read(Disk.read(schema).orElseThrow(), JsonNode.class))));
        }
        return names.entrySet().stream()
                .map(entry -> entry.getKey() + ":"
                        + entry.getValue().distinct().map(name -> " " + name).collect(Collectors.joining()) + "\n")
                .collect(Collectors.joining());
    }

    /** Each subject, and each {@code SUBJECT: NAME}. */
    static List<String> facts(String lines) {
        return lines.lines()
                .map(line -> line.split(":", 2))
                .flatMap(parts -> Arrays.stream(parts[1].split(" ", -1)).map(name -> parts[0] + ": " + name))
                .toList();
    }

    private static Stream<String> flags(List<CommandHelp.Entry> entries) {
        return entries.stream()
                .flatMap(entry -> FLAG.matcher(entry.term()).results())
                .map(flag -> flag.group());
    }

    /** Every property's name and every enum's value, at any depth. */
    private static Stream<String> keys(JsonNode schema) {
        return Stream.of(
                        schema.path("properties").propertyStream().map(Map.Entry::getKey),
                        schema.path("enum").valueStream().map(value -> "=" + value.asText()),
                        schema.valueStream().flatMap(ReleasedNames::keys))
                .flatMap(names -> names);
    }

    private static List<Path> sorted(String directory) {
        return Disk.list(RESOURCES.resolve(directory)).stream().sorted().toList();
    }
}
