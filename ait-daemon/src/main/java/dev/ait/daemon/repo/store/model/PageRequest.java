package dev.ait.daemon.repo.store.model;

import dev.ait.schema.AitException;
import dev.ait.schema.ErrorCode;

/** A page of a list that runs from newest to oldest. */
public record PageRequest(int limit, int offset) {
    public PageRequest {
        if (limit < 0 || offset < 0) {
            throw new AitException(
                    ErrorCode.USAGE, "--%s cannot be negative".formatted(limit < 0 ? "limit" : "offset"));
        }
    }
}
