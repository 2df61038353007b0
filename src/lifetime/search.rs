//! Finds the first moment at which the battery is empty, by branch and bound.
//!
//! Within a step, and from pass to pass of a cycle, the depth and each mode move one way only.
//! The worse of their values at both ends of a range therefore bounds the level all through it.
//! A range whose bound is safe is skipped, and any other is halved. Nothing here assumes that
//! the level itself only rises, so it holds for every model, and with charging.

use super::cell::State;
use super::walk::{Stretch, Walker};
use crate::load::profile::{Cycle, Node};
use crate::load::trace::Block;

/// The search gives up after this much [`Walker::work`], which takes some seconds.
const MAX_WORK: u64 = 60_000_000;

pub enum Stop {
    Empty(State),
    TooMuchWork,
}

/// `Ok` if the battery survives, with its state carried to the end.
pub type Outcome = Result<(), Stop>;

#[derive(Clone, Copy, PartialEq)]
pub enum Want {
    /// The first empty moment.
    First,
    /// Any empty moment: only whether there is one matters.
    Any,
}

impl Walker<'_> {
    pub fn search(&mut self, node: &Node, state: &mut State, want: Want) -> Outcome {
        let cycle = match node {
            Node::Run(trace) => return self.search_block(trace.root(), state, want),
            Node::Cycle(cycle) if cycle.count == 1.0 => return self.search_body(cycle, state, want),
            Node::Cycle(cycle) => cycle,
        };
        let mut passes = cycle.count;
        while passes > 0.0 {
            let stretch = self.stretch(cycle, state, passes);
            let end = self.after(&stretch, stretch.count, state);
            self.check(&end, want)?;
            self.search_passes(cycle, &stretch, state, (0.0, stretch.count - 1.0), want)?;
            *state = end;
            passes -= stretch.count;
        }
        Ok(())
    }

    fn check(&mut self, state: &State, want: Want) -> Outcome {
        self.work += 10;
        if self.work > MAX_WORK {
            Err(Stop::TooMuchWork)
        } else if want == Want::Any && self.cell.is_empty(state) {
            Err(Stop::Empty(state.clone()))
        } else {
            Ok(())
        }
    }

    fn search_body(&mut self, cycle: &Cycle, state: &mut State, want: Want) -> Outcome {
        cycle.body.iter().try_for_each(|node| self.search(node, state, want))
    }

    /// Searches the passes from `first` to `last` of a stretch that begins at `start`.
    fn search_passes(
        &mut self,
        cycle: &Cycle,
        stretch: &Stretch,
        start: &State,
        (first, last): (f64, f64),
        want: Want,
    ) -> Outcome {
        let mut earliest = self.after(stretch, first, start);
        if first >= last {
            return self.search_body(cycle, &mut earliest, want);
        }
        let mut latest = self.after(stretch, last, start);
        let mut worst = earliest.covering(&latest);
        if self.cell.surely_survives(&worst, &cycle.once) {
            return Ok(());
        }
        if !self.cell.is_empty(&worst) && self.search_body(cycle, &mut worst, Want::Any).is_ok() {
            return Ok(());
        }
        self.check(&latest, want)?;
        if want == Want::Any {
            self.search_body(cycle, &mut latest, want)?;
        }
        // Splitting by ratio first finds the right order of magnitude in a few steps.
        let middle =
            if last > 16.0 * (first + 1.0) { ((first + 1.0) * last).sqrt() } else { (first + last) / 2.0 };
        let middle = middle.floor().min(last.next_down().floor());
        self.search_passes(cycle, stretch, start, (first, middle), want)?;
        self.search_passes(cycle, stretch, start, (middle.next_up().ceil(), last), want)
    }

    fn search_block(&mut self, block: Block, state: &mut State, want: Want) -> Outcome {
        self.check(state, want)?;
        if self.is_cleared(block, state) {
            self.advance_block(block, state);
            return Ok(());
        }
        let Some((currents, durations)) = block.samples() else {
            return block.children().try_for_each(|child| self.search_block(child, state, want));
        };
        let mut before = state.clone();
        for (&current, &duration) in currents.iter().zip(durations) {
            for (current, duration) in Self::accepted(state, current, duration) {
                before.copy_from(state);
                self.hold(state, current, duration);
                self.search_step(&before, state, (current, duration), want)?;
            }
        }
        Ok(())
    }

    fn search_step(
        &mut self,
        from: &State,
        to: &State,
        (current, duration): (f64, f64),
        want: Want,
    ) -> Outcome {
        let excess = self.cell.excess_between(from, to);
        if excess < 0.0 {
            return Ok(());
        }
        self.check(to, want)?;
        let (ends_empty, is_a_moment) = (self.cell.is_empty(to), duration <= 1e-14 * to.time + 1e-30);
        if ends_empty && is_a_moment {
            return Err(Stop::Empty(to.clone()));
        }
        // A level that only grazes the limit would otherwise be halved almost without end.
        if !ends_empty && (is_a_moment || excess < 1e-10) {
            return Ok(());
        }
        let half = (current, duration / 2.0);
        let mut middle = from.clone();
        self.hold(&mut middle, half.0, half.1);
        self.search_step(from, &middle, half, want)?;
        self.search_step(&middle, to, half, want)
    }
}
