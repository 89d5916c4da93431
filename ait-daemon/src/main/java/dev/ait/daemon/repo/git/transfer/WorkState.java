package dev.ait.daemon.repo.git.transfer;

import dev.ait.daemon.repo.git.WorkingTreeState;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** All that travels of a working tree: HEAD's commit, and the index and the files as trees. */
public record WorkState(String head, String index, String files) {
    private static final Pattern OID = Pattern.compile("[0-9a-f]{40}|[0-9a-f]{64}");

    public WorkState {
        if (!isOid(head) || !isOid(index) || !isOid(files)) {
            throw new IllegalArgumentException("not an object id");
        }
    }

    public static WorkState of(String head, WorkingTreeState state) {
        return new WorkState(head, state.index(), state.files());
    }

    static boolean isOid(@Nullable String text) {
        return text != null && OID.matcher(text).matches();
    }

    public List<String> objects() {
        return List.of(head, index, files);
    }
}
