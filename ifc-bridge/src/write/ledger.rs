//! Replaces what the model remembers for later runs.

use step_express::part21::Value;

use super::draft::Draft;
use super::product::add_property::add_single_value;
use crate::read::ledger::{self, LEDGER_SET, Ledger};

pub(super) fn write_ledger(draft: &mut Draft<'_>, entries: &Ledger) {
    let model = draft.model;
    let Some(project) = model.project().filter(|_| ledger::read(model) != *entries) else { return };
    // A newer release may keep more in it than this one knows.
    if model.ifc.instances("IfcTypeProduct").iter().any(|it| model.product_type(it.id()).is_some_and(|it| it.is_newer))
    {
        return;
    }
    ledger::sets(model).iter().for_each(|old| draft.replace_set(project.id(), old.id(), None));
    let each =
        entries.iter().map(|(name, text)| add_single_value(draft, name, Value::typed("IFCTEXT", text.clone()), None));
    let members = each.collect();
    draft.give_set(project.id(), "", ("IfcPropertySet", LEDGER_SET), members);
}
