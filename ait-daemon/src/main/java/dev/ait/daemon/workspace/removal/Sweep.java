package dev.ait.daemon.workspace.removal;

/** The options of a clean-up of expired data. */
public record Sweep(Scope scope, Mode mode) {
    public static final Sweep ROUTINE = new Sweep(Scope.EXPIRED, Mode.DELETE);

    public enum Scope {
        EXPIRED,
        /** Also the trash that has not expired yet. */
        ALL_TRASH
    }

    public enum Mode {
        DELETE,
        DRY_RUN
    }

    public boolean emptiesTrash() {
        return scope == Scope.ALL_TRASH;
    }

    public boolean dryRun() {
        return mode == Mode.DRY_RUN;
    }
}
