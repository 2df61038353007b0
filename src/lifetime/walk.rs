//! Carries a battery's state through a load, without visiting each cycle or sample.

use std::rc::Rc;

use wide::f64x2;

use super::cell::{Cell, State};
use super::screen::Section;
use crate::load::profile::{Cycle, Node, Profile};
use crate::load::trace::{Block, Moments};
use crate::model::modes::{Modes, PerMode, progress, total};

/// A block is summed from its moments once it lies this many of its own lengths in the past.
/// The error is then below 5e-7 of its effect on any mode.
const FAR: f64 = 12.0;

/// Passes through a cycle that all act alike: each draws `charge`, and moves the modes the same
/// share of the way to `settled`.
pub struct Stretch {
    pub count: f64,
    period: f64,
    charge: f64,
    settled: Rc<PerMode>,
}

/// How many of the modes, which come slowest first, move so little in a block that its four
/// moments give them within 3e-7, however recent it is.
pub fn slow_modes(modes: &Modes, duration: f64) -> usize {
    modes.rates.partition_point(|&rate| (rate * duration).simd_lt(f64x2::splat(0.1)).all())
}

/// What a block, whose middle lies `age` in the past, has left in a mode of unit gain.
#[inline]
pub fn from_moments([m0, m1, m2, m3]: Moments, rate: f64x2, age: f64) -> f64x2 {
    // Faster modes have forgotten the block, and their powers could overflow.
    let rate = rate.fast_min(f64x2::splat(50.0 / age));
    rate * (m0 - rate * (m1 - rate * (m2 / 2.0 - rate * (m3 / 6.0)))) * (1.0 - progress(rate, age))
}

pub struct Walker<'a> {
    pub cell: &'a Cell,
    /// For each cycle, where its modes settle when the battery never fills up.
    settled: Vec<Option<Rc<PerMode>>>,
    /// The last step's duration and the modes' progress in it, which even samples share.
    last: (f64, PerMode),
    /// In order of their blocks' addresses.
    pub sections: Vec<Section>,
    /// Steps and blocks visited so far.
    pub work: u64,
}

impl<'a> Walker<'a> {
    pub fn new(cell: &'a Cell, profile: &Profile) -> Self {
        Self {
            cell,
            settled: vec![None; profile.cycles],
            last: (0.0, cell.modes.zeros()),
            sections: Vec::new(),
            work: 0,
        }
    }

    #[inline(always)]
    fn drive(&mut self, values: &mut [f64x2], current: f64, duration: f64) {
        if duration != self.last.0 {
            self.last.0 = duration;
            for (share, &rate) in self.last.1.iter_mut().zip(&self.cell.modes.rates) {
                *share = progress(rate, duration);
            }
        }
        self.cell.modes.drive(values, current, &self.last.1);
    }

    /// The hot loop: moves the modes from `first` on through a leaf's samples, and gives a bound
    /// on their sum on the way. Four vectors at a time stay in registers, and hide each other's latency.
    pub fn drive_from(
        &mut self,
        first: usize,
        values: &mut [f64x2],
        (currents, durations): (&[f64], &[f64]),
    ) -> f64 {
        let modes = &self.cell.modes;
        self.work += currents.len() as u64;
        let groups = values[first..]
            .chunks_mut(4)
            .zip(modes.rates[first..].chunks(4))
            .zip(modes.gains[first..].chunks(4));
        let mut most = 0.0;
        for ((values, rates), gains) in groups {
            let four = |part: &[f64x2]| -> [f64x2; 4] {
                std::array::from_fn(|k| part.get(k).copied().unwrap_or(f64x2::ZERO))
            };
            let (mut now, rates, gains) = (four(values), four(rates), four(gains));
            let (mut highest, mut rest) = (now, currents);
            for equal in durations.chunk_by(|a, b| a == b) {
                let shares = rates.map(|rate| progress(rate, equal[0]));
                let (kept, added): ([f64x2; 4], [f64x2; 4]) =
                    (shares.map(|share| 1.0 - share), std::array::from_fn(|k| gains[k] * shares[k]));
                for &current in rest.split_off(..equal.len()).unwrap_or_default() {
                    for k in 0..4 {
                        now[k] = now[k] * kept[k] + added[k] * current;
                        highest[k] = highest[k].fast_max(now[k]);
                    }
                }
            }
            values.copy_from_slice(&now[..values.len()]);
            most += total(highest);
        }
        most
    }

    /// Holds a current that the battery accepts throughout.
    pub fn hold(&mut self, state: &mut State, current: f64, duration: f64) {
        self.work += 1;
        self.drive(&mut state.modes, current, duration);
        state.time += duration;
        let depth = state.depth + current * duration;
        state.depth = if depth > 0.0 { depth } else { 0.0 };
    }

    /// A step as the battery takes it: charging turns into a rest once it is full.
    pub fn accepted(state: &State, current: f64, duration: f64) -> impl Iterator<Item = (f64, f64)> + use<> {
        let flowing = if state.depth + current * duration < 0.0 { state.depth / -current } else { duration };
        [(current, flowing), (0.0, duration - flowing)].into_iter().filter(|part| part.1 > 0.0)
    }

    pub fn step(&mut self, state: &mut State, current: f64, duration: f64) {
        Self::accepted(state, current, duration)
            .for_each(|(current, duration)| self.hold(state, current, duration));
    }

    pub fn advance(&mut self, node: &Node, state: &mut State) {
        match node {
            Node::Run(trace) => self.advance_block(trace.root(), state),
            Node::Cycle(cycle) => self.advance_passes(cycle, cycle.count, state),
        }
    }

    pub fn advance_passes(&mut self, cycle: &Cycle, mut passes: f64, state: &mut State) {
        while passes > 0.0 {
            let stretch = self.stretch(cycle, state, passes);
            *state = self.after(&stretch, stretch.count, state);
            passes -= stretch.count;
        }
    }

    pub fn advance_block(&mut self, block: Block, state: &mut State) {
        let sum = block.summary();
        if state.has_room(sum) {
            self.drive(&mut state.modes, 0.0, sum.duration);
            if let Some(section) = self.section(block) {
                state.modes.iter_mut().zip(&section.own).for_each(|(value, &own)| *value += own);
            } else if !self.cell.modes.is_empty() {
                self.add_history(block, 0.0, &mut state.modes);
            }
            state.time += sum.duration;
            state.depth = (state.depth + sum.charge).max(0.0);
        } else if state.depth == 0.0 && sum.high <= 0.0 {
            self.hold(state, 0.0, sum.duration);
        } else if let Some((currents, durations)) = block.samples() {
            currents
                .iter()
                .zip(durations)
                .for_each(|(&current, &duration)| self.step(state, current, duration));
        } else {
            block.children().for_each(|child| self.advance_block(child, state));
        }
    }

    /// Adds to the modes what is left of a block that ended `age` ago.
    ///
    /// Seen from far enough, exp(−rate·age) is a cubic across the block, so four moments stand
    /// for all its samples. A block of n samples then costs O(log n), evenly spaced or not.
    pub fn add_history(&mut self, block: Block, age: f64, values: &mut [f64x2]) {
        let (modes, duration) = (&self.cell.modes, block.summary().duration);
        self.work += 1;
        let is_far = duration * FAR < age;
        if is_far || block.samples().is_some() {
            // A short staircase is cheaper to step through than to take moments of.
            let is_short = block.samples().is_some_and(|samples| samples.0.len() < 16);
            let summed = if is_far {
                values.len()
            } else if is_short {
                0
            } else {
                slow_modes(modes, duration)
            };
            for ((value, &rate), &gain) in values.iter_mut().zip(&modes.rates).zip(&modes.gains).take(summed)
            {
                *value += gain * from_moments(block.moments(), rate, age + duration / 2.0);
            }
            if let Some(samples) = block.samples().filter(|_| !is_far) {
                let mut own = modes.zeros();
                self.drive_from(summed, &mut own, samples);
                for ((value, own), &rate) in values.iter_mut().zip(own).zip(&modes.rates).skip(summed) {
                    *value += own - own * progress(rate, age);
                }
            }
        } else {
            let mut age = age;
            for child in block.children().rev() {
                self.add_history(child, age, values);
                age += child.summary().duration;
            }
        }
    }

    /// The next passes that act alike, up to `passes` of them.
    ///
    /// A cycle has at most three stretches: while there is room for its charging, the one pass
    /// in which the battery first fills up, and the rest.
    pub fn stretch(&mut self, cycle: &Cycle, state: &State, passes: f64) -> Stretch {
        let (once, period) = (&cycle.once, cycle.once.duration);
        if state.has_room(once) {
            let settled =
                self.settled[cycle.id].clone().unwrap_or_else(|| self.trial(cycle, -2.0 * once.dip).1);
            self.settled[cycle.id] = Some(settled.clone());
            let room = (state.depth - state.depth_slack + once.dip).max(0.0);
            let count =
                if once.charge < 0.0 { passes.min((room / -once.charge).floor() + 1.0) } else { passes };
            return Stretch { count, period, charge: once.charge, settled };
        }
        let (depth, settled) = self.trial(cycle, state.depth);
        let steady = (depth - state.depth).abs() <= 1e-12 * once.gross;
        let (count, charge) = if steady { (passes, 0.0) } else { (1.0, depth - state.depth) };
        Stretch { count, period, charge, settled }
    }

    /// Runs one pass from rest at a depth. Gives the depth after it, and the geometric sum's limit.
    fn trial(&mut self, cycle: &Cycle, depth: f64) -> (f64, Rc<PerMode>) {
        let mut state = State { depth, ..self.cell.start() };
        cycle.body.iter().for_each(|node| self.advance(node, &mut state));
        let limit = |(&value, &rate): (&f64x2, &f64x2)| {
            value / progress(rate, cycle.once.duration).fast_max(f64x2::splat(1e-300))
        };
        (state.depth, Rc::new(state.modes.iter().zip(&self.cell.modes.rates).map(limit).collect()))
    }

    /// The state so many passes into a stretch.
    pub fn after(&mut self, stretch: &Stretch, passes: f64, start: &State) -> State {
        self.work += 1;
        let time = passes * stretch.period;
        let moved = |((&value, &settled), &rate): ((&f64x2, &f64x2), &f64x2)| {
            value + (settled - value) * progress(rate, time)
        };
        State {
            time: start.time + time,
            depth: (start.depth + passes * stretch.charge).max(0.0),
            modes: start
                .modes
                .iter()
                .zip(stretch.settled.iter())
                .zip(&self.cell.modes.rates)
                .map(moved)
                .collect(),
            ..*start
        }
    }
}
