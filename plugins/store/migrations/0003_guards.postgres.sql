-- Other programs write to a shared store too, so the database itself keeps these rows as they are.
CREATE FUNCTION mortise_refuse() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    RAISE EXCEPTION '%', TG_ARGV[0];
END $$;

CREATE FUNCTION mortise_only_drafts() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    IF EXISTS (SELECT FROM added JOIN variants USING (variant_id) WHERE state <> 'draft') THEN
        RAISE EXCEPTION 'a released variant cannot change';
    END IF;
    RETURN NULL;
END $$;

CREATE TRIGGER families_unchanged BEFORE UPDATE OR DELETE ON families
FOR EACH ROW EXECUTE FUNCTION mortise_refuse('rows of families never change');
CREATE TRIGGER variant_values_unchanged BEFORE UPDATE OR DELETE ON variant_values
FOR EACH ROW EXECUTE FUNCTION mortise_refuse('rows of variant_values never change');
CREATE TRIGGER bill_lines_unchanged BEFORE UPDATE OR DELETE ON bill_lines
FOR EACH ROW EXECUTE FUNCTION mortise_refuse('rows of bill_lines never change');
CREATE TRIGGER computed_values_unchanged BEFORE UPDATE OR DELETE ON computed_values
FOR EACH ROW EXECUTE FUNCTION mortise_refuse('rows of computed_values never change');

CREATE TRIGGER variants_unchanged BEFORE UPDATE ON variants FOR EACH ROW WHEN (OLD.state <> 'draft' AND NOT (
    OLD.state = 'released' AND NEW.state = 'obsolete' AND NEW.variant_id = OLD.variant_id AND NEW.family_id = OLD.family_id
    AND NEW.part_number = OLD.part_number AND NEW.fingerprint = OLD.fingerprint AND NEW.article = OLD.article
)) EXECUTE FUNCTION mortise_refuse('a released variant cannot change');
CREATE TRIGGER variant_values_closed AFTER INSERT ON variant_values REFERENCING NEW TABLE AS added
FOR EACH STATEMENT EXECUTE FUNCTION mortise_only_drafts();
CREATE TRIGGER bill_lines_closed AFTER INSERT ON bill_lines REFERENCING NEW TABLE AS added
FOR EACH STATEMENT EXECUTE FUNCTION mortise_only_drafts();
