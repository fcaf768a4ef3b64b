//! The report as one page. All text from users passes through [`escaped`].

mod origins;
mod tables;

use std::io::{self, Write};

use mortise_host::{Outcome, Price};
use mortise_model::shortened;

use self::origins::{grouped, provenance, remarks};
pub(super) use self::tables::table;
use self::tables::{plain_table, whole_table};
use super::cells::Cells;
use super::content::{Content, Line, Product, article, changed_values};
use super::elevation::Elevation;
use super::package::{LEGEND, Package};
use super::schedule::Schedule;
use super::svg::Drawing;
use super::{key_plan, lists};
use crate::markup::escaped;
use crate::schedule::issued::Field;
use crate::table::Cell;

pub(super) const META: &str = r#"<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<meta name="viewport" content="width=device-width, initial-scale=1">"#;

struct Page<'a> {
    content: &'a Content<'a>,
    schedule: &'a Schedule,
    cells: &'a Cells<'a>,
    is_tender: bool,
    /// For each product.
    drawings: Vec<Option<Drawing<'a>>>,
}

type Section<'a> = fn(&Page<'a>, &mut dyn Write) -> io::Result<()>;

pub(super) fn write(package: &Package<'_>, out: &mut dyn Write) -> io::Result<()> {
    let (Package { content, schedule, cells, is_tender }, run) = (package, package.content.run);
    // The size of a stock product is one maker's, and no requirement.
    let drawings =
        content.products.iter().map(|it| Some(Drawing::new(Elevation::new(it.variant.solids())?, !is_tender)));
    let page = Page { content, schedule, cells, is_tender: *is_tender, drawings: drawings.collect() };
    let (has_products, is_full) = (!content.products.is_empty(), !is_tender);
    let sections: [(&str, &str, bool, Section); 12] = [
        ("schedule", "Schedule", !schedule.elements.is_empty(), Page::schedule),
        (
            "revision",
            "Since the last run",
            run.revision.as_ref().is_some_and(|it| !it.differences.is_empty()),
            Page::revision,
        ),
        ("types", "Types", has_products, Page::types),
        ("plans", "Key plans", !run.handover.layout.plans.is_empty(), Page::plans),
        ("quantities", "Quantities", *is_tender && !content.lines.is_empty(), Page::quantities),
        ("order", "Order list", is_full && has_products, Page::order),
        ("offers", "Offers", is_full && lists::has_rivals(run), Page::offers),
        ("unmet", "Not configured", is_full && !content.unmet().is_empty(), Page::unmet),
        ("issues", "Open issues", is_full && run.open_issues().next().is_some(), Page::issues),
        ("changes", "Products that were replaced", is_full && !content.changes().is_empty(), Page::changes),
        ("findings", "Findings of the specifications", is_full && !run.findings.is_empty(), Page::findings),
        ("origins", "Where each value came from", is_full && !content.lines.is_empty(), Page::origins),
    ];
    let sections = || sections.iter().filter(|(_, _, is_shown, _)| *is_shown);
    page.opening(out)?;
    let links: String = sections().map(|(id, title, ..)| format!(r##"<a href="#{id}">{title}</a>"##)).collect();
    writeln!(out, "<nav>{links}</nav>")?;
    for (id, title, _, section) in sections() {
        writeln!(out, r#"<section class="{id}"><h2 id="{id}">{title}</h2>"#)?;
        section(&page, out)?;
        writeln!(out, "</section>")?;
    }
    writeln!(out, "</body></html>")
}

impl Page<'_> {
    fn opening(&self, out: &mut dyn Write) -> io::Result<()> {
        let title = format!(
            "{} for {}",
            if self.is_tender { "Tender" } else { "Products" },
            escaped(&self.content.run.model_name)
        );
        writeln!(out, "<!DOCTYPE html>\n<html lang=\"en\"><head>{META}")?;
        writeln!(out, "<title>{title}</title>\n<style>\n{}</style></head><body>", include_str!("report.css"))?;
        writeln!(out, r#"<svg class="definitions" width="0" height="0" aria-hidden="true"><defs>"#)?;
        for (number, drawing) in self.drawings.iter().enumerate() {
            drawing.iter().try_for_each(|drawing| drawing.define(number, out))?;
        }
        writeln!(out, r#"</defs></svg><h1>{title}</h1><div class="figures">"#)?;
        let counts = self.content.summary().into_iter().map(|(caption, count)| (caption, count.to_string()));
        let totals = self.content.totals();
        let figures = counts.chain(totals.iter().map(|total| ("Total", money(Some(total)))));
        for (caption, figure) in figures.take(if self.is_tender { 1 } else { usize::MAX }) {
            writeln!(out, "<div><b>{figure}</b><small>{caption}</small></div>")?;
        }
        writeln!(out, "</div>")
    }

    fn schedule(&self, out: &mut dyn Write) -> io::Result<()> {
        let is_changed = |row: usize| self.cells.cell(&Field::Revision, self.schedule.elements[row]) != Cell::Empty;
        plain_table(&self.schedule.table, self.schedule.fields.len() - 1, &is_changed, out)?;
        writeln!(out, r#"<p class="quiet">{LEGEND}</p>"#)
    }

    fn revision(&self, out: &mut dyn Write) -> io::Result<()> {
        for revision in self.content.run.revision.iter().filter(|_| !self.is_tender) {
            writeln!(out, "<p>{}</p>", escaped(&revision.summary()))?;
        }
        whole_table(&lists::revision(self.content.run, self.cells, self.is_tender), out)
    }

    fn types(&self, out: &mut dyn Write) -> io::Result<()> {
        let facts = lists::type_facts(self.content, self.cells);
        for (number, (product, facts)) in self.content.products.iter().zip(facts).enumerate() {
            write!(out, r#"<div class="type"><h4>{}<span>{} ×</span></h4>"#, mark(product), product.elements.len())?;
            self.drawings[number].iter().try_for_each(|drawing| drawing.show(number, out))?;
            if !self.is_tender {
                write!(
                    out,
                    "<p><b>{}</b><br>{}</p>",
                    escaped(product.variant.article()),
                    escaped(&product.description())
                )?;
            }
            let facts =
                facts.iter().map(|(heading, text)| format!("<dt>{}</dt><dd>{}</dd>", escaped(heading), escaped(text)));
            let marks = escaped(&shortened(&lists::marks(self.content.run, &product.elements), 160));
            writeln!(out, "<dl>{}<dt>Marks</dt><dd>{marks}</dd></dl></div>", facts.collect::<String>())?;
        }
        Ok(())
    }

    fn plans(&self, out: &mut dyn Write) -> io::Result<()> {
        let run = self.content.run;
        (0..run.handover.layout.plans.len()).try_for_each(|plan| key_plan::write(run, plan, self.is_tender, out))?;
        let unplaced = self.schedule.elements.iter().filter(|at| run.handover.layout.places[**at].plan.is_none());
        let marks = lists::marks(run, &Vec::from_iter(unplaced.copied()));
        if marks.is_empty() {
            Ok(())
        } else {
            writeln!(out, "<p>On no plan, since they have no storey or no placement: {}</p>", escaped(&marks))
        }
    }

    fn quantities(&self, out: &mut dyn Write) -> io::Result<()> {
        whole_table(&lists::quantities(self.content, self.cells), out)
    }

    fn offers(&self, out: &mut dyn Write) -> io::Result<()> {
        whole_table(&lists::totals(self.content.run), out)?;
        whole_table(&lists::offers(self.content.run, self.schedule), out)
    }

    fn origins(&self, out: &mut dyn Write) -> io::Result<()> {
        writeln!(
            out,
            r#"<p class="quiet">Sizes are in millimetres. Beside each value stands where it came from.</p>"#
        )?;
        for storey in self.content.lines.chunk_by(|a, b| a.outcome.storey == b.outcome.storey) {
            writeln!(out, "<h3>{}</h3>", escaped(storey[0].outcome.storey.as_deref().unwrap_or("No storey")))?;
            for lines in storey.chunk_by(|a, b| a.product == b.product) {
                match lines[0].product {
                    Some(product) => self.entry(product, lines, out)?,
                    None => {
                        let names = labels(lines.iter().map(|line| line.outcome));
                        writeln!(out, r##"<p class="open"><a href="#unmet">Not configured</a>: {names}</p>"##)?;
                    }
                }
            }
        }
        Ok(())
    }

    /// The elements of one storey that have one product. Those that have it for the same reasons are told of once.
    fn entry(&self, number: usize, lines: &[Line<'_>], out: &mut dyn Write) -> io::Result<()> {
        let product = &self.content.products[number];
        write!(out, r#"<div class="entry"><div>"#)?;
        self.drawings[number].iter().try_for_each(|drawing| drawing.show(number, out))?;
        let each = product.price.as_ref().map_or("piece(s)".to_owned(), |price| format!("× {}", money(Some(price))));
        write!(
            out,
            "</div><div><h4>{}{}<span>{} {each}</span></h4>",
            mark(product),
            escaped(product.variant.article()),
            lines.len()
        )?;
        for (reasons, outcomes) in grouped(lines.iter().map(|line| line.outcome), provenance) {
            write!(out, "<p>{}</p>{reasons}", labels(outcomes))?;
        }
        writeln!(out, "</div></div>")
    }

    fn order(&self, out: &mut dyn Write) -> io::Result<()> {
        let rows = self.content.products.iter().map(|product| {
            let article =
                format!("{}<br><small>{}</small>", escaped(product.variant.article()), escaped(&product.description()));
            [
                mark(product),
                article,
                size(product.first),
                product.elements.len().to_string(),
                money(product.price.as_ref()),
                money(product.total().as_ref()),
            ]
        });
        let totals = self.content.totals().into_iter().map(|total| {
            let mut row: [String; 6] = Default::default();
            (row[1], row[5]) =
                (format!("<b>Total in {}</b>", escaped(&total.currency)), format!("<b>{}</b>", money(Some(&total))));
            row
        });
        table(["Type", "Article", ">Size", ">Pieces", ">Each", ">Total"], rows.chain(totals), out)?;
        self.content.unpriced().iter().try_for_each(|remark| writeln!(out, "<p>{remark}</p>"))
    }

    fn unmet(&self, out: &mut dyn Write) -> io::Result<()> {
        let rows = self.content.unmet().into_iter().map(|outcome| {
            [located(outcome), size(outcome), format!("{}{}", lines(&outcome.reasons), remarks(outcome))]
        });
        table(["Element", ">Size", "Reasons"], rows, out)
    }

    fn changes(&self, out: &mut dyn Write) -> io::Result<()> {
        let rows = self.content.changes().into_iter().map(|(outcome, change)| {
            let articles = format!("<small>was {}</small><br>{}", escaped(&change.article), escaped(article(outcome)));
            [located(outcome), format!("{articles}<p>{}</p>", lines(&changed_values(change))), lines(&change.reasons)]
        });
        table(["Element", "Change", "Because"], rows, out)
    }

    fn issues(&self, out: &mut dyn Write) -> io::Result<()> {
        let rows = self.content.run.open_issues().map(|(outcome, issue)| {
            [outcome.map(located).unwrap_or_default(), issue.kind().to_owned(), escaped(&issue.to_string())]
        });
        table(["Element", "Kind", "Issue"], rows, out)
    }

    fn findings(&self, out: &mut dyn Write) -> io::Result<()> {
        let rows = self.content.run.findings.iter().map(|finding| {
            let object = label(finding.name.as_deref(), finding.global_id.as_deref().unwrap_or_default());
            [object, escaped(&finding.origin), escaped(&finding.sentence())]
        });
        table(["Object", "Specification", "Finding"], rows, out)
    }
}

fn mark(product: &Product<'_>) -> String {
    format!(r#"<span class="mark">{}</span>"#, escaped(&product.mark))
}

fn label(name: Option<&str>, global_id: &str) -> String {
    format!("{} <small>{}</small>", escaped(name.unwrap_or_default()), escaped(global_id))
}

fn labels<'a>(outcomes: impl IntoIterator<Item = &'a Outcome>) -> String {
    outcomes.into_iter().map(|outcome| label(Some(outcome.label()), &outcome.global_id)).collect::<Vec<_>>().join(", ")
}

fn located(outcome: &Outcome) -> String {
    let storey = escaped(outcome.storey.as_deref().unwrap_or_default());
    format!("<b>{}</b> <small>{storey}, {}</small>", escaped(outcome.label()), escaped(&outcome.global_id))
}

fn size(outcome: &Outcome) -> String {
    outcome
        .width_mm
        .zip(outcome.height_mm)
        .map_or_else(String::new, |(width, height)| format!("{width:.0} × {height:.0}"))
}

fn money(price: Option<&Price>) -> String {
    price.map_or_else(String::new, |price| escaped(&price.to_string()))
}

fn lines(texts: &[String]) -> String {
    texts.iter().map(|text| escaped(text)).collect::<Vec<_>>().join("<br>")
}
