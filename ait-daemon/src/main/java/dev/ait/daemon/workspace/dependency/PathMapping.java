package dev.ait.daemon.workspace.dependency;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import dev.ait.daemon.base.Disk;
import dev.ait.daemon.base.RealPaths;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Turns paths in one directory into the same paths in another. */
record PathMapping(Path from, Path to) {
    /** Larger files are programs, not scripts or settings. */
    private static final long MAX_TEXT_BYTES = 1 << 20;

    private static final Pattern URL_PUNCTUATION = Pattern.compile("[!$&'()*+,:;=@]");

    /** A path outside {@code from} stays as it is. */
    Path apply(Path path) {
        return path.startsWith(from) ? to.resolve(from.relativize(path)) : path;
    }

    /** Replaces the directory wherever the text names it, also in a URL. One whose name only begins alike stays. */
    String apply(String text) {
        String changed = replace(text, from.toString(), to.toString());
        if (!urlPath(from).equals(from.toString())) {
            changed = replace(changed, urlPath(from), urlPath(to));
        }
        return strictUrlPath(from).equals(urlPath(from))
                ? changed
                : replace(changed, strictUrlPath(from), strictUrlPath(to));
    }

    /** Applies this to a small text file, if there is one. Its time stays, since tools compare it with a lock file's. */
    void rewrite(Path file) {
        editIfText(file, this::apply);
    }

    /** As {@link #edit}, but leaves links, directories and programs alone. */
    static void editIfText(Path file, UnaryOperator<String> change) {
        if (Files.isRegularFile(file, NOFOLLOW_LINKS) && file.toFile().length() <= MAX_TEXT_BYTES) {
            edit(file, text -> text.indexOf('\0') < 0 ? change.apply(text) : text);
        }
    }

    /** Changes a file's text, and keeps its permissions and its time. */
    static void edit(Path file, UnaryOperator<String> change) {
        String text = Disk.read(file).orElse("");
        String changed = change.apply(text);
        if (!changed.equals(text)) {
            try {
                FileTime time = Files.getLastModifiedTime(file);
                // A new file, as the old one may be a hard link into a package manager's cache.
                Disk.publish(file, changed, PosixFilePermissions.toString(Files.getPosixFilePermissions(file)));
                Files.setLastModifiedTime(file, time);
            } catch (IOException e) {
                throw Disk.failure("write", file, e);
            }
        }
    }

    /**
     * For a link that has come from {@code from} to {@code to}. If it led to a place in the old directory, it now leads to
     * that place in the new one. If it led outside, it still leads there.
     */
    void retargetLink(Path link) {
        if (!Files.isSymbolicLink(link)) {
            return;
        }
        try {
            Path written = Files.readSymbolicLink(link);
            Path target = Disk.parent(new PathMapping(to, from).apply(link))
                    .resolve(written)
                    .normalize();
            if (target.startsWith(from) && !written.isAbsolute()) {
                return;
            }
            // `npm link` leads back into the project by way of a global directory.
            Path real = target.startsWith(from) ? target : RealPaths.of(target);
            Path wanted = real.startsWith(from) ? apply(real) : target;
            if (!wanted.equals(written)) {
                Files.delete(link);
                Files.createSymbolicLink(link, wanted);
            }
        } catch (IOException e) {
            throw Disk.failure("link", link, e);
        }
    }

    private static String replace(String text, String directory, String with) {
        return text.contains(directory)
                ? text.replaceAll(
                        "(?<![\\w.])" + Pattern.quote(directory) + "(?![\\p{L}\\p{N}_.@+~%-])",
                        Matcher.quoteReplacement(with))
                : text;
    }

    /** As pip writes it, which also encodes the punctuation that a URL may have. */
    private static String strictUrlPath(Path path) {
        return URL_PUNCTUATION
                .matcher(urlPath(path))
                .replaceAll(found -> "%%%02X".formatted((int) found.group().charAt(0)));
    }

    private static String urlPath(Path path) {
        return path.toUri().getRawPath().replaceFirst("/$", "");
    }
}
