package dev.ait.cli.render;

import dev.ait.schema.result.FileChanges;
import java.nio.file.Path;
import java.util.List;

/** Shows what a set-up command did to files. */
public final class FileChangesView {
    private FileChangesView() {}

    public static void print(Console console, Path cwd, List<FileChanges.Change> changes) {
        Table table = new Table();
        changes.forEach(
                change -> table.row(StyledText.dim("  " + change.action()), ValueText.path(cwd, change.path())));
        table.print(console);
    }
}
