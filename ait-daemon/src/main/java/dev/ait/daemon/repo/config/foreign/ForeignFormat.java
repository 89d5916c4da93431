package dev.ait.daemon.repo.config.foreign;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;

/** Another tool's configuration. */
interface ForeignFormat {
    /** Where the tool keeps it, from the repository's root. */
    List<String> files();

    /** Carries or skips every entry. */
    void convert(JsonNode document, ConfigImporter into);
}
