package dev.ait.daemon.repo.store.sqlite;

import static java.util.Objects.requireNonNull;

import dev.ait.daemon.base.Ids;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import org.sqlite.SQLiteJDBCLoader;
import org.sqlite.util.LibraryLoaderUtil;

/**
 * SQLite's native library. By default the driver unpacks it into the temporary directory, which may forbid running it.
 */
public final class SqliteLibrary {
    private SqliteLibrary() {}

    /**
     * Unpacks the library during installation. The file's name has the version, so an upgrade never loads an old one.
     */
    public static void unpack(Path directory) throws IOException {
        String resource = LibraryLoaderUtil.getNativeLibResourcePath() + "/" + LibraryLoaderUtil.getNativeLibName();
        try (InputStream in = requireNonNull(SQLiteJDBCLoader.class.getResourceAsStream(resource), resource)) {
            Path draft = Files.createDirectories(directory).resolve(".draft-" + Ids.next());
            Files.copy(in, draft);
            Files.move(draft, directory.resolve(fileName()), StandardCopyOption.ATOMIC_MOVE);
        }
    }

    /** As {@link #locate(Path, Path)}, with the library that was installed beside the jar. */
    public static void locate(Path fallback) {
        locate(Path.of(System.getProperty("java.class.path")).resolveSibling("native"), fallback);
    }

    /** Makes the driver load the unpacked library, or if there is none, unpack one into {@code fallback}. */
    public static void locate(Path directory, Path fallback) {
        System.setProperty("org.sqlite.tmpdir", fallback.toString());
        if (Files.isRegularFile(directory.resolve(fileName()))) {
            System.setProperty("org.sqlite.lib.path", directory.toString());
            System.setProperty("org.sqlite.lib.name", fileName());
        }
    }

    private static String fileName() {
        return SQLiteJDBCLoader.getVersion() + "-" + LibraryLoaderUtil.getNativeLibName();
    }
}
