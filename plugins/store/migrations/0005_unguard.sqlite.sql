-- The new columns of released variants must be filled in. The same transaction sets a stricter guard afterwards.
DROP TRIGGER IF EXISTS variants_unchanged;
