//! Expressions.

use super::{Parsed, Parser};
use crate::express::code::{Expr, Operator, Truth};
use crate::express::lex::Kind;

const RELATIONS: [(&str, Operator); 10] = [
    ("<", Operator::Less),
    ("<=", Operator::LessOrEqual),
    (">", Operator::Greater),
    (">=", Operator::GreaterOrEqual),
    ("=", Operator::Equal),
    ("<>", Operator::NotEqual),
    (":=:", Operator::Same),
    (":<>:", Operator::NotSame),
    ("IN", Operator::In),
    ("LIKE", Operator::Like),
];
const ADDITIONS: [(&str, Operator); 4] =
    [("+", Operator::Add), ("-", Operator::Subtract), ("OR", Operator::Or), ("XOR", Operator::Xor)];
const MULTIPLICATIONS: [(&str, Operator); 6] = [
    ("*", Operator::Multiply),
    ("/", Operator::Divide),
    ("DIV", Operator::Div),
    ("MOD", Operator::Mod),
    ("AND", Operator::And),
    ("||", Operator::Combine),
];

impl Parser<'_> {
    /// 216 `expression = simple_expression [ rel_op_extended simple_expression ]`
    pub(super) fn expression(&mut self) -> Parsed<Expr> {
        self.chain(&RELATIONS, 1, Self::simple_expression)
    }

    /// 305 `simple_expression = term { add_like_op term }`
    pub(super) fn simple_expression(&mut self) -> Parsed<Expr> {
        self.chain(&ADDITIONS, usize::MAX, Self::term)
    }

    /// 325 `term = factor { multiplication_like_op factor }`, and 217 `factor = simple_factor [ '**' simple_factor ]`
    fn term(&mut self) -> Parsed<Expr> {
        self.chain(&MULTIPLICATIONS, usize::MAX, |parser| {
            parser.chain(&[("**", Operator::Power)], 1, Self::simple_factor)
        })
    }

    fn chain(
        &mut self,
        operators: &[(&str, Operator)],
        most: usize,
        operand: fn(&mut Self) -> Parsed<Expr>,
    ) -> Parsed<Expr> {
        let (first, mut rest) = (operand(self)?, Vec::new());
        while let Some(operator) = (rest.len() < most).then(|| self.eat_one_of(operators)).flatten() {
            rest.push((operator, operand(self)?));
        }
        Ok(if rest.is_empty() { first } else { Expr::Chain(Box::new(first), rest) })
    }

    /// 306 `simple_factor = aggregate_initializer | entity_constructor | enumeration_reference | interval |
    /// query_expression | ( [ unary_op ] ( '(' expression ')' | primary ) )`
    fn simple_factor(&mut self) -> Parsed<Expr> {
        self.nested(|parser| match () {
            () if parser.eat("[") => parser.aggregate_initializer(),
            () if parser.eat("{") => parser.interval(),
            () if parser.eat("+") => parser.simple_factor(),
            () if parser.eat("NOT") => Ok(Expr::Not(Box::new(parser.simple_factor()?))),
            () if parser.eat("-") => Ok(match parser.simple_factor()? {
                Expr::Integer(number) => Expr::Integer(-number),
                other => Expr::Negative(Box::new(other)),
            }),
            () => parser.primary(),
        })
    }

    /// 169 `aggregate_initializer = '[' [ expression [ ':' repetition ] { ',' ... } ] ']'`
    fn aggregate_initializer(&mut self) -> Parsed<Expr> {
        let element = |parser: &mut Self| Ok((parser.expression()?, parser.after(":", Self::simple_expression)?));
        let elements = if self.sees("]") { Vec::new() } else { self.separated(",", element)? };
        self.expect("]").map(|()| Expr::Aggregate(elements))
    }

    /// 243 `interval = '{' interval_low interval_op interval_item interval_op interval_high '}'`
    fn interval(&mut self) -> Parsed<Expr> {
        let mut side = || {
            let value = self.simple_expression()?;
            Ok((value, self.eat_one_of(&RELATIONS[..2]).ok_or_else(|| self.expected("`<` or `<=`"))?))
        };
        let ((low, first), (item, second)) = (side()?, side()?);
        Ok(Expr::Interval(Box::new([low, item, self.before("}", Self::simple_expression)?]), [first, second]))
    }

    /// 277 `query_expression = QUERY '(' variable_id '<*' aggregate_source '|' logical_expression ')'`
    fn query(&mut self) -> Parsed<Expr> {
        self.expect("(")?;
        let (variable, source) = (self.before("<*", Self::name)?, self.before("|", Self::simple_expression)?);
        Ok(Expr::Query(variable, Box::new([source, self.before(")", Self::expression)?])))
    }

    /// 269 `primary = literal | ( qualifiable_factor { qualifier } )`, with 276 `qualifier`. Published schemas also
    /// qualify a query and an expression in brackets.
    pub(super) fn primary(&mut self) -> Parsed<Expr> {
        self.nested(|parser| {
            let beside = std::mem::replace(&mut parser.deepest, parser.nesting);
            let mut value = parser.qualifiable_factor()?;
            loop {
                value = match () {
                    () if parser.eat(".") => Expr::UnresolvedAttribute(Box::new(value), parser.name()?),
                    () if parser.eat("\\") => Expr::UnresolvedGroup(Box::new(value), parser.name()?),
                    () if parser.eat("[") => parser.before("]", |parser| parser.index(value))?,
                    () => break,
                };
                // A qualifier puts all that stands before it one level deeper.
                parser.nesting = parser.deepest;
                parser.deepen()?;
            }
            parser.deepest = parser.deepest.max(beside);
            Ok(value)
        })
    }

    /// 239 `index_qualifier = '[' index_1 [ ':' index_2 ] ']'`
    fn index(&mut self, value: Expr) -> Parsed<Expr> {
        Ok(match (self.simple_expression()?, self.after(":", Self::simple_expression)?) {
            (only, None) => Expr::Index(Box::new([value, only])),
            (first, Some(last)) => Expr::Slice(Box::new([value, first, last])),
        })
    }

    /// 274 `qualifiable_factor = attribute_ref | constant_factor | function_call | general_ref | population`
    fn qualifiable_factor(&mut self) -> Parsed<Expr> {
        if let Some(literal) = self.literal()? {
            self.advance();
            return Ok(literal);
        }
        if self.eat("(") {
            return self.before(")", Self::expression);
        }
        if self.eat("QUERY") {
            return self.query();
        }
        let name = self.name().map_err(|_| self.expected("a value"))?;
        let arguments =
            |parser: &mut Self| if parser.sees(")") { Ok(Vec::new()) } else { parser.separated(",", Self::expression) };
        let arguments = self.after("(", |parser| parser.before(")", arguments))?;
        Ok(arguments.map_or(Expr::UnresolvedName(name), |arguments| Expr::UnresolvedCall(name, arguments)))
    }

    /// 251 `literal = binary_literal | logical_literal | real_literal | string_literal`, and 186 `built_in_constant`
    fn literal(&self) -> Parsed<Option<Expr>> {
        let text = self.text();
        let inside = || &text[1..text.len() - 1];
        let literal = match self.token.kind {
            Kind::Integer => text.parse().ok().map(Expr::Integer),
            Kind::Real => text.parse().ok().filter(|real: &f64| real.is_finite()).map(Expr::Real),
            Kind::Binary => (text.len() > 1).then(|| Expr::Binary(text[1..].into())),
            Kind::Text => Some(Expr::Text(inside().replace("''", "'").into())),
            Kind::EncodedText => decoded(inside()).map(|text| Expr::Text(text.into())),
            _ if self.sees("?") => Some(Expr::Indeterminate),
            _ if self.sees("SELF") => Some(Expr::Itself),
            _ if self.sees("TRUE") => Some(Expr::Truth(Truth::True)),
            _ if self.sees("FALSE") => Some(Expr::Truth(Truth::False)),
            _ if self.sees("UNKNOWN") => Some(Expr::Truth(Truth::Unknown)),
            _ => return Ok(None),
        };
        literal.map(Some).ok_or_else(|| self.fault(self.token.span, "this literal is malformed or too large".into()))
    }
}

fn decoded(digits: &str) -> Option<String> {
    let character = |at| char::from_u32(u32::from_str_radix(digits.get(at..at + 8)?, 16).ok()?);
    (0..digits.len()).step_by(8).map(character).collect()
}
