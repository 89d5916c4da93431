-- Its text has been erased, so memory makes no note of it.
ALTER TABLE attempt ADD COLUMN forgotten BOOLEAN NOT NULL DEFAULT 0;

-- Later releases of the Python ait have schemas 8 to 10, and would take this database for their own.
UPDATE meta SET value = '1000' WHERE key = 'schema_version';
