//! Shows cheaply that a block of samples cannot empty the battery.
//!
//! Near the end of a run a summary's bound is too loose, and a repeated trace would be followed
//! sample by sample on pass after pass. So each large block's peak of U is found once. The modes
//! are linear, so from any other start the peak is higher by at most the excess in each mode.

use wide::f64x2;

use super::cell::{State, most_in_each_mode};
use super::walk::{Walker, from_moments, slow_modes};
use crate::load::summary::Summary;
use crate::load::trace::Block;
use crate::model::modes::{PerMode, total};

/// What is remembered of a section of a trace from pass to pass.
pub struct Section {
    block: *const Summary,
    /// The most that U reached in it, from these modes at its start.
    peak: f64,
    start: PerMode,
    is_tight: bool,
    /// What it leaves in the modes of a rested battery.
    pub own: PerMode,
}

impl Walker<'_> {
    fn place(&self, block: Block) -> Result<usize, usize> {
        self.sections.binary_search_by_key(&std::ptr::from_ref(block.summary()), |section| section.block)
    }

    pub fn section(&self, block: Block) -> Option<&Section> {
        Some(&self.sections[self.place(block).ok()?])
    }

    /// True only if the battery surely survives the block.
    pub fn is_cleared(&mut self, block: Block, state: &State) -> bool {
        let (cell, sum) = (self.cell, block.summary());
        if cell.surely_survives(state, sum) {
            return true;
        }
        if !block.is_section() || cell.modes.is_empty() || !state.has_room(sum) {
            return false;
        }
        let known = self.place(block).unwrap_or_else(|place| {
            let (peak, mut own) = (self.find_peak(block, state, false), cell.modes.zeros());
            self.add_history(block, 0.0, &mut own);
            self.sections.insert(
                place,
                Section { block: sum, peak, start: state.modes.clone(), is_tight: false, own },
            );
            place
        });
        let section = &self.sections[known];
        let excess = total(
            state.modes.iter().zip(&section.start).map(|(&now, &then)| (now - then).fast_max(f64x2::ZERO)),
        );
        let survives = cell.survives_with(state, sum, section.peak + excess);
        if survives || section.is_tight {
            return survives;
        }
        let peak = self.find_peak(block, state, true);
        let section = &mut self.sections[known];
        (section.peak, section.start, section.is_tight) = (peak, state.modes.clone(), true);
        cell.survives_with(state, sum, peak)
    }

    /// A bound on U in a block, from its leaves' summaries. If it is to be `tight`, the leaves
    /// that could hold the peak are followed sample by sample.
    ///
    /// The modes are carried as upper bounds: exact for the slow ones, and after a leaf that was
    /// passed over, a little high for the fast ones, which soon forget it.
    fn find_peak(&mut self, block: Block, state: &State, tight: bool) -> f64 {
        let (modes, mut values, mut peak) = (&self.cell.modes, state.modes.clone(), f64::NEG_INFINITY);
        let (mut duration, mut shares, mut slow) = (0.0, modes.zeros(), 0);
        for leaf in block.leaves() {
            let sum = leaf.summary();
            if sum.duration != duration {
                (duration, shares, slow) =
                    (sum.duration, modes.progress(sum.duration), slow_modes(modes, sum.duration));
            }
            let mut highest = most_in_each_mode(modes, &values, shares.iter().copied(), sum, sum.high);
            let in_slow_modes = total(highest.by_ref().take(slow));
            let mut most = in_slow_modes + total(highest);
            let followed = leaf.samples().filter(|_| tight && most > peak);
            if let Some(samples) = followed {
                most = in_slow_modes + self.drive_from(slow, &mut values, samples);
            }
            peak = if most > peak { most } else { peak };
            let (moments, carried) = (leaf.moments(), if followed.is_some() { slow } else { values.len() });
            for (k, value) in values[..carried].iter_mut().enumerate() {
                let (rate, gain, share) = (modes.rates[k], modes.gains[k], shares[k]);
                let added = if k < slow {
                    gain * from_moments(moments, rate, duration / 2.0)
                } else {
                    ((gain * sum.low).fast_max(gain * sum.high) * share)
                        .fast_min(gain.abs() * rate * sum.gross)
                };
                *value += added - *value * share;
            }
            self.work += 4;
        }
        peak
    }
}
