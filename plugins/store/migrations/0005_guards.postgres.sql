-- A draft can follow a newer family, and a released variant can become obsolete. Nothing else about one changes.
CREATE TRIGGER variants_unchanged BEFORE UPDATE ON variants FOR EACH ROW WHEN (
    NEW.variant_id IS DISTINCT FROM OLD.variant_id
    OR NEW.part_number IS DISTINCT FROM OLD.part_number
    OR NEW.fingerprint IS DISTINCT FROM OLD.fingerprint
    OR NEW.article IS DISTINCT FROM OLD.article
    OR NEW.revision_no IS DISTINCT FROM OLD.revision_no
    OR NEW.predecessor_id IS DISTINCT FROM OLD.predecessor_id
    OR NEW.content_sha256 IS DISTINCT FROM OLD.content_sha256
    OR OLD.state <> 'draft' AND NOT (
        OLD.state = 'released' AND NEW.state = 'obsolete'
        AND NEW.family_id = OLD.family_id AND NEW.priced_for IS NOT DISTINCT FROM OLD.priced_for
    )
) EXECUTE FUNCTION mortise_refuse('a stored variant cannot change');
CREATE TRIGGER variants_kept BEFORE DELETE ON variants
FOR EACH ROW EXECUTE FUNCTION mortise_refuse('a stored variant cannot change');

-- These two name the store's own schema, since the other program may have another table called variants.
CREATE OR REPLACE FUNCTION mortise_only_drafts() RETURNS trigger LANGUAGE plpgsql AS $$
DECLARE is_closed BOOLEAN;
BEGIN
    EXECUTE format(
        'SELECT EXISTS (SELECT FROM added JOIN %I.variants USING (variant_id) WHERE state <> ''draft'')',
        TG_TABLE_SCHEMA
    ) INTO is_closed;
    IF is_closed THEN
        RAISE EXCEPTION 'a released variant cannot change';
    END IF;
    RETURN NULL;
END $$;

-- A later version of the family may still add its own prices, until an element has been sold at them.
CREATE FUNCTION mortise_only_new_prices() RETURNS trigger LANGUAGE plpgsql AS $$
DECLARE is_closed BOOLEAN;
BEGIN
    EXECUTE format(
        'SELECT EXISTS (
            SELECT FROM added JOIN %1$I.variants USING (variant_id) WHERE state <> ''draft'' AND (
                variants.family_id = added.family_id OR EXISTS (
                    SELECT FROM %1$I.elements
                    WHERE elements.variant_id = added.variant_id AND elements.family_id = added.family_id
                )
            )
        )',
        TG_TABLE_SCHEMA
    ) INTO is_closed;
    IF is_closed THEN
        RAISE EXCEPTION 'a released variant cannot change';
    END IF;
    RETURN NULL;
END $$;
CREATE TRIGGER computed_values_closed AFTER INSERT ON computed_values REFERENCING NEW TABLE AS added
FOR EACH STATEMENT EXECUTE FUNCTION mortise_only_new_prices();

CREATE TRIGGER variant_versions_unchanged BEFORE UPDATE OR DELETE ON variant_versions
FOR EACH ROW EXECUTE FUNCTION mortise_refuse('rows of variant_versions never change');

-- TRUNCATE fires no trigger of a row.
CREATE TRIGGER families_not_truncated BEFORE TRUNCATE ON families
FOR EACH STATEMENT EXECUTE FUNCTION mortise_refuse('rows of families never change');
CREATE TRIGGER variants_not_truncated BEFORE TRUNCATE ON variants
FOR EACH STATEMENT EXECUTE FUNCTION mortise_refuse('a stored variant cannot change');
CREATE TRIGGER variant_values_not_truncated BEFORE TRUNCATE ON variant_values
FOR EACH STATEMENT EXECUTE FUNCTION mortise_refuse('rows of variant_values never change');
CREATE TRIGGER bill_lines_not_truncated BEFORE TRUNCATE ON bill_lines
FOR EACH STATEMENT EXECUTE FUNCTION mortise_refuse('rows of bill_lines never change');
CREATE TRIGGER computed_values_not_truncated BEFORE TRUNCATE ON computed_values
FOR EACH STATEMENT EXECUTE FUNCTION mortise_refuse('rows of computed_values never change');
CREATE TRIGGER variant_versions_not_truncated BEFORE TRUNCATE ON variant_versions
FOR EACH STATEMENT EXECUTE FUNCTION mortise_refuse('rows of variant_versions never change');

-- Here a view keeps the columns that its star once stood for.
CREATE OR REPLACE VIEW current_elements AS
SELECT project, model_name, kept.*
FROM runs
JOIN elements AS latest ON latest.run_id = runs.run_id
JOIN elements AS kept ON kept.run_id = latest.from_run_id AND kept.element_no = latest.from_element_no
WHERE runs.run_id IN (SELECT MAX(run_id) FROM runs GROUP BY project);
