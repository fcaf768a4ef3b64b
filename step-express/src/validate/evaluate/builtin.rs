//! The built-in functions and procedures (clauses 15 and 16).

use super::operator::{number, real};
use super::{Evaluated, Evaluator, Stop, text, unexpected};
use crate::express::code::{Builtin, Expr, Truth};
use crate::express::tree::{AggregateKind, Tree, TypeId};
use crate::validate::value::{Aggregate, Data, Val};

/// `None` for an indeterminate value.
pub(super) fn aggregate(value: &Val) -> Evaluated<Option<&Aggregate>> {
    value.exists().then(|| value.as_aggregate().ok_or_else(|| unexpected("an aggregate", value))).transpose()
}

fn string(value: &Val) -> Evaluated<&str> {
    if let Data::Text(text) | Data::Binary(text) = &value.data { Ok(text) } else { Err(unexpected("a string", value)) }
}

impl Evaluator<'_> {
    pub(super) fn builtin(&mut self, builtin: Builtin, arguments: &[Expr]) -> Evaluated {
        let mut argument = |at: usize| arguments.get(at).map_or_else(|| Ok(Val::count(0)), |it| self.value(it));
        let (first, second, third) = (argument(0)?, argument(1)?, argument(2)?);
        Ok(match builtin {
            Builtin::Exists => Truth::from(first.exists()).into(),
            Builtin::Nvl => {
                if first.exists() {
                    first
                } else {
                    second
                }
            }
            Builtin::TypeOf => self.type_of(&first)?,
            _ if !(first.exists() && second.exists() && third.exists()) => Val::default(),
            Builtin::Abs => match first.data {
                Data::Integer(whole) => Data::Integer(whole.saturating_abs()).into(),
                _ => real(number(&first)?.abs())?,
            },
            Builtin::Atan => real((number(&first)? / number(&second)?).atan())?,
            Builtin::Real(function) => real(function(number(&first)?))?,
            Builtin::Odd => {
                Truth::from(first.integer().ok_or_else(|| unexpected("an integer", &first))? % 2 != 0).into()
            }
            Builtin::Length => Val::count(string(&first)?.chars().count()),
            Builtin::Value => {
                let text = string(&first)?.trim();
                let real = text.parse().ok().filter(|real: &f64| real.is_finite()).map(Data::Real);
                text.parse().ok().map(Data::Integer).or(real).unwrap_or_default().into()
            }
            Builtin::Format => text::format(number(&first)?, matches!(first.data, Data::Integer(_)), string(&second)?)
                .map(|text| Data::Text(text.into()))
                .unwrap_or_default()
                .into(),
            Builtin::UsedIn => match string(&second)? {
                "" => self.users(&first, None)?,
                role => match self.tree.role(role) {
                    Some(role) => self.users(&first, Some(role))?,
                    None => Val::aggregate(AggregateKind::Bag, Vec::new()),
                },
            },
            Builtin::RolesOf => self.roles_of(&first)?,
            _ => self.of_aggregate(
                builtin,
                first.as_aggregate().ok_or_else(|| unexpected("an aggregate", &first))?,
                second,
                &third,
            )?,
        })
    }

    fn of_aggregate(&mut self, builtin: Builtin, of: &Aggregate, second: Val, third: &Val) -> Evaluated {
        let (items, integer) =
            (&of.items, |number: Option<i64>| Val::from(number.map(Data::Integer).unwrap_or_default()));
        Ok(match builtin {
            Builtin::HighBound => integer(of.bounds.1),
            Builtin::LowBound => integer(Some(of.bounds.0)),
            Builtin::HighIndex => integer(of.first_index().checked_add(items.len() as i64 - 1)),
            Builtin::LowIndex => integer(Some(of.first_index())),
            Builtin::ValueIn => self.has_equal(items, &second)?.into(),
            Builtin::ValueUnique => {
                let mut repeats = (0..items.len()).map(|at| self.has_equal(&items[..at], &items[at]));
                (!repeats.try_fold(Truth::False, |any, next| next.map(|next| any.max(next)))?).into()
            }
            Builtin::Insert | Builtin::Remove => {
                let (mut items, inserts) = (items.clone(), matches!(builtin, Builtin::Insert));
                let at =
                    if inserts { third.integer() } else { second.integer().and_then(|index| index.checked_sub(1)) };
                let at =
                    at.and_then(|at| usize::try_from(at).ok()).filter(|at| *at < items.len() + usize::from(inserts));
                let at = at.ok_or(Stop::Fault("it inserts or removes at a position that is out of range".into()))?;
                items.splice(at..at + usize::from(!inserts), inserts.then_some(second));
                self.made(Val::bounded(of.kind, of.bounds, items))?
            }
            _ => Val::count(items.len()),
        })
    }

    fn has_equal(&mut self, items: &[Val], wanted: &Val) -> Evaluated<Truth> {
        self.spend(items.len())?;
        items.iter().try_fold(Truth::False, |any, item| {
            Ok(if any == Truth::True { any } else { any.max(self.equal(item, wanted)?) })
        })
    }

    fn roles_of(&mut self, used: &Val) -> Evaluated {
        let (tree, uses) = (self.tree, self.population.uses(used));
        self.spend(uses.len())?;
        let attributes: std::collections::BTreeSet<_> = uses.iter().map(|(_, attribute)| *attribute).collect();
        Ok(Val::texts(attributes.into_iter().map(|id| {
            let owner = &tree[tree[id].owner];
            format!("{}.{}", tree.qualified(owner.scope, owner.name), tree.names.upper_case(tree[id].name.name))
        })))
    }

    pub(super) fn type_of(&mut self, value: &Val) -> Evaluated {
        let simple: &[&str] = match &value.data {
            Data::Instance(at) => return Ok(self.population.shape(*at).type_names(self.tree).0.clone()),
            Data::Built(built) => return Ok(built.shape.type_names(self.tree).0.clone()),
            Data::Indeterminate => return Ok(Val::texts([])),
            Data::Integer(_) => &["INTEGER", "REAL", "NUMBER"],
            Data::Real(_) => &["REAL", "NUMBER"],
            Data::Truth(Truth::Unknown) => &["LOGICAL"],
            Data::Truth(_) => &["BOOLEAN", "LOGICAL"],
            Data::Text(_) => &["STRING"],
            Data::Binary(_) => &["BINARY"],
            Data::Item(_) => &[],
            Data::Aggregate(aggregate) => &[["ARRAY", "LIST", "BAG", "SET", "LIST"][aggregate.kind as usize]],
        };
        let defined = value.named.map(|id| &*self.type_names.entry(id).or_insert_with(|| defined_names(self.tree, id)));
        let names =
            Val::texts(defined.into_iter().flatten().cloned().chain(simple.iter().map(|name| (*name).to_owned())));
        self.made(names)
    }
}

/// A type, those that it renames, and the selects that hold any of them.
fn defined_names(tree: &Tree, id: TypeId) -> Vec<String> {
    let selects = tree.types.iter().filter(|select| tree.renamed(id).any(|ty| select.types.contains(&ty)));
    tree.renamed(id).map(|ty| &tree[ty]).chain(selects).map(|ty| tree.qualified(ty.scope, ty.name)).collect()
}
