-- The files changed while the call named by call_id ran, but nothing else shows that it wrote them.
ALTER TABLE checkpoint ADD COLUMN inferred BOOLEAN NOT NULL DEFAULT 0;
