//! From rows back to products and their orders.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::sync::Arc;

use mortise_host::{Catalogue, Product, ProductOrder, Scope, State};
use mortise_model::{Family, Variant};
use rayon::prelude::*;
use sha2::{Digest, Sha256};

use crate::Cell;
use crate::engine::{Stored, Transaction};
use crate::exports::{self, Exported};
use crate::families::{Codec, decode};
use crate::lookup::check_project;
use crate::privacy::private_later;
use crate::values::{self, NO_FAMILY, OTHER_VALUES, Values, damaged, rebuilt};

/// What is read in the transaction. The checker runs after it, so that writers need not wait.
pub(crate) struct Fetched {
    variants: Vec<StoredVariant>,
    families: Vec<Vec<Cell>>,
    private_later: BTreeMap<i64, BTreeSet<String>>,
}

struct StoredVariant {
    number: String,
    fingerprint: String,
    state: String,
    revision: i64,
    predecessor: Option<String>,
    terms: Terms,
    values: Values,
    orders: Vec<StoredOrder>,
    orders_sha256: String,
}

struct StoredOrder {
    project: String,
    id: String,
    name: Option<String>,
    quantity: i64,
    terms: Terms,
}

/// What sets a price beside the product's own values.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Terms {
    family_id: i64,
    order_values: Option<String>,
}

fn text(cell: &Cell) -> Option<String> {
    cell.text().map(str::to_owned)
}

pub(crate) fn fetch(database: &mut dyn Transaction, scope: &Scope) -> Stored<Fetched> {
    check_project(database, scope.project.as_deref())?;
    let private_later = private_later(database)?;
    let exported = exports::last(database, scope)?;
    let mut orders = orders(database, scope)?;
    let mut variants = BTreeMap::new();
    let query = "SELECT own.variant_id, own.part_number, own.fingerprint, own.state, own.revision_no,
                        earlier.part_number, own.family_id, own.priced_for
                 FROM variants AS own LEFT JOIN families USING (family_id)
                 LEFT JOIN variants AS earlier ON earlier.variant_id = own.predecessor_id
                 WHERE ($1 IS NULL OR name = $1) AND ($2 IS NULL OR own.state = $2)";
    let filters = [(&scope.family).into(), scope.state.map(State::name).into()];
    database.for_each(query, &filters, &mut |row| {
        let terms = Terms { family_id: row[6].integer(), order_values: text(&row[7]) };
        let orders = orders.remove(&row[0].integer()).unwrap_or_default();
        let hidden = private_later.get(&terms.family_id);
        let variant = StoredVariant {
            number: row[1].to_string(),
            fingerprint: row[2].to_string(),
            state: row[3].to_string(),
            revision: row[4].integer(),
            predecessor: text(&row[5]),
            terms,
            values: Values::new(),
            orders_sha256: digest(&orders, hidden),
            orders,
        };
        let is_wanted = match exported.get(&variant.number) {
            // One that a project no longer needs is exported once more, as not ordered.
            Some(before) => !variant.is_as(before, hidden),
            None => scope.project.is_none() || !variant.orders.is_empty(),
        };
        if is_wanted {
            variants.insert(row[0].integer(), variant);
        }
    })?;
    let range = [variants.keys().next(), variants.keys().next_back()].map(|end| end.copied().into());
    let query = "SELECT variant_id, name, value || COALESCE(' ' || unit, '') FROM variant_values
                 WHERE variant_id BETWEEN $1 AND $2";
    database.for_each(query, &range, &mut |row| {
        if let Some(variant) = variants.get_mut(&row[0].integer()) {
            values::add(&mut variant.values, row);
        }
    })?;
    let terms = variants.values().flat_map(|it| it.orders.iter().map(|order| &order.terms).chain([&it.terms]));
    let mut families = Vec::new();
    for id in terms.map(|terms| terms.family_id).collect::<BTreeSet<_>>() {
        families
            .extend(database.rows("SELECT family_id, step, private FROM families WHERE family_id = $1", &[id.into()])?);
    }
    Ok(Fetched { variants: variants.into_values().collect(), families, private_later })
}

/// By variant, what the projects now need.
fn orders(database: &mut dyn Transaction, scope: &Scope) -> Stored<HashMap<i64, Vec<StoredOrder>>> {
    let query = "SELECT variant_id, project, global_id, name, quantity, family_id, order_values FROM current_elements
                 WHERE variant_id IS NOT NULL AND ($1 IS NULL OR project = $1) ORDER BY run_id, element_no";
    let mut orders: HashMap<i64, Vec<StoredOrder>> = HashMap::new();
    database.for_each(query, &[(&scope.project).into()], &mut |row| {
        orders.entry(row[0].integer()).or_default().push(StoredOrder {
            project: row[1].to_string(),
            id: row[2].to_string(),
            name: text(&row[3]),
            quantity: row[4].integer(),
            terms: Terms { family_id: row[5].integer(), order_values: text(&row[6]) },
        });
    })?;
    // Running a project again does not change its place.
    orders.values_mut().for_each(|orders| orders.sort_by(|a, b| a.project.cmp(&b.project)));
    Ok(orders)
}

/// What else than its family, its state and its quantity can make a variant look different in an export.
fn digest(orders: &[StoredOrder], hidden: Option<&BTreeSet<String>>) -> String {
    let orders = orders.iter().map(|it| (&it.project, &it.id, it.quantity, it.terms.family_id, &it.terms.order_values));
    format!("{:x}", Sha256::digest(serde_json::json!([orders.collect::<Vec<_>>(), hidden]).to_string()))
}

impl StoredVariant {
    fn ordered(&self) -> i64 {
        self.orders.iter().fold(0, |sum, order| sum.saturating_add(order.quantity))
    }

    fn is_as(&self, before: &Exported, hidden: Option<&BTreeSet<String>>) -> bool {
        let has_same_orders = match &before.orders_sha256 {
            Some(known) => *known == self.orders_sha256,
            // Release 0.1 exported every order as its variant's own family has it.
            None => hidden.is_none() && self.orders.iter().all(|order| order.terms == self.terms),
        };
        has_same_orders
            && before.family_id == self.terms.family_id
            && before.state == self.state
            && before.ordered == self.ordered()
    }

    fn into_product(self, families: &HashMap<i64, Family>) -> Stored<Product> {
        let damaged = |cause| damaged(&self.number, cause);
        let made_on = |terms: &Terms| -> Stored<Variant> {
            let family = families.get(&terms.family_id).ok_or_else(|| damaged(NO_FAMILY))?;
            rebuilt(family, &self.values, terms.order_values.as_deref(), &self.fingerprint)
                .ok_or_else(|| damaged(OTHER_VALUES))
        };
        let state = self.state.parse().map_err(|_| damaged("its state is not known"))?;
        let mut product = Product::new(self.number.clone(), made_on(&self.terms)?, state, self.terms.family_id);
        product.revision = self.revision.try_into().map_err(|_| damaged("its revision is not a count"))?;
        let mut known: HashMap<&Terms, Arc<Variant>> = HashMap::new();
        for StoredOrder { project, id, name, quantity, terms } in &self.orders {
            let variant = match known.get(terms) {
                Some(variant) => Arc::clone(variant),
                None if *terms == self.terms => Arc::new(product.variant.clone()),
                None => Arc::new(made_on(terms)?),
            };
            known.insert(terms, Arc::clone(&variant));
            let quantity = (*quantity).try_into().map_err(|_| damaged("its quantity is below zero"))?;
            let mut order = ProductOrder::new(project.clone(), id.clone(), quantity, variant, terms.family_id);
            order.name.clone_from(name);
            product.ordered = product.ordered.saturating_add(quantity);
            product.orders.push(order);
        }
        product.predecessor = self.predecessor;
        product.orders_sha256 = Some(self.orders_sha256);
        Ok(product)
    }
}

impl Fetched {
    pub(crate) fn into_catalogue(mut self, codec: &dyn Codec, scope: &Scope) -> Stored<Catalogue> {
        let families =
            self.families.iter().map(|row| Ok((row[0].integer(), decode(codec, row[0].integer(), &row[1], &row[2])?)));
        let families: HashMap<_, _> = families.collect::<Stored<_>>()?;
        self.variants.sort_unstable_by(|a, b| a.number.cmp(&b.number));
        let products = self.variants.into_par_iter().map(|stored| stored.into_product(&families));
        let mut catalogue = Catalogue::default();
        catalogue.project.clone_from(&scope.project);
        catalogue.products = products.collect::<Stored<_>>()?;
        catalogue.private_later = self.private_later;
        Ok(catalogue)
    }
}
