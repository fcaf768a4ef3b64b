-- Other programs write to a shared store too, so the database itself keeps these rows as they are.
CREATE TRIGGER families_unchanged BEFORE UPDATE ON families BEGIN SELECT RAISE(ABORT, 'rows of families never change'); END;
CREATE TRIGGER families_kept BEFORE DELETE ON families BEGIN SELECT RAISE(ABORT, 'rows of families never change'); END;
CREATE TRIGGER variant_values_unchanged BEFORE UPDATE ON variant_values BEGIN SELECT RAISE(ABORT, 'rows of variant_values never change'); END;
CREATE TRIGGER variant_values_kept BEFORE DELETE ON variant_values BEGIN SELECT RAISE(ABORT, 'rows of variant_values never change'); END;
CREATE TRIGGER bill_lines_unchanged BEFORE UPDATE ON bill_lines BEGIN SELECT RAISE(ABORT, 'rows of bill_lines never change'); END;
CREATE TRIGGER bill_lines_kept BEFORE DELETE ON bill_lines BEGIN SELECT RAISE(ABORT, 'rows of bill_lines never change'); END;
CREATE TRIGGER computed_values_unchanged BEFORE UPDATE ON computed_values BEGIN SELECT RAISE(ABORT, 'rows of computed_values never change'); END;
CREATE TRIGGER computed_values_kept BEFORE DELETE ON computed_values BEGIN SELECT RAISE(ABORT, 'rows of computed_values never change'); END;

CREATE TRIGGER variants_unchanged BEFORE UPDATE ON variants WHEN OLD.state <> 'draft' AND NOT (
    OLD.state = 'released' AND NEW.state = 'obsolete' AND NEW.variant_id = OLD.variant_id AND NEW.family_id = OLD.family_id
    AND NEW.part_number = OLD.part_number AND NEW.fingerprint = OLD.fingerprint AND NEW.article = OLD.article
) BEGIN SELECT RAISE(ABORT, 'a released variant cannot change'); END;
CREATE TRIGGER variant_values_closed BEFORE INSERT ON variant_values
WHEN (SELECT state FROM variants WHERE variant_id = NEW.variant_id) <> 'draft'
BEGIN SELECT RAISE(ABORT, 'a released variant cannot change'); END;
CREATE TRIGGER bill_lines_closed BEFORE INSERT ON bill_lines
WHEN (SELECT state FROM variants WHERE variant_id = NEW.variant_id) <> 'draft'
BEGIN SELECT RAISE(ABORT, 'a released variant cannot change'); END;
