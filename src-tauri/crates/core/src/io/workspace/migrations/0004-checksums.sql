-- For each other table, the sum of its rows' checksums. A changed, lost or added row shows.
CREATE TABLE checksum (
    name  TEXT PRIMARY KEY,
    total INTEGER NOT NULL
) STRICT, WITHOUT ROWID;

INSERT INTO checksum
SELECT 'record', coalesce(sum(row_checksum(id, body)), 0) FROM record
UNION ALL
SELECT 'contract_file', coalesce(sum(row_checksum(contract, position, path, bytes)), 0)
FROM contract_file
UNION ALL
SELECT 'publication', coalesce(sum(row_checksum(id, service, version, body)), 0) FROM publication
UNION ALL
SELECT 'history',
       coalesce(sum(row_checksum(revision, at, author, action, summary, state, next_id, reason)), 0)
FROM history
UNION ALL
SELECT 'change', coalesce(sum(row_checksum(revision, record, before, after)), 0) FROM change;
