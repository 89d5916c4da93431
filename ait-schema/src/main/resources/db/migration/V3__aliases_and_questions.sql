-- Names that select an attempt besides its own. A row with the attempt's present name marks that name as a stand-in,
-- which the first turn that writes replaces.
CREATE TABLE attempt_alias (
    name       TEXT NOT NULL COLLATE NOCASE PRIMARY KEY,
    attempt_id TEXT NOT NULL REFERENCES attempt (id) ON DELETE CASCADE
) WITHOUT ROWID;
CREATE INDEX attempt_alias_by_attempt ON attempt_alias (attempt_id);

-- The agent only answered, and never changed a file. Lists for people and memory leave such an attempt out.
ALTER TABLE attempt ADD COLUMN question BOOLEAN NOT NULL DEFAULT 0;
