//! Seeded families that use the model in ways that the language does not.

use fastrand::Rng;
use mortise_model::{
    Body, Cell, Context, Datum, Definition, Domain, ElementFact, Expr, Family, FamilyData, Form, Goal, Insertion,
    Limit, Mesh, Number, Objective, Op, Pattern, Place, Purpose, Quantity, Role, Row, Rule, RuleKind, Selector, Source,
    Steps, Table, TestCase, Unit, ValueId, VarId, Variable, Wording,
};

use crate::samples::cabinet;

const TEXTS: [&str; 6] = ["", "it's", "C:\\X2\\00E4\\X0\\", "two\nlines\t", "/* #1=A(); */", "größer 😀"];

/// The cabinet with more variables, definitions and rules.
pub(crate) fn family(seed: u64) -> Family {
    let (mut data, mut random) = (FamilyData::clone(&cabinet()), Random(Rng::with_seed(seed)));
    let mut sources: Vec<_> = ElementFact::ALL.iter().copied().map(Source::Element).collect();
    for &context in Context::ALL {
        sources.extend(context.facts().iter().map(|fact| Source::Context(context, *fact)));
    }
    sources.push(Source::ContextProperty { context: Context::Host, set: TEXTS[1].into(), name: TEXTS[5].into() });
    sources.push(Source::Scaled(Box::new(sources[0].clone()), Quantity::plain(Number::whole(50))));
    let into = Selector::parse(r#"not space.external and (space.area > 2.5 m2 or "A b".c != "it's*")"#, "").unwrap();
    let mut insertion = Insertion::new("IfcSpaceHeater".into(), into);
    insertion.under = vec!["IfcWindow".into()];
    data.inserts = Some(insertion);
    let third = Number::fraction(1, 3).unwrap();
    let ranges = vec![Steps::single(-Number::ONE), Steps::new(third, Number::whole(2), third).unwrap()];
    let role = Role::Requirement { sources, limit: Some(Limit::AtMost) };
    data.variables.push(Variable::new("thirds", role, Domain::Numbers { ranges, unit: Unit::NONE }));
    data.variables[3].default = Some(random.condition(2));
    let unit = random.0.bool().then_some(Unit::NONE);
    let mut definition = Definition::new("figure".into(), random.number(2), Place::default());
    definition.unit = unit;
    data.definitions.push(definition);
    data.objectives.push(Objective::new(random.text(), Goal::Maximize, random.number(1)));
    data.rules.extend((0..6).map(|_| random.rule()));
    random.0.shuffle(&mut data.rules);
    if seed % 2 == 1 {
        random.add_sales_data(&mut data);
    }
    Family::new(data).unwrap()
}

struct Random(Rng);

impl Random {
    fn pick<T: Clone>(&mut self, items: &[T]) -> T {
        self.0.choice(items).unwrap().clone()
    }

    fn text(&mut self) -> String {
        self.pick(&TEXTS).into()
    }

    fn some<T>(&mut self, count: std::ops::Range<usize>, make: impl Fn(&mut Self) -> T) -> Vec<T> {
        (0..self.0.usize(count)).map(|_| make(self)).collect()
    }

    fn length(&mut self) -> Quantity {
        let number = self.pick(&["-0.5", "22/7", "0.1234567890123456789012345", "1180591620717411303424"]);
        Quantity::new(Number::parse_exact(number).unwrap(), Unit::parse(self.pick(&["mm", "m"])).unwrap())
    }

    fn lengths(&mut self) -> Vec<Pattern> {
        self.some(0..3, |random| match random.0.u8(..4) {
            0 => Pattern::Is(Datum::Number(random.length())),
            _ => Pattern::Between(random.0.bool().then(|| random.length()), random.0.bool().then(|| random.length())),
        })
    }

    fn number(&mut self, depth: u32) -> Expr {
        let Some(depth) = depth.checked_sub(1) else {
            let rank = Expr::Rank(VarId(2), Expr::Variable(VarId(2)).into());
            return self.pick(&[Expr::Variable(VarId(10)), Expr::Literal(Datum::whole(7)), rank]);
        };
        match self.0.u8(..6) {
            0 => Expr::apply(self.pick(&[Op::Negate, Op::Abs, Op::Floor, Op::Ceil, Op::Round]), [self.number(depth)]),
            1 => {
                Expr::apply(self.pick(&[Op::Divide, Op::Modulo]), [self.number(depth), Expr::Literal(Datum::whole(3))])
            }
            2 => Expr::Apply(Op::Count, self.some(0..3, |random| random.condition(depth))),
            3 => Expr::apply(Op::If, [self.condition(depth), self.number(depth)]),
            4 => Expr::Select(VarId(6), vec![self.number(depth), self.number(depth)]),
            _ => {
                let op = self.pick(&[Op::Add, Op::Multiply, Op::Min, Op::Max, Op::Otherwise]);
                Expr::apply(op, [self.number(depth), self.number(depth)])
            }
        }
    }

    fn condition(&mut self, depth: u32) -> Expr {
        let Some(depth) = depth.checked_sub(1) else {
            return match self.0.u8(..5) {
                0 => Expr::Present(VarId(self.0.u32(..11))),
                1 => Expr::In(Expr::Variable(VarId(0)).into(), self.lengths()),
                2 => Expr::Literal(Datum::Bool(self.0.bool())),
                _ => Expr::Is(VarId(self.pick(&[0, 2, 3, 6, 7, 9, 10])), ValueId(self.0.u32(..2))),
            };
        };
        match self.0.u8(..5) {
            0 => Expr::apply(Op::Not, [self.condition(depth)]),
            1 => Expr::Apply(self.pick(&[Op::And, Op::Or]), self.some(0..3, |random| random.condition(depth))),
            2 => {
                let ops = [Op::Equal, Op::NotEqual, Op::Less, Op::LessOrEqual, Op::Greater, Op::GreaterOrEqual];
                Expr::apply(self.pick(&ops), [self.number(depth), self.number(depth)])
            }
            _ => {
                let op = self.pick(&[
                    Op::Implies,
                    Op::Implies,
                    Op::Xor,
                    Op::Iff,
                    Op::Impossible,
                    Op::AllAlike,
                    Op::AllDifferent,
                ]);
                Expr::apply(op, [self.condition(depth), self.condition(depth)])
            }
        }
    }

    fn add_sales_data(&mut self, data: &mut FamilyData) {
        let days = Steps::new(Number::whole(20_270_227), Number::whole(20_270_228), Number::ONE).unwrap();
        let mut day = Variable::new("day", Role::Attribute, Domain::Numbers { ranges: vec![days], unit: Unit::date() });
        (day.purpose, day.title) = (self.pick(&[Purpose::Order, Purpose::Helper]), Some(TEXTS[1].into()));
        day.default = day.domain.value(ValueId(1)).map(Expr::Literal);
        data.variables.push(day);
        data.wordings.push(Wording::new(TEXTS[1].into(), "de".into(), self.text()));
        let expected = self.0.bool().then(|| self.some(0..2, |random| ("article".into(), Datum::text(&random.text()))));
        data.tests.push(TestCase::new(self.text(), vec![("thirds".into(), Datum::whole(1))], expected));
        let corners = vec![[0, 0, 0], [0, 3, 0], [2, 0, 0], [0, 0, self.0.u32(1..9)]];
        let mesh = Mesh::new(corners, vec![[0, 1, 2], [0, 2, 3], [2, 1, 3], [1, 0, 3]]).unwrap();
        let mut shape = data.shapes[0].clone();
        let side = Expr::Literal(Datum::Number(Quantity::new(Number::ONE, Unit::parse("cm").unwrap())));
        shape.form = Form::Mesh { mesh: mesh.into(), size: [side.clone(), side.clone(), side] };
        data.shapes.push(shape);
    }

    fn row(&mut self) -> Row {
        let texts = self.some(0..3, |random| Pattern::Is(Datum::text(&random.text())));
        let second = if self.0.bool() { Cell::Any } else { Cell::Of(texts.into()) };
        Row::new(vec![Cell::Of(self.lengths().into()), second], Place::default())
    }

    fn rule(&mut self) -> Rule {
        let columns = [0, 5].map(|id| Expr::Variable(VarId(id))).to_vec();
        let body = match self.0.u8(..5) {
            0 => Body::Presence { variable: VarId(7), when: self.condition(2) },
            1 => Body::Table(Table::new(columns, self.0.bool(), self.some(0..4, Self::row))),
            _ => Body::Condition(self.condition(2)),
        };
        let kind = self.pick(&[RuleKind::Product, RuleKind::Requirement, RuleKind::Inclusion, RuleKind::Structure]);
        let mut rule = Rule::new(self.text(), body);
        rule.kind = kind;
        rule.applies = self.0.bool().then(|| self.condition(1));
        rule
    }
}
