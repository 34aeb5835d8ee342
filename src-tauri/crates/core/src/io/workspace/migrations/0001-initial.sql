-- The federation as it stands. `body` is the record's JSON; records name each other by id.
CREATE TABLE record (
    id   INTEGER PRIMARY KEY,
    body TEXT NOT NULL
) STRICT;

-- Contracts as they were taken in, byte for byte. They never change, and history keeps
-- referring to them, so they are never deleted. Position 0 is the root file.
CREATE TABLE contract_file (
    contract INTEGER NOT NULL,
    position INTEGER NOT NULL,
    path     TEXT NOT NULL,
    bytes    BLOB NOT NULL,
    PRIMARY KEY (contract, position)
) STRICT;

-- Only grows: an undo is an entry of its own. `state` places an edit on the undo stack.
CREATE TABLE history (
    revision INTEGER PRIMARY KEY,
    at       TEXT NOT NULL,
    author   TEXT NOT NULL,
    action   TEXT NOT NULL CHECK (action IN ('create', 'edit', 'undo', 'redo')),
    summary  TEXT NOT NULL,
    state    TEXT CHECK (state IN ('applied', 'undone', 'abandoned')),
    next_id  INTEGER NOT NULL
) STRICT;

CREATE INDEX history_by_state ON history (state, revision);

-- What each entry after the first did to each record. NULL means that it did not exist.
CREATE TABLE change (
    revision INTEGER NOT NULL REFERENCES history,
    record   INTEGER NOT NULL,
    before   TEXT,
    after    TEXT,
    PRIMARY KEY (revision, record)
) STRICT, WITHOUT ROWID;
