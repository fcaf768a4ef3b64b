CREATE TABLE runs (
    run_id       BIGINT PRIMARY KEY,
    recorded_at  TEXT NOT NULL,
    model_name   TEXT NOT NULL,
    model_sha256 TEXT NOT NULL
);

CREATE TABLE families (
    family_id    BIGINT PRIMARY KEY,
    name         TEXT NOT NULL,
    version      TEXT,
    title        TEXT,
    manufacturer TEXT
);

CREATE TABLE run_families (
    run_id    BIGINT NOT NULL REFERENCES runs,
    family_no BIGINT NOT NULL,
    family_id BIGINT NOT NULL REFERENCES families,
    PRIMARY KEY (run_id, family_no)
);

CREATE TABLE variants (
    fingerprint    TEXT PRIMARY KEY,
    family_name    TEXT NOT NULL,
    family_version TEXT,
    article        TEXT NOT NULL
);

CREATE TABLE variant_values (
    fingerprint TEXT NOT NULL REFERENCES variants,
    name        TEXT NOT NULL,
    value       TEXT,
    number      DOUBLE PRECISION,
    unit        TEXT,
    PRIMARY KEY (fingerprint, name)
);

CREATE TABLE bill_lines (
    fingerprint    TEXT NOT NULL REFERENCES variants,
    line_no        BIGINT NOT NULL,
    parent_line_no BIGINT,
    name           TEXT NOT NULL,
    item           TEXT NOT NULL,
    title          TEXT,
    quantity       BIGINT NOT NULL,
    PRIMARY KEY (fingerprint, line_no),
    FOREIGN KEY (fingerprint, parent_line_no) REFERENCES bill_lines
);

-- A fingerprint does not cover prices and the like, so these two tables also name the family that gave them.
CREATE TABLE computed_values (
    family_id   BIGINT NOT NULL REFERENCES families,
    fingerprint TEXT NOT NULL REFERENCES variants,
    name        TEXT NOT NULL,
    value       TEXT NOT NULL,
    number      DOUBLE PRECISION,
    unit        TEXT,
    PRIMARY KEY (family_id, fingerprint, name)
);

CREATE TABLE bill_properties (
    family_id   BIGINT NOT NULL REFERENCES families,
    fingerprint TEXT NOT NULL,
    line_no     BIGINT NOT NULL,
    property_no BIGINT NOT NULL,
    name        TEXT NOT NULL,
    value       TEXT NOT NULL,
    number      DOUBLE PRECISION,
    unit        TEXT,
    PRIMARY KEY (family_id, fingerprint, line_no, property_no),
    FOREIGN KEY (fingerprint, line_no) REFERENCES bill_lines
);

CREATE TABLE elements (
    run_id      BIGINT NOT NULL REFERENCES runs,
    element_no  BIGINT NOT NULL,
    global_id   TEXT NOT NULL,
    class       TEXT NOT NULL,
    name        TEXT,
    storey      TEXT,
    width_mm    DOUBLE PRECISION,
    height_mm   DOUBLE PRECISION,
    family_id   BIGINT NOT NULL REFERENCES families,
    status      TEXT NOT NULL CHECK (status IN ('configured', 'unmet', 'skipped')),
    fingerprint TEXT REFERENCES variants,
    optimal     BOOLEAN,
    PRIMARY KEY (run_id, element_no),
    CHECK ((status = 'configured') = (fingerprint IS NOT NULL))
);

CREATE INDEX elements_by_global_id ON elements (global_id);
CREATE INDEX elements_by_variant ON elements (fingerprint);

CREATE TABLE element_reasons (
    run_id     BIGINT NOT NULL,
    element_no BIGINT NOT NULL,
    reason_no  BIGINT NOT NULL,
    reason     TEXT NOT NULL,
    PRIMARY KEY (run_id, element_no, reason_no),
    FOREIGN KEY (run_id, element_no) REFERENCES elements
);

CREATE TABLE element_notes (
    run_id     BIGINT NOT NULL,
    element_no BIGINT NOT NULL,
    note_no    BIGINT NOT NULL,
    note       TEXT NOT NULL,
    PRIMARY KEY (run_id, element_no, note_no),
    FOREIGN KEY (run_id, element_no) REFERENCES elements
);

CREATE TABLE requirements (
    run_id         BIGINT NOT NULL,
    element_no     BIGINT NOT NULL,
    requirement_no BIGINT NOT NULL,
    name           TEXT NOT NULL,
    wording        TEXT NOT NULL,
    origin         TEXT NOT NULL,
    PRIMARY KEY (run_id, element_no, requirement_no),
    FOREIGN KEY (run_id, element_no) REFERENCES elements
);

CREATE TABLE accepted_values (
    run_id         BIGINT NOT NULL,
    element_no     BIGINT NOT NULL,
    requirement_no BIGINT NOT NULL,
    value_no       BIGINT NOT NULL,
    value          TEXT,
    at_least       DOUBLE PRECISION,
    at_most        DOUBLE PRECISION,
    unit           TEXT,
    PRIMARY KEY (run_id, element_no, requirement_no, value_no),
    FOREIGN KEY (run_id, element_no, requirement_no) REFERENCES requirements
);
