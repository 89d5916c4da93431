package dev.ait.cli.render;

import dev.ait.schema.result.FileChanges;
import java.nio.file.Path;
import java.util.List;

/** Shows what a set-up command did to files. */
public final class ChangeList {
    private ChangeList() {}

    public static void print(Console console, Path cwd, List<FileChanges.Change> changes) {
        Table table = new Table();
        changes.forEach(change -> table.row(Styled.dim("  " + change.action()), Words.path(cwd, change.path())));
        table.print(console);
    }
}
