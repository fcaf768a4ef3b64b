CREATE TABLE families (
    family_id    BIGINT PRIMARY KEY,
    name         TEXT NOT NULL,
    version      TEXT,
    revision     BIGINT NOT NULL,
    title        TEXT,
    manufacturer TEXT,
    added_at     TEXT NOT NULL,
    sha256       TEXT NOT NULL UNIQUE,
    private      TEXT NOT NULL,
    step         TEXT NOT NULL
);

CREATE TABLE variants (
    variant_id  BIGINT PRIMARY KEY,
    part_number TEXT NOT NULL UNIQUE,
    fingerprint TEXT NOT NULL UNIQUE,
    article     TEXT NOT NULL,
    family_id   BIGINT NOT NULL REFERENCES families,
    state       TEXT NOT NULL CHECK (state IN ('draft', 'released', 'obsolete')),
    state_since TEXT NOT NULL
);

CREATE TABLE variant_values (
    variant_id BIGINT NOT NULL REFERENCES variants,
    value_no   BIGINT NOT NULL,
    name       TEXT NOT NULL,
    value      TEXT,
    number     DOUBLE PRECISION,
    unit       TEXT,
    PRIMARY KEY (variant_id, value_no)
);

CREATE TABLE bill_lines (
    variant_id     BIGINT NOT NULL REFERENCES variants,
    line_no        BIGINT NOT NULL,
    parent_line_no BIGINT,
    name           TEXT NOT NULL,
    item           TEXT NOT NULL,
    title          TEXT,
    quantity       BIGINT NOT NULL,
    PRIMARY KEY (variant_id, line_no)
);

-- A fingerprint does not cover prices and the like, so these also name the family that gave them.
CREATE TABLE computed_values (
    variant_id BIGINT NOT NULL REFERENCES variants,
    family_id  BIGINT NOT NULL REFERENCES families,
    value_no   BIGINT NOT NULL,
    line_no    BIGINT,
    name       TEXT NOT NULL,
    value      TEXT,
    number     DOUBLE PRECISION,
    unit       TEXT,
    PRIMARY KEY (variant_id, family_id, value_no)
);

CREATE TABLE requirement_lists (
    list_id      BIGINT PRIMARY KEY,
    family_id    BIGINT NOT NULL REFERENCES families,
    derived_from BIGINT REFERENCES requirement_lists,
    previous_id  BIGINT REFERENCES requirement_lists,
    version_no   BIGINT NOT NULL,
    project      TEXT,
    subject      TEXT NOT NULL,
    sha256       TEXT NOT NULL
);
CREATE INDEX lists_by_project ON requirement_lists (project);

CREATE TABLE requirements (
    list_id        BIGINT NOT NULL REFERENCES requirement_lists,
    requirement_no BIGINT NOT NULL,
    name           TEXT NOT NULL,
    wording        TEXT NOT NULL,
    origin         TEXT NOT NULL,
    PRIMARY KEY (list_id, requirement_no)
);

CREATE TABLE accepted_values (
    list_id        BIGINT NOT NULL,
    requirement_no BIGINT NOT NULL,
    value_no       BIGINT NOT NULL,
    value          TEXT,
    at_least       DOUBLE PRECISION,
    at_most        DOUBLE PRECISION,
    unit           TEXT,
    PRIMARY KEY (list_id, requirement_no, value_no),
    FOREIGN KEY (list_id, requirement_no) REFERENCES requirements
);

CREATE TABLE runs (
    run_id       BIGINT PRIMARY KEY,
    project      TEXT NOT NULL,
    recorded_at  TEXT NOT NULL,
    model_name   TEXT NOT NULL,
    model_sha256 TEXT NOT NULL
);

CREATE TABLE run_families (
    run_id    BIGINT NOT NULL REFERENCES runs,
    family_no BIGINT NOT NULL,
    family_id BIGINT NOT NULL REFERENCES families,
    PRIMARY KEY (run_id, family_no)
);

CREATE TABLE elements (
    run_id     BIGINT NOT NULL REFERENCES runs,
    element_no BIGINT NOT NULL,
    global_id  TEXT NOT NULL,
    class      TEXT NOT NULL,
    name       TEXT,
    storey     TEXT,
    width_mm   DOUBLE PRECISION,
    height_mm  DOUBLE PRECISION,
    quantity   BIGINT NOT NULL,
    family_id  BIGINT NOT NULL REFERENCES families,
    list_id    BIGINT NOT NULL REFERENCES requirement_lists,
    status     TEXT NOT NULL CHECK (status IN ('configured', 'unmet', 'skipped')),
    variant_id BIGINT REFERENCES variants,
    optimal    BOOLEAN,
    reasons    TEXT,
    notes      TEXT,
    from_run_id     BIGINT NOT NULL,
    from_element_no BIGINT NOT NULL,
    PRIMARY KEY (run_id, element_no),
    CHECK ((status = 'configured') = (variant_id IS NOT NULL))
);
CREATE INDEX elements_by_global_id ON elements (global_id);
CREATE INDEX elements_by_variant ON elements (variant_id);

-- An element that a run has skipped is still what the run before made of it.
CREATE VIEW current_elements AS
SELECT project, model_name, kept.*
FROM runs
JOIN elements AS latest ON latest.run_id = runs.run_id
JOIN elements AS kept ON kept.run_id = latest.from_run_id AND kept.element_no = latest.from_element_no
WHERE runs.run_id IN (SELECT MAX(run_id) FROM runs GROUP BY project);
