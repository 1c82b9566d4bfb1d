-- SQLite knows no accounts. Hazmark keeps to these roles, but whoever can open the file can read and change all of it.
CREATE TABLE members (account TEXT NOT NULL, role TEXT NOT NULL, PRIMARY KEY (account, role));
