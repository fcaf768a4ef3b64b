-- A draft can follow a newer family, and a released variant can become obsolete. Nothing else about one changes.
-- That holds for the keys of a draft too, since UPDATE OR REPLACE would remove the variant that has them.
CREATE TRIGGER variants_unchanged BEFORE UPDATE ON variants
WHEN NEW.rowid <> OLD.rowid
    OR NEW.variant_id IS NOT OLD.variant_id
    OR NEW.part_number IS NOT OLD.part_number
    OR NEW.fingerprint IS NOT OLD.fingerprint
    OR NEW.article IS NOT OLD.article
    OR NEW.revision_no IS NOT OLD.revision_no
    OR NEW.predecessor_id IS NOT OLD.predecessor_id
    OR NEW.content_sha256 IS NOT OLD.content_sha256
    OR OLD.state <> 'draft' AND NOT (
        OLD.state = 'released' AND NEW.state IS 'obsolete'
        AND NEW.family_id IS OLD.family_id AND NEW.priced_for IS OLD.priced_for
    )
BEGIN SELECT RAISE(ABORT, 'a stored variant cannot change'); END;
CREATE TRIGGER variants_kept BEFORE DELETE ON variants
BEGIN SELECT RAISE(ABORT, 'a stored variant cannot change'); END;

-- A later version of the family may still add its own prices, until an element has been sold at them.
CREATE TRIGGER computed_values_closed BEFORE INSERT ON computed_values
WHEN EXISTS (
    SELECT 1 FROM variants WHERE variant_id = NEW.variant_id AND state <> 'draft' AND (
        family_id = NEW.family_id
        OR NOT EXISTS (SELECT 1 FROM families WHERE family_id = NEW.family_id)
        OR EXISTS (SELECT 1 FROM elements WHERE variant_id = NEW.variant_id AND family_id = NEW.family_id)
    )
)
BEGIN SELECT RAISE(ABORT, 'a released variant cannot change'); END;

CREATE TRIGGER variant_versions_unchanged BEFORE UPDATE ON variant_versions
BEGIN SELECT RAISE(ABORT, 'rows of variant_versions never change'); END;
CREATE TRIGGER variant_versions_kept BEFORE DELETE ON variant_versions
BEGIN SELECT RAISE(ABORT, 'rows of variant_versions never change'); END;

-- REPLACE removes the row that is in its way without firing a trigger, so no insertion may meet one, by any key.
CREATE TRIGGER families_not_replaced BEFORE INSERT ON families
WHEN EXISTS (SELECT 1 FROM families WHERE rowid = NEW.rowid)
    OR EXISTS (SELECT 1 FROM families WHERE family_id = NEW.family_id)
    OR EXISTS (SELECT 1 FROM families WHERE sha256 = NEW.sha256)
BEGIN SELECT RAISE(ABORT, 'rows of families never change'); END;
CREATE TRIGGER variants_not_replaced BEFORE INSERT ON variants
WHEN EXISTS (SELECT 1 FROM variants WHERE rowid = NEW.rowid)
    OR EXISTS (SELECT 1 FROM variants WHERE variant_id = NEW.variant_id)
    OR EXISTS (SELECT 1 FROM variants WHERE part_number = NEW.part_number)
    OR EXISTS (SELECT 1 FROM variants WHERE fingerprint = NEW.fingerprint)
BEGIN SELECT RAISE(ABORT, 'a stored variant cannot change'); END;
CREATE TRIGGER variant_values_not_replaced BEFORE INSERT ON variant_values
WHEN EXISTS (SELECT 1 FROM variant_values WHERE rowid = NEW.rowid)
    OR EXISTS (SELECT 1 FROM variant_values WHERE variant_id = NEW.variant_id AND value_no = NEW.value_no)
BEGIN SELECT RAISE(ABORT, 'rows of variant_values never change'); END;
CREATE TRIGGER bill_lines_not_replaced BEFORE INSERT ON bill_lines
WHEN EXISTS (SELECT 1 FROM bill_lines WHERE rowid = NEW.rowid)
    OR EXISTS (SELECT 1 FROM bill_lines WHERE variant_id = NEW.variant_id AND line_no = NEW.line_no)
BEGIN SELECT RAISE(ABORT, 'rows of bill_lines never change'); END;
CREATE TRIGGER computed_values_not_replaced BEFORE INSERT ON computed_values
WHEN EXISTS (SELECT 1 FROM computed_values WHERE rowid = NEW.rowid)
    OR EXISTS (SELECT 1 FROM computed_values WHERE variant_id = NEW.variant_id AND family_id = NEW.family_id AND value_no = NEW.value_no)
BEGIN SELECT RAISE(ABORT, 'rows of computed_values never change'); END;
CREATE TRIGGER variant_versions_not_replaced BEFORE INSERT ON variant_versions
WHEN EXISTS (SELECT 1 FROM variant_versions WHERE rowid = NEW.rowid)
    OR EXISTS (SELECT 1 FROM variant_versions WHERE variant_id = NEW.variant_id AND previous_id = NEW.previous_id)
BEGIN SELECT RAISE(ABORT, 'rows of variant_versions never change'); END;
