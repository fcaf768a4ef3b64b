//! What the offers come to for a whole building.

use crate::{Offer, Outcome, Price, Run};

/// What one maker, or a mix of them, would supply to a building.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Total {
    /// The manufacturer, or the family if it names none. `None` for the best mix.
    pub maker: Option<String>,
    /// The number of elements that it was asked about.
    pub asked: usize,
    /// For how many of those it has a product.
    pub offered: usize,
    /// How many of those products have no price.
    pub unpriced: usize,
    /// One sum for each currency.
    pub prices: Vec<Price>,
}

impl Run {
    /// The maker of the family at this position, or else that family's name.
    pub fn maker(&self, family: usize) -> &str {
        self.families[family].manufacturer.as_ref().unwrap_or(&self.families[family].name)
    }

    /// The total of each maker, and last that of the cheapest offer for each element, whoever makes it.
    pub fn totals(&self) -> Vec<Total> {
        let makers: Vec<_> = (0..self.families.len()).map(|family| self.maker(family)).collect();
        let distinct = makers.iter().enumerate().filter(|(at, maker)| !makers[..*at].contains(maker));
        distinct.map(|(_, maker)| Some(*maker)).chain([None]).map(|maker| self.total(maker)).collect()
    }

    fn total(&self, maker: Option<&str>) -> Total {
        let (mut total, mut prices) = (Total { maker: maker.map(str::to_owned), ..Total::default() }, Vec::new());
        for outcome in &self.elements {
            let is_own = |offer: &&Offer| maker.is_none_or(|maker| maker == self.maker(offer.family));
            let own: Vec<_> = outcome.offers.iter().filter(is_own).collect();
            total.asked += usize::from(!own.is_empty());
            if let Some(price) = cheapest(outcome, &own) {
                total.offered += 1;
                total.unpriced += usize::from(price.is_none());
                prices.extend(price);
            }
        }
        Total { prices: Price::totals(prices), ..total }
    }
}

/// Prices in two currencies cannot be compared, so the currency of the offer that was taken counts, or else the first.
fn cheapest(outcome: &Outcome, offers: &[&Offer]) -> Option<Option<Price>> {
    let made = || offers.iter().filter(|offer| offer.variant.is_some());
    let taken = made().find(|offer| offer.family == outcome.family).or_else(|| made().next())?;
    let prices = || made().filter_map(|offer| offer.price());
    let currency = taken.price().or_else(|| prices().next()).map(|price| price.currency);
    Some(prices().filter(|price| Some(&price.currency) == currency.as_ref()).min_by_key(|price| price.cents))
}
