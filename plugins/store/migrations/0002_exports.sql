CREATE TABLE exports (
    export_id   BIGINT PRIMARY KEY,
    format      TEXT NOT NULL,
    project     TEXT,
    exported_at TEXT NOT NULL
);

CREATE TABLE exported_variants (
    export_id   BIGINT NOT NULL REFERENCES exports,
    part_number TEXT NOT NULL REFERENCES variants (part_number),
    family_id   BIGINT NOT NULL REFERENCES families,
    state       TEXT NOT NULL,
    ordered     BIGINT NOT NULL,
    PRIMARY KEY (export_id, part_number)
);
