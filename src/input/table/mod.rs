//! The table reader that tests, loads and voltage logs share: lines to blocks of rows.

pub mod column;
pub mod dialect;
pub mod heading;

use dialect::{Dialect, is_value};
use heading::Heading;

use super::amount;
use super::number::Numbers;
use super::options::{ReadOptions, Role};
use super::report::Report;
use super::text::split_comment;
use crate::error::{Result, fail};
use crate::units::{Dimension, Unit, fold, is_one_of};

pub const MAX_COLUMNS: usize = 1000;

#[derive(Debug, Clone, Default)]
pub struct Row {
    pub line: usize,
    pub cells: Vec<String>,
    /// The whole line.
    pub text: String,
    is_comment: bool,
}

impl Row {
    /// A line that is not split.
    pub fn plain(line: usize, text: &str) -> Self {
        Self { line, text: text.into(), ..Self::default() }
    }

    pub fn cell(&self, index: usize) -> &str {
        self.cells.get(index).map_or("", String::as_str)
    }

    fn filled(&self) -> impl Iterator<Item = &String> {
        self.cells.iter().filter(|cell| !amount::is_blank(cell))
    }

    /// How many of its cells say what kind of number stands below them.
    pub fn telling(&self) -> usize {
        self.filled().filter(|cell| Heading::parse(cell, &Numbers::default()).is_telling()).count()
    }

    /// The dimension shared by a row such as "F.V/Time 15min 1h 5h", which heads a wide table.
    fn conditions(&self) -> Option<Dimension> {
        let amounts: Vec<_> =
            self.filled().filter_map(|cell| amount::cell(cell, &Numbers::default())).collect();
        let dimension = amounts.first()?.dimension()?;
        let alike = amounts.iter().all(|amount| amount.is(dimension));
        let is_enough = amounts.len() >= 2 || self.telling() > amounts.len();
        (alike
            && is_enough
            && matches!(
                dimension,
                Dimension::Time | Dimension::Current | Dimension::Voltage | Dimension::Rate
            ))
        .then_some(dimension)
    }

    pub fn is_units(&self) -> bool {
        let is_unit = |cell: &String| {
            cell.starts_with(['[', '(']) || Unit::parse(cell).is_some() || cell.contains(":mm")
        };
        self.filled().filter(|cell| is_unit(cell)).count() * 3 >= self.filled().count() * 2
    }
}

/// Rows of data under one header.
#[derive(Debug, Clone, Default)]
pub struct Block {
    /// The text between the block before and this one's header.
    pub titles: Vec<Row>,
    pub header: Option<Row>,
    /// Whether the header is the previous block's, with only a title between them.
    pub continues: bool,
    pub rows: Vec<Row>,
    /// For a table that lay on its side, the line that each column came from.
    turned: Vec<usize>,
}

impl Block {
    pub fn width(&self) -> usize {
        self.header.iter().chain(&self.rows).map(|row| row.cells.len()).max().unwrap_or(0)
    }

    pub fn line_of(&self, row: &Row, column: usize) -> usize {
        self.turned.get(column).copied().unwrap_or(row.line)
    }

    /// Reports the whole block as skipped.
    pub fn skip(&self, report: &mut Report) {
        let header = self.header.iter().filter(|_| !self.continues);
        self.titles.iter().chain(header).chain(&self.rows).for_each(|row| report.skip(row.line, &row.text));
    }

    /// Finds the header among the text rows above some data.
    fn under(mut titles: Vec<Row>, first: &Row, previous: Option<&Self>) -> Self {
        let rank = |row: &Row| match row.filled().count() {
            0 | 1 => 0,
            _ if row.telling() > 0 => 2 * (1 + row.telling().min(2)) + usize::from(!row.is_comment),
            _ => usize::from(
                row.cells.len() == first.cells.len()
                    && !row.is_comment
                    && previous.is_none_or(|block| block.header.is_none()),
            ),
        };
        let nearby = titles.len().saturating_sub(4)..titles.len();
        let Some(mut at) = nearby.filter(|&k| rank(&titles[k]) > 0).max_by_key(|&k| rank(&titles[k])) else {
            let header = previous.and_then(|block| block.header.clone());
            return Self { titles, header, continues: previous.is_some(), ..Self::default() };
        };
        if at > 0
            && titles[at].is_units()
            && titles[at - 1].filled().count() >= 2
            && titles[at - 1].cells.len() >= titles[at].cells.len()
        {
            at -= 1;
        }
        let mut header = titles.remove(at);
        if titles.get(at).is_some_and(Row::is_units) {
            for (name, unit) in header.cells.iter_mut().zip(titles.remove(at).cells) {
                let unit = unit.trim_matches(['[', ']', '(', ')']);
                if !amount::is_blank(unit) {
                    *name = format!("{name} ({unit})");
                }
            }
        }
        Self { titles, header: Some(header), ..Self::default() }
    }

    /// With spaces as the delimiter, only the count of cells tells which column each is in.
    fn align(&mut self) {
        let numbers = Numbers::default();
        let is_text = |cell: &str| !is_value(cell, &numbers) && !amount::is_blank(cell);
        let widest = self.header.as_ref().map_or(0, |header| header.cells.len());
        for row in self.rows.iter_mut().filter(|row| row.cells.len() != widest) {
            row.cells = dialect::join(&row.cells, &|before, word| is_text(before) && is_text(word));
        }
        let width = self.rows.iter().map(|row| row.cells.len()).max().unwrap_or(0);
        if let Some(header) = &mut self.header
            && let Some(cells) =
                dialect::regroup(split_comment(&header.text).1.unwrap_or(&header.text), &header.cells, width)
        {
            header.cells = cells;
        }
    }

    /// Stands a table upright if its headings run down its first column.
    fn turn(&mut self) {
        let numbers = Numbers::default();
        let heads_a_row = |row: &Row| {
            let heading = Heading::parse(row.cell(0), &numbers);
            let mut kinds = row.cells.iter().filter_map(|cell| amount::cell(cell, &numbers)?.dimension());
            kinds.next().is_none_or(|first| kinds.all(|kind| kind == first))
                && heading.at.is_none()
                && matches!(
                    heading.role,
                    Some(
                        Role::Current | Role::Duration | Role::Timestamp | Role::Capacity | Role::Temperature
                    )
                )
        };
        let upright = self.header.as_ref().is_some_and(|header| header.telling() > 0);
        if upright || !(2..=MAX_COLUMNS).contains(&self.rows.len()) || !heads_a_row(&self.rows[0]) {
            return;
        }
        self.titles.extend(self.header.take());
        let across = |k: usize| {
            let cells: Vec<String> = self.rows.iter().map(|row| row.cell(k).into()).collect();
            Row { line: self.rows[0].line, text: cells.join(", "), cells, is_comment: false }
        };
        let mut rows: Vec<Row> = (0..self.width()).map(across).collect();
        if rows.get(1).is_some_and(Row::is_units) {
            let block = Self::under(rows.drain(..2).collect(), &Row::default(), None);
            rows.splice(..0, block.header);
        }
        self.turned = self.rows.iter().map(|row| row.line).collect();
        self.header = (!rows.is_empty()).then(|| rows.remove(0));
        self.rows = rows;
    }
}

pub struct Sheet {
    pub dialect: Dialect,
    pub numbers: Numbers,
    pub blocks: Vec<Block>,
    /// The text after the last row of data.
    pub footer: Vec<Row>,
}

impl Sheet {
    pub fn parse(lines: &[String], options: &ReadOptions) -> Result<Self> {
        let dialect = Dialect::detect(lines);
        let rows = split_rows(lines, &dialect)?;
        let quiet = Numbers::default();
        let (mut blocks, mut text): (Vec<Block>, Vec<Row>) = (Vec::new(), Vec::new());
        for (k, row) in rows.iter().enumerate() {
            let heads = row.conditions().is_some_and(|own| {
                let above = text
                    .last()
                    .or(blocks.last().and_then(|block| block.header.as_ref()))
                    .and_then(Row::conditions);
                let below = rows.get(k + 1);
                above.is_none_or(|above| above == own)
                    && below.is_some_and(|below| below.conditions() != Some(own))
            });
            if heads || !is_data(row, &dialect, &quiet) {
                text.push(row.clone());
                continue;
            }
            // A comment amid the data does not end its block.
            let interrupts = text.iter().any(|row| !row.is_comment || row.telling() >= 2);
            if interrupts || blocks.is_empty() {
                blocks.push(Block::under(std::mem::take(&mut text), row, blocks.last()));
            }
            if let Some(block) = blocks.last_mut() {
                block.titles.append(&mut text);
                block.rows.push(row.clone());
            }
        }
        for block in &mut blocks {
            if dialect.delimiter == b' ' {
                block.align();
            }
            block.turn();
        }
        let mut cells =
            blocks.iter().flat_map(|block| &block.rows).flat_map(|row| &row.cells).map(String::as_str);
        let numbers = Numbers::new(&mut cells, options.decimal, dialect.delimiter == b';');
        Ok(Self { dialect, numbers, blocks, footer: text })
    }

    /// Refuses a row whose cells may have slipped into the wrong columns.
    pub fn check_width(&self, row: &Row, width: usize) -> Result<()> {
        let found = row.cells.len();
        if self.dialect.delimiter == b' ' && found != width && found > 1 {
            fail!(BadValue at row.line, "This row has {found} cells where the table has {width}, so its columns are unclear. Separate the cells with tabs or commas, and put \"-\" in empty ones.");
        }
        if row.cells.iter().skip(width).any(|cell| is_value(cell, &Numbers::default())) {
            let hint = if self.dialect.delimiter == b',' {
                " If a comma is part of a number, put the number in quotes."
            } else {
                ""
            };
            fail!(BadValue at row.line, "This row has {found} cells, but the table has {width} columns.{hint}");
        }
        Ok(())
    }
}

/// Whether a row holds data, even mistyped, rather than a title or a header.
pub fn is_data(row: &Row, dialect: &Dialect, numbers: &Numbers) -> bool {
    let values = row.filled().filter(|cell| is_value(cell, numbers)).count();
    let numeric =
        row.filled().filter(|cell| cell.starts_with(|c: char| c.is_ascii_digit())).count().max(values);
    // Split at spaces, a title with a number in it looks like a row of cells.
    let is_prose = dialect.delimiter == b' '
        && numeric * 2 < row.cells.len()
        && (numeric < 2 || row.cells.len() > numeric + 3);
    let is_header = || {
        numeric < row.filled().count()
            && row
                .filled()
                .filter(|cell| !is_value(cell, numbers))
                .filter(|cell| Heading::parse(cell, numbers).is_telling())
                .count()
                >= 2
    };
    let is_garbled = || numeric >= 2 && numeric == row.filled().count() && row.telling() == 0;
    let is_summary = is_one_of(&fold(row.cell(0)), "total sum average mean");
    !row.is_comment
        && !is_prose
        && !is_summary
        && if values > 0 { values >= 2 || !is_header() } else { is_garbled() }
}

/// Splits one line. A comment is split too, since a header may be written as one.
pub fn split_row(line: usize, text: &str, dialect: &Dialect) -> Result<Row> {
    let (content, comment) = split_comment(text);
    let first = comment.map(|_| text.trim_start().trim_start_matches('#'));
    // A lone "#" heads a column of row numbers.
    let numbered = first
        .is_some_and(|rest| rest.as_bytes().first() == Some(&dialect.delimiter) && dialect.delimiter != b' ');
    let is_comment = content.trim().is_empty() && !numbered;
    let cells = dialect.split(if numbered {
        text
    } else if is_comment {
        comment.unwrap_or("")
    } else {
        content
    });
    if cells.len() > MAX_COLUMNS {
        fail!(Limit at line, "This row has {} cells; the limit is {MAX_COLUMNS}.", cells.len());
    }
    Ok(Row { line, cells, text: text.into(), is_comment })
}

/// The rows that hold anything.
fn split_rows(lines: &[String], dialect: &Dialect) -> Result<Vec<Row>> {
    let (mut rows, mut k) = (Vec::new(), 0);
    while k < lines.len() {
        // A quoted cell may run over a few lines, as a spreadsheet's wrapped heading does.
        let opens = |line: &String| line.matches('"').count() % 2 == 1;
        let starts_cell =
            lines[k].rsplit(char::from(dialect.delimiter)).next().is_some_and(|cell| cell.starts_with('"'));
        let more = if opens(&lines[k]) && starts_cell { wrapped(&lines[k + 1..], opens) } else { 0 };
        let row = split_row(k + 1, &lines[k..=k + more].join(" "), dialect)?;
        let is_rule = row
            .cells
            .iter()
            .all(|cell| cell.bytes().all(|byte| matches!(byte, b'-' | b':' | b'=' | b'+' | b' ')));
        if !is_rule {
            rows.push(row);
        }
        k += more + 1;
    }
    Ok(rows)
}

/// How many more lines it takes to close an open quote; none if it stays open.
fn wrapped(lines: &[String], toggles: impl Fn(&String) -> bool) -> usize {
    lines.iter().take(20).position(toggles).map_or(0, |k| k + 1)
}
