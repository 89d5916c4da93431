-- The user's uncommitted changes that were copied into an attempt. tree is base_tree with those changes, and a
-- checkpoint pins it. If the two are equal, nothing is carried from that base on.
CREATE TABLE carried (
    seq        INTEGER PRIMARY KEY,
    attempt_id TEXT NOT NULL REFERENCES attempt (id),
    base_oid   TEXT NOT NULL,
    base_tree  TEXT NOT NULL,
    tree       TEXT NOT NULL,
    UNIQUE (attempt_id, base_oid)
);
