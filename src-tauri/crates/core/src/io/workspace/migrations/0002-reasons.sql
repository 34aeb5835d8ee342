-- Why an entry was made, in its author's words.
ALTER TABLE history ADD COLUMN reason TEXT;
