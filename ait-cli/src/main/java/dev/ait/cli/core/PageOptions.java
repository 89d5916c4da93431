package dev.ait.cli.core;

import dev.ait.daemon.repo.store.model.PageRequest;
import picocli.CommandLine.Option;

/** Which part of a list to print. */
public final class PageOptions {
    @Option(
            names = "--limit",
            paramLabel = "N",
            order = 100,
            description = "At most N rows, newest first. Default: 100.")
    private int limit = 100;

    @Option(names = "--offset", paramLabel = "N", order = 101, description = "Skip the first N rows.")
    private int offset;

    public PageRequest page() {
        return new PageRequest(limit, offset);
    }
}
