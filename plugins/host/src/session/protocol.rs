//! A session that answers requests with JSON.

use mortise_configurator::{Budget, Error, Reason, Session, Standing, Step, conflict, plan};
use mortise_model::{Diagnostic, Family, VarId};
use serde::Serialize;
use serde_json::json;

use crate::json::{self, DomainJson, Object, OffersJson, PlanJson, ReasonJson};
use crate::session::request::{Apply, Operation, Request};

/// The most repairs or variants that one request may ask for.
const MOST_LISTED: usize = 1000;

/// The protocol of `mortise session`, which `docs/session.md` describes.
pub struct Dialogue {
    family: Family,
    /// Made by the first request, within that one's budget.
    session: Option<Session>,
}

fn reply(ok: bool, body: impl Serialize) -> String {
    #[derive(Serialize)]
    struct Reply<T> {
        ok: bool,
        #[serde(flatten)]
        body: T,
    }
    serde_json::to_string(&Reply { ok, body }).expect("replies have only text keys")
}

impl Dialogue {
    /// A session on `family` with no choice yet.
    pub fn new(family: Family) -> Self {
        Self { family, session: None }
    }

    /// The session behind it, which the first call makes.
    ///
    /// # Errors
    /// As for [`Session::new`].
    pub fn session(&mut self, budget: &Budget) -> Result<&mut Session, Error> {
        match &mut self.session {
            Some(session) => Ok(session),
            none => Ok(none.insert(Session::new(&self.family, budget)?)),
        }
    }

    /// The reply to a line that is no request.
    pub fn refusal(fault: &Diagnostic) -> String {
        reply(false, json!({"reasons": std::iter::once(fault.message()).chain(fault.hint()).collect::<Vec<_>>()}))
    }

    /// Whether the request takes no search, so that there will be nothing to cancel.
    pub fn is_immediate(&mut self, request: &Request) -> bool {
        let Some(session) = &mut self.session else { return false };
        let is_open = |session: &Session| request.choice(&self.family).is_ok_and(|choice| session.is_open(choice));
        match request.op {
            Operation::Options | Operation::Reset | Operation::Cancel => true,
            Operation::Set => session.is_compiled() && is_open(session),
            Operation::Unset => session.is_compiled(),
            Operation::Count | Operation::Why | Operation::Revise | Operation::Complete => false,
            Operation::Add | Operation::Remove | Operation::Plan => false,
        }
    }

    /// The reply, one JSON object on one line. After a refusal, the session is as it was.
    pub fn answer(&mut self, request: &Request, budget: &Budget) -> String {
        match self.try_answer(request, budget) {
            Ok(reply) => reply,
            Err(Error::Invalid(fault)) => Self::refusal(&fault),
            Err(Error::Interrupted) if request.op == Operation::Count => reply(true, json!({"count": null})),
            Err(error) => reply(false, json!({"unknown": true, "reasons": [error.to_string()]})),
        }
    }

    fn try_answer(&mut self, request: &Request, budget: &Budget) -> Result<String, Error> {
        let (family, budget) =
            (&self.family.clone(), &request.time_limit()?.map_or_else(|| budget.clone(), |limit| budget.within(limit)));
        if request.most.is_some_and(|most| !(1..=MOST_LISTED).contains(&most)) {
            return Err(Diagnostic::new(format!("\"most\" is from 1 to {MOST_LISTED}")).into());
        }
        if request.cancels() {
            return Ok(reply(true, json!({})));
        }
        let session = self.session(budget)?;
        if session.is_void() && request.op != Operation::Count {
            let reason = conflict(family, &[], budget)?.unwrap_or_default();
            return Ok(reply(
                false,
                ReasonJson::new(family, format!("Family {} has no variant", family.name), &reason),
            ));
        }
        Ok(match request.op {
            Operation::Options | Operation::Cancel => options(session),
            Operation::Set => {
                let choice = request.choice(family)?;
                match session.set(choice, budget)? {
                    Step::Taken(changed) => changes(session, changed),
                    Step::Refused(reason) => reply(
                        false,
                        ReasonJson::new(family, format!("{} is excluded", choice.describe(family)), &reason),
                    ),
                }
            }
            Operation::Unset => {
                session.unset(family.lookup(request.name()?)?, budget).map(|changed| changes(session, changed))?
            }
            Operation::Reset => {
                let changed = session.reset();
                changes(session, changed)
            }
            Operation::Count => reply(true, json!({"count": session.count(budget)?.to_string()})),
            Operation::Add => session.add_piece(request.name()?, budget).map(|step| recount(session, step))?,
            Operation::Remove => {
                session.remove_piece(request.name()?, request.piece, budget).map(|step| recount(session, step))?
            }
            Operation::Plan => reply(true, plan(family, session.choices(), None, budget)?.as_ref().map(PlanJson::new)),
            Operation::Why => why(session, request, budget)?,
            Operation::Revise => revise(session, request, budget)?,
            Operation::Complete => reply(true, OffersJson::new(&session.complete(request.most.unwrap_or(1), budget)?)),
        })
    }
}

fn domains_of(session: &Session, ids: impl IntoIterator<Item = VarId>) -> Object<&str, DomainJson<'_>> {
    json::domains(session.family(), ids.into_iter().map(|id| (id, session.options(id))))
}

fn options(session: &Session) -> String {
    let family = session.family();
    let (domains, choices) = (domains_of(session, family.variable_ids()), json::choices(family, session.choices()));
    reply(true, json!({"domains": domains, "choices": choices, "units": json::units(family)}))
}

fn changes(session: &Session, changed: Vec<VarId>) -> String {
    reply(true, Object(vec![("changed", domains_of(session, changed))]))
}

/// The choices are listed too, since they may have moved to other pieces.
fn recount(session: &Session, step: Step) -> String {
    let family = session.family();
    match step {
        Step::Taken(changed) => reply(
            true,
            json!({"changed": domains_of(session, changed), "choices": json::choices(family, session.choices())}),
        ),
        Step::Refused(reason) => {
            reply(false, ReasonJson::new(family, "This number of pieces is excluded".into(), &reason))
        }
    }
}

fn why(session: &Session, request: &Request, budget: &Budget) -> Result<String, Error> {
    #[derive(Serialize)]
    struct Why<'a> {
        standing: &'a str,
        #[serde(flatten)]
        reason: ReasonJson<'a>,
    }
    let (family, value) = (session.family(), request.choice(session.family())?);
    let (standing, reason) = match session.why(value, budget)? {
        Standing::Open => ("open", Reason::default()),
        Standing::Excluded(reason) => ("excluded", reason),
        Standing::Forced(reason) => ("forced", reason),
    };
    Ok(reply(
        true,
        Why { standing, reason: ReasonJson::new(family, format!("{} is {standing}", value.describe(family)), &reason) },
    ))
}

fn revise(session: &mut Session, request: &Request, budget: &Budget) -> Result<String, Error> {
    let family = &session.family().clone();
    let variable = family.lookup(request.name()?)?;
    let mut pinned = request.pin.iter().map(|name| family.lookup(name)).collect::<Result<Vec<_>, _>>()?;
    pinned.extend(if request.later_only { session.chosen_before(variable) } else { Vec::new() });
    if request.value.is_none() {
        let options = session.revisable(variable, &pinned, budget)?;
        return Ok(reply(true, json!({"values": DomainJson(&family.variable(variable).domain, options)})));
    }
    let applied = match request.apply.unwrap_or(Apply::First(true)) {
        Apply::First(applies) => applies.then_some(0),
        Apply::Nth(position) => Some(position.min(MOST_LISTED)),
    };
    let (choice, most) =
        (request.choice(family)?, request.most.unwrap_or(3).max(applied.map_or(0, |position| position + 1)));
    let repairs = session.repairs(choice, &pinned, most, budget)?;
    if repairs.is_empty() {
        let kept = session.choices().iter().filter(|kept| kept.variable != variable && pinned.contains(&kept.variable));
        let reason = conflict(family, &kept.copied().chain([choice]).collect::<Vec<_>>(), budget)?.unwrap_or_default();
        return Ok(reply(
            false,
            ReasonJson::new(family, format!("No withdrawal allows {}", choice.describe(family)), &reason),
        ));
    }
    let missing = || Diagnostic::new(format!("only {} repairs were found; \"apply\" counts from 0", repairs.len()));
    let (mut changed, withdrawn) =
        (Vec::new(), applied.map(|position| repairs.get(position).ok_or_else(missing)).transpose()?);
    if let Some(withdrawn) = withdrawn
        && let Step::Taken(ids) =
            session.revise(choice, &withdrawn.iter().map(|old| old.variable).collect::<Vec<_>>(), budget)?
    {
        changed = ids;
    }
    let listed: Vec<_> = repairs.iter().map(|repair| json::choices(family, repair)).collect();
    let withdrawn = json::choices(family, withdrawn.map_or(&[], Vec::as_slice));
    Ok(reply(true, json!({"repairs": listed, "withdrawn": withdrawn, "changed": domains_of(session, changed)})))
}
