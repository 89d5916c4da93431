package dev.ait.daemon.provenance.checkpoint;

import java.util.List;

/**
 * What a tool call was given, as far as it helps to tell the call's lines from others. It is never stored.
 *
 * @param written the texts that an edit puts into files
 * @param replaced text that the files had before
 * @param background whether a command goes on after the call has ended
 */
public record ToolInput(List<String> written, List<String> replaced, boolean background) {
    public static final ToolInput NONE = new ToolInput(List.of(), List.of(), false);
}
