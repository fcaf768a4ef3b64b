//! Compiles a table constraint over plain variables to a multi-valued decision diagram (MDD).
//!
//! The rows are split column by column, as in a trie, and equal subdiagrams are shared. A selector literal for each row
//! is far too slow on real tables, and is only the fallback where wildcards make the diagram too large.

use std::ops::Range;

use mortise_model::{Cell, Expr, Family, Table, VarId};
use rustc_hash::FxHashMap;

use super::{Diagrams, Formula, NodeId, covered, segments};

/// Rows full of wildcards can make a diagram exponential. Building may visit each cell this often.
const VISITS_PER_CELL: usize = 40;

struct Column {
    variable: VarId,
    segments: Vec<Range<u32>>,
    /// For each distinct cell, the segments that it accepts.
    cells: Vec<Vec<usize>>,
    /// For each row, its cell.
    rows: Vec<u32>,
}

struct Builder<'a> {
    diagrams: &'a mut Diagrams,
    columns: &'a [Column],
    allowed: bool,
    known: FxHashMap<(usize, Vec<u32>), NodeId>,
    room: usize,
}

impl Formula {
    /// The assignments that the table accepts, given that its columns are present. `None` if it is not over distinct
    /// variables, or if its diagram is too large.
    pub(super) fn table_diagram(&mut self, family: &Family, table: &Table) -> Option<NodeId> {
        /// The builder recurses once for each column.
        const MOST_COLUMNS: usize = 500;
        let variables =
            table.columns.iter().map(|column| if let Expr::Variable(id) = column { Some(*id) } else { None });
        let mut order: Vec<(usize, VarId)> = variables.collect::<Option<Vec<_>>>()?.into_iter().enumerate().collect();
        order.sort_unstable_by_key(|(_, variable)| self.diagrams.rank(*variable));
        if order.len() > MOST_COLUMNS || order.windows(2).any(|pair| pair[0].1 == pair[1].1) {
            return None;
        }
        let columns: Vec<_> = order.into_iter().map(|(index, id)| self.column(family, table, index, id)).collect();
        let room = 100_000 + VISITS_PER_CELL * table.rows.len() * columns.len();
        let mut builder = Builder {
            diagrams: &mut self.diagrams,
            columns: &columns,
            allowed: table.allowed,
            known: FxHashMap::default(),
            room,
        };
        builder.build(0, (0..table.rows.len() as u32).collect())
    }

    fn column(&self, family: &Family, table: &Table, index: usize, variable: VarId) -> Column {
        let within = &self.within[variable.index()];
        let domain = &family.variable(variable).domain;
        let mut sets = vec![within.clone()];
        let mut by_address = FxHashMap::default();
        let rows = table.rows.iter().map(|row| match &row.cells[index] {
            Cell::Any => 0,
            Cell::Of(patterns) => *by_address.entry(patterns.as_ptr()).or_insert_with(|| {
                sets.push(domain.matching(patterns));
                sets.len() as u32 - 1
            }),
        });
        let rows = rows.collect();
        let segments = segments(within, &sets);
        Column { variable, cells: sets.iter().map(|set| covered(&segments, set).collect()).collect(), segments, rows }
    }
}

impl Builder<'_> {
    fn build(&mut self, level: usize, rows: Vec<u32>) -> Option<NodeId> {
        if rows.is_empty() {
            return Some(NodeId::constant(!self.allowed));
        }
        let Some(column) = self.columns.get(level) else { return Some(NodeId::constant(self.allowed)) };
        // Rows with the same cells from here on give the same node; most of a large table is such repeats.
        let key = match rows[..] {
            [row] => {
                (usize::MAX - level, self.columns[level..].iter().map(|column| column.rows[row as usize]).collect())
            }
            _ => (level, rows.clone()),
        };
        if let Some(known) = self.known.get(&key) {
            return Some(*known);
        }
        let mut by_segment = vec![Vec::new(); column.segments.len()];
        for row in rows {
            let accepted = &column.cells[column.rows[row as usize] as usize];
            self.room = self.room.checked_sub(accepted.len())?;
            accepted.iter().for_each(|segment| by_segment[*segment].push(row));
        }
        let mut edges = Vec::new();
        for (segment, rows) in column.segments.iter().zip(by_segment) {
            edges.push((segment.clone(), self.build(level + 1, rows)?));
        }
        let node = self.diagrams.node(column.variable, edges);
        self.known.insert(key, node);
        Some(node)
    }
}
