//! What a reader understood, assumed and skipped. It is filled in even when reading fails.

use serde::Serialize;

use super::options::Role;
use crate::human::{count, quote};

/// How many rows and skipped lines are kept to be shown.
const SHOWN: usize = 30;

#[derive(Debug, Clone, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct ColumnReport {
    pub header: String,
    pub role: Role,
    pub unit: Option<&'static str>,
}

#[derive(Debug, Clone, Default, Serialize)]
#[serde(rename_all = "camelCase")]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Report {
    pub columns: Vec<ColumnReport>,
    /// The first rows, as they were split into cells.
    pub rows: Vec<Vec<String>>,
    /// Guesses that change the numbers. The page puts them where they cannot be missed.
    pub assumptions: Vec<String>,
    /// Facts worth knowing, which are not guesses.
    pub remarks: Vec<String>,
    pub skipped: Vec<String>,
    pub skipped_count: usize,
}

fn add(list: &mut Vec<String>, text: String) {
    if list.len() < SHOWN && !list.contains(&text) {
        list.push(text);
    }
}

impl Report {
    pub fn assume(&mut self, text: String) {
        add(&mut self.assumptions, text);
    }

    pub fn remark(&mut self, text: String) {
        add(&mut self.remarks, text);
    }

    pub fn skip(&mut self, line: usize, text: &str) {
        // A comment is meant to be skipped.
        if text.starts_with("# ") {
            return;
        }
        self.skipped_count += 1;
        if self.skipped.len() < SHOWN {
            self.skipped.push(format!("line {line}, {}", quote(text.trim())));
        }
    }

    pub fn show(&mut self, cells: &[String]) {
        if self.rows.len() < SHOWN {
            self.rows.push(cells.to_vec());
        }
    }

    pub fn notes(&self) -> Vec<String> {
        let mut notes = [&self.assumptions[..], &self.remarks[..]].concat();
        if self.skipped_count > 0 {
            let first = self.skipped[..self.skipped.len().min(3)].join("; ");
            let more = if self.skipped_count > 3 { "; and more" } else { "" };
            notes.push(format!("Skipped {}: {first}{more}.", count(self.skipped_count, "line")));
        }
        notes
    }
}
