//! Times publishing and reading back two large families: `cargo bench -p mortise-formats`.

use std::error::Error;
use std::path::Path;
use std::sync::Arc;
use std::time::Instant;

use mortise_formats::step::Step;
use mortise_host::{Exporter, Importer};
use mortise_model::{
    Body, Cell, Datum, Domain, Expr, Family, FamilyData, Op, Pattern, Place, Role, Row, Rule, Symbol, Table, VarId,
    Variable,
};

fn large_table(rng: &mut fastrand::Rng) -> FamilyData {
    let names: Vec<_> = (0..40).map(|number| format!("v{number}")).collect();
    let domain = Domain::Symbols { symbols: names.iter().map(|name| Symbol::new(name)).collect(), ordered: false };
    let cells: Vec<_> = names.iter().map(|name| Cell::Of(Arc::new([Pattern::Is(Datum::text(name))]))).collect();
    let row = |_| Row::new((0..6).map(|_| cells[rng.usize(..40)].clone()).collect(), Place::default());
    let columns = (0..6).map(|column| Expr::Variable(VarId(column))).collect();
    let table = Table::new(columns, true, (0..200_000).map(row).collect());
    let variables = (0..6).map(|column| Variable::new(format!("c{column}"), Role::Attribute, domain.clone())).collect();
    let mut data = FamilyData::default();
    data.variables = variables;
    data.rules = vec![Rule::new("Combinations", Body::Table(table))];
    data
}

fn many_rules(rng: &mut fastrand::Rng) -> FamilyData {
    const SIZE: u32 = 14_000;
    let mut feature = || Expr::Variable(VarId(rng.u32(..SIZE)));
    let rule = |number| {
        let either = Expr::apply(Op::Or, [feature(), Expr::apply(Op::Not, [feature()]), feature()]);
        Rule::new(format!("Rule {number}"), Body::Condition(Expr::apply(Op::Implies, [feature(), either])))
    };
    let variables = (0..SIZE).map(|number| Variable::new(format!("f{number}"), Role::Attribute, Domain::Bool));
    let mut data = FamilyData::default();
    data.variables = variables.collect();
    data.rules = (0..SIZE).map(rule).collect();
    data
}

fn main() -> Result<(), Box<dyn Error>> {
    let rng = &mut fastrand::Rng::with_seed(1);
    for (name, data) in [("200,000 rows of 6 cells", large_table(rng)), ("14,000 variables and rules", many_rules(rng))]
    {
        let (family, mut file) = (Family::new(data)?, Vec::new());
        let start = Instant::now();
        Step.publish(&family, &mut file)?;
        let published = start.elapsed();
        let read = Step.import(Path::new("large.stp"), &file)?;
        let reading = start.elapsed() - published;
        assert_eq!(read, [family]);
        println!("{name}: {:.1} MB, published in {published:.2?}, read in {reading:.2?}", file.len() as f64 / 1e6);
    }
    Ok(())
}
