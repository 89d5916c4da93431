package dev.ait.daemon.workspace.dependency;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import dev.ait.daemon.base.Disk;
import dev.ait.daemon.base.FileCopier;
import dev.ait.daemon.base.RealPaths;
import dev.ait.daemon.base.Texts;
import dev.ait.schema.AitException;
import dev.ait.schema.ByteStrings;
import dev.ait.schema.ErrorCode;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A virtual environment with no packages of its own, which finds those of another through a path file. It has copies of
 * the other's scripts and editable installs, with their paths changed. pip installs into it, and refuses to uninstall
 * from the other.
 */
final class ThinEnvironment {
    /** Python reads path files in order of name, and one that runs code needs the packages first. */
    private static final String BASE_FILE = "!ait-base.pth";

    private static final String ORIGIN = "direct_url.json";
    private static final String RECORD = "RECORD";

    /** Linux cuts a longer {@code #!} line. */
    private static final int MAX_SHEBANG = 127;

    /** On a script's {@code #!} line, or where the shell starts it. The groups are the interpreter and its prefix. */
    private static final Pattern INTERPRETER = Pattern.compile("(?m)^(?:#!|'''exec' [\"']?)((/.*?)/bin/python[\\w.]*)");

    private ThinEnvironment() {}

    /** The {@code site-packages} that a thin environment borrows. None for any other. */
    static List<Path> borrowed(PythonInstallation environment) {
        return environment.sitePackages().stream()
                .flatMap(site -> Disk.read(site.resolve(BASE_FILE)).orElse("").lines())
                .map(Path::of)
                .toList();
    }

    /** {@code project} takes the checkout's paths to the worktree's. */
    static void create(PythonInstallation base, Path target, PathMapping project) {
        Path site = base.isVirtual() ? copySkeleton(base, target) : makeSkeleton(base, target);
        Disk.publish(target.resolve(".gitignore"), "*\n", "rw-r--r--");
        for (Path entry : base.entries().toList()) {
            Path copy = site.resolve(String.valueOf(entry.getFileName()));
            if (Disk.exists(copy)) {
                continue;
            }
            if (base.linksInto(entry, project.from())) {
                Disk.link(copy, project.apply(RealPaths.of(entry)));
            } else if (PythonInstallation.isPathFile(entry) || isEditableMetadata(entry, project.from())) {
                FileCopier.copy(RealPaths.of(entry), copy);
                if (copy.toString().endsWith(".pth")) {
                    PathMapping.edit(copy, text -> withAbsolutePaths(text, Disk.parent(entry)));
                } else if (Files.isDirectory(copy)) {
                    PathMapping.edit(
                            copy.resolve(RECORD),
                            text -> confinedRecord(text, Disk.parent(entry), target.relativize(site)));
                }
            }
        }
        if (base.isVirtual()) {
            for (Path name : namesOf(base)) {
                PathMapping prefix = new PathMapping(name, target);
                Disk.list(target.resolve("bin")).forEach(prefix::rewrite);
                prefix.rewrite(target.resolve(PythonInstallation.CONFIG));
            }
        }
        UnaryOperator<String> toWorktree = projectPaths(base, project);
        Disk.list(site).forEach(entry -> rewrite(entry, toWorktree));
        Disk.list(target.resolve("bin")).forEach(ThinEnvironment::repairScript);
        Disk.publish(
                site.resolve(BASE_FILE),
                base.sitePackages().stream().map(path -> path + "\n").collect(Collectors.joining()),
                "rw-r--r--");
    }

    /** After the environment, or what it refers to, has moved. */
    static void relocate(Path prefix, PathMapping move) {
        PythonInstallation.virtual(prefix).ifPresent(environment -> {
            move.rewrite(prefix.resolve(PythonInstallation.CONFIG));
            for (Path script : Disk.list(prefix.resolve("bin"))) {
                move.rewrite(script);
                repairScript(script);
            }
            for (Path entry : environment.entries().toList()) {
                move.retargetLink(entry);
                rewrite(entry, move::apply);
                if (Disk.exists(entry.resolve(ORIGIN))) {
                    move.rewrite(entry.resolve(RECORD));
                }
            }
        });
    }

    /**
     * The paths by which an environment may name itself. If it is reached through a link, its scripts can have another
     * one than its user does, and a script that kept that path would run, and install into, the base.
     */
    private static List<Path> namesOf(PythonInstallation base) {
        Path real = RealPaths.of(base.prefix());
        Stream<Path> inScripts = Disk.list(base.prefix().resolve("bin")).stream()
                .filter(script -> Files.isRegularFile(script, NOFOLLOW_LINKS))
                .flatMap(script -> INTERPRETER.matcher(start(script)).results())
                .map(found -> ByteStrings.resolve(real, found.group(2)));
        return Stream.concat(Stream.of(base.prefix(), real), inScripts)
                .distinct()
                .filter(name -> RealPaths.of(name).equals(real))
                .toList();
    }

    /** Returns the new {@code site-packages}. */
    private static Path copySkeleton(PythonInstallation base, Path target) {
        Stream.of(PythonInstallation.CONFIG, "bin", "etc", "share")
                .filter(name -> Disk.exists(base.prefix().resolve(name)))
                .forEach(name -> FileCopier.copy(RealPaths.of(base.prefix().resolve(name)), target.resolve(name)));
        Disk.list(target.resolve("bin")).forEach(new PathMapping(base.prefix(), target)::retargetLink);
        Path site = target.resolve(base.prefix().relativize(base.sitePackages().get(0)));
        Disk.createDirectories(site);
        if (Files.isSymbolicLink(base.prefix().resolve("lib64"))) {
            Disk.link(target.resolve("lib64"), Path.of("lib"));
        }
        return site;
    }

    /** What {@code python -m venv} would make, with the base's Python scripts. */
    private static Path makeSkeleton(PythonInstallation base, Path target) {
        Path bin = base.prefix().resolve("bin");
        String versioned = base.sitePackages().stream()
                .map(site -> String.valueOf(Disk.parent(site).getFileName()))
                .filter(name -> name.contains(".") && Files.exists(bin.resolve(name)))
                .findFirst()
                .orElseThrow(() -> new AitException(ErrorCode.WRONG_STATE, "cannot find the interpreter in " + bin));
        Disk.publish(
                target.resolve(PythonInstallation.CONFIG),
                "home = %s\ninclude-system-site-packages = false\nversion = %s\n"
                        .formatted(bin, versioned.replaceAll("[^0-9.]", "")),
                "rw-r--r--");
        Stream.of("python", "python3", versioned)
                .forEach(name -> Disk.link(target.resolve("bin").resolve(name), bin.resolve(versioned)));
        Path interpreter = RealPaths.of(bin.resolve(versioned));
        // The scripts of `pip install --user`, or of Debian's /usr/local, lie beside their own site-packages.
        Stream<Path> others = base.sitePackages().stream()
                .filter(site -> site.getNameCount() > 3)
                .map(site -> site.resolve("../../../bin").normalize());
        for (Path script : Stream.concat(others, Stream.of(bin))
                .distinct()
                .flatMap(directory -> Disk.list(directory).stream())
                .toList()) {
            Path copy = target.resolve("bin").resolve(String.valueOf(script.getFileName()));
            if (Disk.exists(copy) || !Files.isRegularFile(script, NOFOLLOW_LINKS)) {
                continue;
            }
            // A script names the interpreter by the path that pip was started with, which may be any link to it.
            Matcher found = INTERPRETER.matcher(start(script));
            if (found.find()
                    && RealPaths.of(ByteStrings.resolve(bin, found.group(1))).equals(interpreter)) {
                FileCopier.copy(script, copy);
                PathMapping.edit(
                        copy,
                        text -> text.substring(0, found.start(1))
                                + target.resolve("bin/python")
                                + text.substring(found.end(1)));
            }
        }
        Path site = target.resolve("lib").resolve(versioned).resolve("site-packages");
        Disk.createDirectories(site);
        return site;
    }

    /** With a copy of it, pip and uv see the project as installed here, and reinstall it here. */
    private static boolean isEditableMetadata(Path entry, Path checkout) {
        Path url = entry.resolve(ORIGIN);
        return entry.toString().endsWith(".dist-info")
                && Files.isRegularFile(url)
                && Disk.read(url)
                        .filter(text -> PythonInstallation.EDITABLE
                                        .matcher(text)
                                        .find()
                                && !new PathMapping(checkout, entry).apply(text).equals(text))
                        .isPresent();
    }

    /**
     * A package's list of files, with none outside the thin environment. An installer deletes them all before it installs
     * the package again, and Poetry lists them by absolute paths.
     *
     * @param site the thin {@code site-packages}, from the top of its environment
     */
    private static String confinedRecord(String text, Path baseSite, Path site) {
        StringBuilder confined = new StringBuilder();
        for (String line : text.lines().filter(each -> each.contains(",")).toList()) {
            // A path with a comma is quoted.
            String quote = line.startsWith("\"") ? "\"" : "";
            int end = Math.max(quote.length(), line.indexOf(quote + ","));
            Path file = ByteStrings.resolve(baseSite, line.substring(quote.length(), end));
            Path relative = RealPaths.of(baseSite)
                    .relativize(RealPaths.of(Disk.parent(file)).resolve(String.valueOf(file.getFileName())));
            if (!site.resolve(relative).normalize().startsWith("..")) {
                confined.append(quote + ByteStrings.of(relative) + line.substring(end) + "\n");
            }
        }
        return confined.toString();
    }

    private static void rewrite(Path entry, UnaryOperator<String> change) {
        Path file = entry.toString().endsWith(".dist-info") ? entry.resolve(ORIGIN) : entry;
        if (Files.isRegularFile(file, NOFOLLOW_LINKS) && (!file.equals(entry) || PythonInstallation.isPathFile(file))) {
            PathMapping.edit(file, change);
        }
    }

    /** Changes the checkout's paths, except those in the base itself and in clones that only the checkout has. */
    private static UnaryOperator<String> projectPaths(PythonInstallation base, PathMapping project) {
        List<Path> kept = new ArrayList<>();
        if (base.isInside(project.from())) {
            kept.add(base.prefix());
        }
        base.editablePaths(project.from())
                .forEach(path -> CheckoutCode.cloneAround(path, project).ifPresent(kept::add));
        return text -> {
            String changed = project.apply(text);
            for (Path directory : kept) {
                changed = new PathMapping(project.apply(directory), directory).apply(changed);
            }
            return changed;
        };
    }

    /** A relative line of a path file counts from the file's directory. */
    private static String withAbsolutePaths(String text, Path site) {
        return text.lines()
                .map(line -> line.isBlank() || line.matches("(?s)(#|import[ \\t]|/).*")
                        ? line
                        : ByteStrings.of(ByteStrings.resolve(site, line.strip()).normalize()))
                .collect(Collectors.joining("\n", "", "\n"));
    }

    /** The new path may need quotes, or be too long, where the old one did not. */
    private static void repairScript(Path script) {
        repairShebang(script);
        String prefix = Disk.parent(Disk.parent(script)).toString();
        if (!Texts.shellWord(prefix).equals(prefix)) {
            Pattern bare = Pattern.compile(
                    "(?<=VIRTUAL_ENV[= ]|cygpath |'''exec' )" + Pattern.quote(prefix) + "(?:/bin/[\\w.]+)?");
            PathMapping.editIfText(
                    script,
                    text -> bare.matcher(text)
                            .replaceAll(found -> Matcher.quoteReplacement(Texts.shellWord(found.group()))));
        }
    }

    /** The kernel cannot start an interpreter whose path is long or has a space, so the shell does, as in pip's scripts. */
    private static void repairShebang(Path script) {
        Path bin = Disk.parent(script);
        String line = Files.isRegularFile(script, NOFOLLOW_LINKS)
                ? start(script).lines().findFirst().orElse("")
                : "";
        if (line.startsWith("#!" + bin + "/") && (bin.toString().contains(" ") || line.length() > MAX_SHEBANG)) {
            String[] words = line.substring(bin.toString().length() + 3).split(" ", 2);
            String exec = "#!/bin/sh\n'''exec' \"%s\" %s\"$0\" \"$@\"\n' '''"
                    .formatted(
                            bin.resolve(words[0]).toString().replaceAll("[\"$`\\\\]", "\\\\$0"),
                            words.length > 1 ? words[1] + " " : "");
            PathMapping.edit(script, text -> exec + text.substring(line.length()));
        }
    }

    private static String start(Path file) {
        try (InputStream in = Files.newInputStream(file)) {
            return ByteStrings.decode(in.readNBytes(1024));
        } catch (IOException unreadable) {
            return "";
        }
    }
}
