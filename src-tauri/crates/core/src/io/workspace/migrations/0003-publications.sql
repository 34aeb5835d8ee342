-- Published versions. `id` is also that of the promoted files in `contract_file`. Undo does not
-- reach this table: it moves the record that says which version is on offer.
CREATE TABLE publication (
    id      INTEGER PRIMARY KEY,
    service TEXT NOT NULL,
    version INTEGER NOT NULL,
    body    TEXT NOT NULL,
    UNIQUE (service, version)
) STRICT;
