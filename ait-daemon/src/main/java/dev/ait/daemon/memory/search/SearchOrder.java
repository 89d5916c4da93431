package dev.ait.daemon.memory.search;

import dev.ait.schema.Named;

/** How search results are put in order. */
public enum SearchOrder implements Named {
    /** By weighted terms, files, standing and age. */
    VECTOR,
    /** By the number of the query's terms that match, then newest first. */
    LEXICAL
}
