//! A typed load as a tree that remembers how it was written, so that it can be edited.

use serde::Serialize;

use crate::human::number;
use crate::load::{Load, Repeat, Step};
use crate::units::Unit;

/// A current or a duration, as written and as understood.
#[derive(Debug, Clone, Serialize)]
#[serde(rename_all = "camelCase")]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Written {
    pub text: String,
    /// In A or h.
    pub value: f64,
    pub unit: &'static str,
    /// The size of that unit, in A or h.
    pub unit_size: f64,
}

impl Written {
    pub fn in_unit(value: f64, unit: &'static Unit, unit_size: f64) -> Self {
        Self {
            text: format!("{} {}", number(value / unit_size, 9), unit.symbol),
            value,
            unit: unit.symbol,
            unit_size,
        }
    }
}

/// A step if it has a current, and else a group.
#[derive(Debug, Clone, Default, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Item {
    pub name: String,
    pub comments: Vec<String>,
    pub current: Option<Written>,
    /// None for a step that is held until the battery is empty.
    pub duration: Option<Written>,
    pub items: Vec<Item>,
    /// None for a group that repeats until the battery is empty.
    pub repeat: Option<f64>,
    /// A step's share of the charge that one pass of the whole load draws.
    pub share: Option<f64>,
    #[serde(skip)]
    pub line: usize,
}

impl Item {
    pub fn group(items: Vec<Self>, repeat: Option<f64>) -> Self {
        Self { line: items.first().map_or(1, |item| item.line), items, repeat, ..Self::default() }
    }

    pub fn is_endless(&self) -> bool {
        match self.current {
            Some(_) => self.duration.is_none(),
            None => self.repeat.is_none() || self.items.last().is_some_and(Self::is_endless),
        }
    }

    /// Adds a current to every step. A rest takes its unit too.
    pub fn add_current(&mut self, base: &Written) {
        if let Some(own) = &mut self.current {
            let unit = if own.value == 0.0 { base } else { &*own };
            *own = Written::in_unit(own.value + base.value, Unit::of(unit.unit), unit.unit_size);
        }
        self.items.iter_mut().for_each(|item| item.add_current(base));
    }

    pub fn depth(&self) -> usize {
        self.items.iter().map(Self::depth).max().map_or(0, |deepest| deepest + 1)
    }

    pub fn load(&self) -> Load {
        let step = |item: &Self| match (&item.current, &item.duration) {
            (Some(current), Some(duration)) => {
                Step::Constant { current: current.value, duration: duration.value }
            }
            (Some(current), None) => Step::UntilEmpty(current.value),
            (None, _) => Step::Group(item.load()),
        };
        Load {
            steps: self.items.iter().map(step).collect(),
            repeat: self.repeat.map_or(Repeat::Forever, |n| Repeat::Times(n as u64)),
        }
    }

    /// Fills in each step's share. Of an endless load, only the part that repeats forever counts.
    pub fn share_out(&mut self) {
        if self.repeat.is_some() && self.is_endless() {
            return self.items.last_mut().filter(|last| last.current.is_none()).map_or((), Self::share_out);
        }
        let total = self.weigh(1.0, f64::NAN);
        if total > 0.0 && !self.items.last().is_some_and(Self::is_endless) {
            self.weigh(1.0, total);
        }
    }

    /// The charge drawn in so many passes. Given the `total`, it sets the shares too.
    fn weigh(&mut self, passes: f64, total: f64) -> f64 {
        if let (Some(current), Some(duration)) = (&self.current, &self.duration) {
            let charge = (current.value * duration.value).max(0.0) * passes;
            self.share = Some(charge / total).filter(|share| share.is_finite());
            return charge;
        }
        let passes = passes * self.repeat.unwrap_or(1.0);
        self.items.iter_mut().map(|item| item.weigh(passes, total)).sum()
    }
}
