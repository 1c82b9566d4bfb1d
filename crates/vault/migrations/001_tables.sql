-- The tables, for SQLite and PostgreSQL alike.
--
-- A `body` is JSON and is what a project is rebuilt from. The columns beside it repeat parts of it for queries.
-- {item} stands for: product, revision, audience, collection, id, position, label, name, body.
-- A released revision is stored twice: whole as `internal`, and as `external` after the audience filter.

CREATE TABLE settings (name TEXT PRIMARY KEY, value TEXT NOT NULL);

CREATE TABLE products (
    id TEXT PRIMARY KEY,
    name TEXT NOT NULL,
    category_key TEXT NOT NULL,
    -- The newest PSI revision.
    revision BIGINT NOT NULL,
    body TEXT NOT NULL
);

CREATE TABLE psi_revisions (
    product TEXT NOT NULL REFERENCES products,
    revision BIGINT NOT NULL CHECK (revision > 0),
    audience TEXT NOT NULL CHECK (audience IN ('internal', 'external')),
    state TEXT NOT NULL CHECK (state IN ('draft', 'in_review', 'released', 'superseded')),
    released TEXT CHECK (state <> 'released' OR released IS NOT NULL),
    edition BIGINT NOT NULL,
    product_revision TEXT NOT NULL,
    product_name TEXT NOT NULL,
    product_number TEXT NOT NULL,
    category TEXT NOT NULL,
    body TEXT NOT NULL,
    PRIMARY KEY (product, revision, audience),
    CHECK (released IS NULL OR state IN ('released', 'superseded'))
);

-- The internal rows belong to no PSI revision, and have revision 0.
CREATE TABLE product_revisions ({item}, stage TEXT NOT NULL, {key});
CREATE TABLE hazards ({item}, hazard_group TEXT, product_category TEXT, dismissed TEXT, {key});
CREATE TABLE zones ({item}, extent TEXT, {key});
CREATE TABLE situations ({item}, hazard TEXT, zone TEXT, decision TEXT, {key});
CREATE TABLE measures (
    {item}, kind TEXT, status TEXT, owner TEXT, due TEXT, safeguard TEXT, safeguard_revision TEXT, {key}
);
CREATE TABLE safeguards ({item}, part_number TEXT, part_key TEXT, newest_revision TEXT, {key});
CREATE TABLE change_requests ({item}, measure TEXT, status TEXT, {key});
CREATE TABLE approvals ({item}, approved TEXT, edition TEXT, {key});
-- Every other kind of item, and with revision 0 the collections beside the revisions.
CREATE TABLE items ({item}, {key}, CHECK (collection NOT IN (
    'product_revisions', 'hazards', 'zones', 'situations', 'measures', 'safeguards', 'change_requests', 'approvals'
)));
CREATE INDEX safeguards_by_part ON safeguards (part_key);
CREATE INDEX measures_by_safeguard ON measures (safeguard, product, revision);

CREATE TABLE trail (
    product TEXT NOT NULL REFERENCES products,
    position BIGINT NOT NULL,
    body TEXT NOT NULL,
    PRIMARY KEY (product, position)
);

-- A row for each publishing. `record` is the hash of the whole record, which later merges start from.
CREATE TABLE versions (
    product TEXT NOT NULL REFERENCES products,
    number BIGINT NOT NULL,
    id TEXT NOT NULL,
    account TEXT NOT NULL,
    published TEXT NOT NULL,
    numbers TEXT NOT NULL,
    record TEXT NOT NULL,
    PRIMARY KEY (product, number)
);

-- Who has changed the assessment of a revision, and so cannot review it.
CREATE TABLE contributions (
    product TEXT NOT NULL,
    revision BIGINT NOT NULL,
    account TEXT NOT NULL,
    PRIMARY KEY (product, revision, account)
);

-- Without `chunks`, the file is in the vault's folder.
CREATE TABLE files (hash TEXT PRIMARY KEY, size BIGINT NOT NULL, chunks BIGINT);
CREATE TABLE file_chunks (
    hash TEXT NOT NULL REFERENCES files,
    number BIGINT NOT NULL,
    bytes BYTEA NOT NULL,
    PRIMARY KEY (hash, number)
);
CREATE TABLE public_files (
    product TEXT NOT NULL,
    revision BIGINT NOT NULL,
    audience TEXT NOT NULL CHECK (audience = 'external'),
    hash TEXT NOT NULL REFERENCES files,
    PRIMARY KEY (product, revision, hash)
);

-- A narrow row for each hazard of a product's newest revision, and of its newest release. Risks count from 0, negligible.
CREATE TABLE search (
    product TEXT NOT NULL,
    revision BIGINT NOT NULL,
    audience TEXT NOT NULL,
    number BIGINT NOT NULL,
    hazard_group TEXT,
    initial_risk BIGINT,
    residual_risk BIGINT,
    signs TEXT NOT NULL,
    safeguards TEXT NOT NULL,
    hazard TEXT NOT NULL,
    name TEXT NOT NULL,
    product_name TEXT NOT NULL,
    words TEXT NOT NULL
);
CREATE INDEX search_by_product ON search (product, audience);

-- Category-wide hazards by id, and each safeguard's newest revision by part number.
CREATE TABLE library (
    kind TEXT NOT NULL CHECK (kind IN ('hazard', 'safeguard')),
    key TEXT NOT NULL,
    category_key TEXT NOT NULL,
    label TEXT NOT NULL,
    name TEXT NOT NULL,
    body TEXT NOT NULL,
    PRIMARY KEY (kind, key)
);
CREATE TABLE flag_answers (flag TEXT PRIMARY KEY, account TEXT NOT NULL, answered TEXT NOT NULL, reason TEXT NOT NULL);

CREATE TABLE outbox (
    key TEXT PRIMARY KEY,
    product TEXT NOT NULL,
    request TEXT NOT NULL,
    -- The order of a product's messages.
    version BIGINT NOT NULL,
    step BIGINT NOT NULL,
    title TEXT NOT NULL,
    body TEXT NOT NULL,
    attempts BIGINT NOT NULL,
    -- Seconds since 1970.
    due BIGINT NOT NULL,
    delivered TEXT,
    failure TEXT
);
