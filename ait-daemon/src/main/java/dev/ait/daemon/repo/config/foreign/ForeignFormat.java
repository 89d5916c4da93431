package dev.ait.daemon.repo.config.foreign;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;

/** Another tool's configuration. */
interface ForeignFormat {
    /** The tool's configuration files, relative to the repository's root. */
    List<String> files();

    /** Imports each entry, or reports it as skipped. */
    void convert(JsonNode document, ConfigImporter into);
}
