-- A revision is a row of variants, with a part number, a state and a bill of its own.
ALTER TABLE variants ADD COLUMN revision_no BIGINT NOT NULL DEFAULT 1;
ALTER TABLE variants ADD COLUMN predecessor_id BIGINT REFERENCES variants;
ALTER TABLE variants ADD COLUMN content_sha256 TEXT;
ALTER TABLE variants ADD COLUMN priced_for TEXT;
CREATE INDEX revisions_by_fingerprint ON variants (SUBSTR(fingerprint, 1, 64));

ALTER TABLE bill_lines ADD COLUMN own_number TEXT;
ALTER TABLE bill_lines ADD COLUMN piece_amount DOUBLE PRECISION;
ALTER TABLE bill_lines ADD COLUMN piece_unit TEXT;

-- Two orders of one variant can have different prices.
ALTER TABLE elements ADD COLUMN order_values TEXT;
ALTER TABLE elements ADD COLUMN price DOUBLE PRECISION;
ALTER TABLE elements ADD COLUMN currency TEXT;

ALTER TABLE exported_variants ADD COLUMN orders_sha256 TEXT;
