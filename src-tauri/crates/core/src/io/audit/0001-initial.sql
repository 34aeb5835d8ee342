CREATE TABLE entries (
  number INTEGER PRIMARY KEY,
  at INTEGER NOT NULL, -- milliseconds since 1970
  event TEXT NOT NULL,
  party TEXT NOT NULL,
  subject TEXT NOT NULL,
  service TEXT NOT NULL,
  action TEXT NOT NULL,
  token TEXT NOT NULL,
  presented TEXT NOT NULL,
  detail TEXT NOT NULL
) STRICT;

-- Authorization tokens, kept for reuse and to be ended with their ground.
CREATE TABLE authorizations (
  number TEXT PRIMARY KEY,
  purpose TEXT NOT NULL, -- who may do what, on which ground
  ground INTEGER NOT NULL, -- the id of an authorize rule or a loan
  borrower INTEGER,
  expires INTEGER NOT NULL,
  xml TEXT NOT NULL
) STRICT;
CREATE INDEX authorizations_by_purpose ON authorizations (purpose, expires);

CREATE TABLE calls (
  agreement INTEGER NOT NULL,
  day TEXT NOT NULL,
  count INTEGER NOT NULL,
  PRIMARY KEY (agreement, day)
) STRICT, WITHOUT ROWID;
