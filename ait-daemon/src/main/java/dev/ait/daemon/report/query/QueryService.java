package dev.ait.daemon.report.query;

import dev.ait.daemon.repo.store.Store;
import dev.ait.daemon.repo.store.model.Filter;
import dev.ait.daemon.repo.store.model.PageRequest;
import dev.ait.daemon.repo.store.model.SortOrder;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.AttemptEvent;
import dev.ait.schema.result.Intent;
import java.util.List;

/** Finds attempts, intents and events. Results are sorted in the requested order, and then newest first. */
public final class QueryService {
    private final Store store;

    public QueryService(Store store) {
        this.store = store;
    }

    public List<Attempt> attempts(Filter filter, PageRequest page) {
        return store.read(tx -> tx.search().attempts(filter, page));
    }

    public List<Attempt> attempts(Filter filter, List<SortOrder> order, PageRequest page) {
        return order.isEmpty()
                ? attempts(filter, page)
                : store.read(tx -> tx.search().attempts(filter, order, page));
    }

    public List<Intent> intents(Filter filter, PageRequest page) {
        return store.read(tx -> tx.search().intents(filter, page));
    }

    public List<Intent> intents(Filter filter, List<SortOrder> order, PageRequest page) {
        return order.isEmpty()
                ? intents(filter, page)
                : store.read(tx -> tx.search().intents(filter, order, page));
    }

    public List<AttemptEvent> events(Filter filter, List<SortOrder> order, PageRequest page) {
        return store.read(tx -> tx.search().events(filter, order, page));
    }
}
