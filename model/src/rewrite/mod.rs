//! Families made from families.

mod amend;
mod cases;
mod curves;
mod excerpt;
mod fold;
mod narrow;
mod private;
mod private_rules;
mod rates;
mod redact;
mod renumber;
mod tidy;

pub use excerpt::Excerpt;
pub use fold::Narrowing;
pub use private::Public;

use crate::typing::types::Type;
use crate::{Datum, Diagnostic, Expr, Family, FamilyData, Op, Quantity};

impl Family {
    /// The family in which nothing needs planning. Its rules on time keep their ids, and always hold.
    ///
    /// # Errors
    /// If the result is not a valid family.
    pub fn without_process(&self) -> Result<Self, Diagnostic> {
        if self.process.is_empty() {
            return Ok(self.clone());
        }
        let mut data = FamilyData { process: crate::Process::default(), ..FamilyData::clone(self) };
        for rule in data.rules.iter_mut().filter(|rule| rule.is_timed()) {
            (rule.applies, rule.body) = (None, crate::Body::Condition(Expr::truth(true)));
        }
        self.derive(data)
    }

    /// `data`, which was made from this family and so comes from the same files.
    fn derive(&self, data: FamilyData) -> Result<Self, Diagnostic> {
        let made = Self::new(data).map_err(|faults| self.blame(Diagnostic::new(faults.to_string())))?;
        Ok(made.with_files(self.files().to_vec()))
    }
}

/// An expression of this type that never has a value.
fn nothing(ty: &Type) -> Expr {
    let sample = match ty {
        Type::Bool => Datum::Bool(false),
        Type::Text(_) => Datum::Text(ty.texts().and_then(|texts| texts.first().cloned()).unwrap_or_default()),
        Type::Real(unit) => Datum::Number(Quantity::new(crate::Number::ONE, unit.clone())),
        // A bound could be a private value. This keeps a divisor on its side of zero.
        Type::Number { unit, least, .. } => {
            let one = crate::Number::ONE;
            Datum::Number(Quantity::new(if *least < crate::Number::ZERO { -one } else { one }, unit.clone()))
        }
    };
    Expr::apply(Op::If, [Expr::truth(false), Expr::Literal(sample)])
}
