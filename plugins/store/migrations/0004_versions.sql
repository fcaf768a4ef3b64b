-- A variant that an engineering change has made of another.
CREATE TABLE variant_versions (
    variant_id  BIGINT NOT NULL REFERENCES variants,
    previous_id BIGINT NOT NULL REFERENCES variants,
    version_no  BIGINT NOT NULL,
    recorded_at TEXT NOT NULL,
    PRIMARY KEY (variant_id, previous_id)
);
