package dev.ait.daemon.repo.store;

import static dev.ait.daemon.repo.store.generated.Tables.SETTING;
import static dev.ait.daemon.repo.store.sqlite.PreparedSql.argument;

import dev.ait.daemon.base.Times;
import dev.ait.daemon.repo.store.sqlite.DbConnection;
import dev.ait.daemon.repo.store.sqlite.PreparedSql;
import dev.ait.schema.Named;
import dev.ait.schema.wire.Reply;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Instant;
import java.util.LinkedHashSet;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.jooq.DSLContext;

/** One transaction's access to the tables. */
public final class Transaction {
    private static final PreparedSql VALUE_OF_SETTING = new PreparedSql(
            sql -> sql.select(SETTING.VALUE).from(SETTING).where(SETTING.NAME.eq(argument(1, SETTING.NAME))));

    final DbConnection connection;
    final DSLContext sql;
    private final Path root;
    private final Clock clock;
    private final Set<Reply.Change> changes = new LinkedHashSet<>();

    private boolean needsSync;

    Transaction(DbConnection connection, Path root, Clock clock) {
        this.connection = connection;
        this.sql = connection.sql;
        this.root = root;
        this.clock = clock;
    }

    public Instant now() {
        return clock.instant();
    }

    /** The current time, in the stored format. */
    public String timestamp() {
        return Times.now(clock);
    }

    public IntentTable intents() {
        return new IntentTable(this);
    }

    public AttemptTable attempts() {
        return new AttemptTable(this);
    }

    public AttemptUpdate attempt(String id) {
        return new AttemptUpdate(this, id);
    }

    public AliasTable aliases() {
        return new AliasTable(this);
    }

    public EvidenceTable evidence() {
        return new EvidenceTable(this);
    }

    public CommitTable commits() {
        return new CommitTable(this);
    }

    public RunTable runs() {
        return new RunTable(this);
    }

    public SessionTable sessions() {
        return new SessionTable(this);
    }

    public EventLookup eventLookup() {
        return new EventLookup(this);
    }

    public CarriedTable carried() {
        return new CarriedTable(this);
    }

    public CheckpointTable checkpoints() {
        return new CheckpointTable(this);
    }

    public CheckTable checks() {
        return new CheckTable(this);
    }

    public HistoryTable history() {
        return new HistoryTable(this);
    }

    public OperationTable operations() {
        return new OperationTable(this);
    }

    public MemoryNoteTable notes() {
        return new MemoryNoteTable(this);
    }

    public SwarmTable swarms() {
        return new SwarmTable(this);
    }

    public SubtaskTable subtasks() {
        return new SubtaskTable(this);
    }

    public TurnTable turns() {
        return new TurnTable(this);
    }

    public ReviewTable reviews() {
        return new ReviewTable(this);
    }

    public LinkTable links() {
        return new LinkTable(this);
    }

    public ErasureTable erasure() {
        return new ErasureTable(this);
    }

    public ImportTable imports() {
        return new ImportTable(this);
    }

    public OverviewTable overview() {
        return new OverviewTable(this);
    }

    public BoardTable board() {
        return new BoardTable(this);
    }

    public GraphTable graph() {
        return new GraphTable(this);
    }

    public FilterSearch search() {
        return new FilterSearch(this);
    }

    public Optional<String> setting(String name) {
        return connection.fetch(VALUE_OF_SETTING, row -> row.get(SETTING.VALUE), name).stream()
                .filter(Objects::nonNull)
                .findFirst();
    }

    public void setSetting(String name, String value) {
        sql.insertInto(SETTING, SETTING.NAME, SETTING.VALUE)
                .values(name, value)
                .onConflict(SETTING.NAME)
                .doUpdate()
                .set(SETTING.VALUE, value)
                .execute();
    }

    /** Has the commit reach the disk before the writer goes on. Other commits may be lost in a power cut. */
    void requireSync() {
        needsSync = true;
    }

    boolean needsSync() {
        return needsSync;
    }

    void changed(String subject, String id) {
        changes.add(new Reply.Change(subject, id));
    }

    Set<Reply.Change> changes() {
        return changes;
    }

    String storedPath(Path path) {
        return (path.startsWith(root) ? root.relativize(path) : path).toString();
    }

    String absolutePath(String stored) {
        return root.resolve(stored).toString();
    }

    static <E extends Enum<E> & Named> E constant(Class<E> type, String text) {
        return Enum.valueOf(type, text.toUpperCase(Locale.ROOT));
    }
}
