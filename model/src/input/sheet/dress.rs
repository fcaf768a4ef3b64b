//! What a workbook shows of a cell beyond its text. Only price lists heed it, since older tables have done without.

use std::collections::BTreeMap;

use crate::Unit;

/// By the line and the position of the cell.
pub(super) type Dresses = BTreeMap<(usize, usize), Dress>;

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Dress {
    /// Its format shows this code or sign of a currency.
    Currency(String),
    /// It is zero, and its format shows this in place of a number.
    ZeroAs(String),
    /// It is empty, but merged with a cell to its left that has this text.
    Merged(String),
}

impl Dress {
    pub(super) fn of_number(is_zero: bool, code: &str) -> Option<Self> {
        let for_zero = code.split(';').nth(2).filter(|_| is_zero).map(super::number_format::characters);
        if let Some(shown) = for_zero.filter(|shown| !shown.contains(&('0', false))) {
            let words = shown.iter().filter(|(c, is_literal)| *is_literal || !"#?,.".contains(*c));
            return Some(Self::ZeroAs(words.map(|(c, _)| *c).collect::<String>().trim().to_owned()));
        }
        // In `[$€-407]` the dollar sign only introduces the currency.
        currency_in(&code.replace("[$", "[")).map(Self::Currency)
    }
}

/// The first code or sign of a currency that a text has.
pub(crate) fn currency_in(text: &str) -> Option<String> {
    let is_currency =
        |word: &&str| *word == "$" || Unit::parse(word).is_some_and(|it| it.dimension().currency().is_some());
    let words = text.split(|c: char| !c.is_alphabetic()).chain(text.matches(['€', '£', '$']));
    { words }.find(is_currency).map(str::to_owned)
}
