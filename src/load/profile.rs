//! A load, checked and arranged as a tree of summaries that every model can walk.

use super::summary::Summary;
use super::trace::{Trace, TraceBuilder};
use super::{Load, MAX_DEPTH, MAX_REPEAT, Repeat, Step, check_current, check_duration};
use crate::error::{Result, fail};

/// An endless load is followed for this many hours, which is longer than the universe is old.
const HORIZON: f64 = 1e15;

#[derive(Clone)]
pub enum Node {
    Run(Trace),
    Cycle(Cycle),
}

/// A body, and how many times it runs.
#[derive(Clone)]
pub struct Cycle {
    pub body: Vec<Node>,
    /// One pass through the body.
    pub once: Summary,
    pub count: f64,
    /// Its number within the profile, from 0 up to [`Profile::cycles`].
    pub id: usize,
}

#[derive(Clone)]
pub struct Profile {
    pub root: Node,
    pub cycles: usize,
    /// Whether it goes on until the battery is empty.
    pub endless: bool,
}

impl Node {
    pub fn summary(&self) -> Summary {
        match self {
            Self::Run(trace) => *trace.root().summary(),
            Self::Cycle(cycle) => cycle.once.times(cycle.count),
        }
    }

    fn shifted(&self, offset: f64) -> Result<Self> {
        Ok(match self {
            Self::Run(trace) => Self::Run(trace.clone().mapped(1.0, offset)?),
            Self::Cycle(cycle) => {
                let body = cycle.body.iter().map(|node| node.shifted(offset)).collect::<Result<Vec<_>>>()?;
                Self::Cycle(Cycle { once: sum(&body), body, ..*cycle })
            }
        })
    }
}

fn sum(body: &[Node]) -> Summary {
    let mut once = body.iter().fold(Summary::NOTHING, |sum, node| sum.then(&node.summary()));
    // Rounding must not make a balanced cycle drain the battery over a trillion passes.
    if once.charge.abs() < 1e-13 * once.gross {
        once.charge = 0.0;
    }
    once
}

impl Profile {
    pub fn new(load: &Load) -> Result<Self> {
        let mut builder = Builder::default();
        let root = builder.group(load, "", 1)?;
        if root.summary().duration == 0.0 {
            fail!(InvalidLoad, "The load takes no time. Give a step a duration above zero.");
        }
        Ok(Self { root, cycles: builder.cycles, endless: builder.endless })
    }

    /// The same load, over and over.
    pub fn forever(&self) -> Self {
        let body = vec![self.root.clone()];
        let once = sum(&body);
        let cycle = Cycle { body, once, count: (HORIZON / once.duration).ceil(), id: self.cycles };
        Self { root: Node::Cycle(cycle), cycles: self.cycles + 1, endless: true }
    }

    /// The same load with a constant current added.
    pub fn plus(&self, current: f64) -> Result<Self> {
        Ok(Self { root: self.root.shifted(current)?, ..*self })
    }
}

#[derive(Default)]
struct Builder {
    cycles: usize,
    endless: bool,
}

impl Builder {
    /// `path` numbers the group within the load, as in "2.1."
    fn group(&mut self, load: &Load, path: &str, depth: usize) -> Result<Node> {
        let name =
            if path.is_empty() { "The load".into() } else { format!("Group {}", path.trim_end_matches('.')) };
        if depth > MAX_DEPTH {
            fail!(Limit, "Groups are nested more than {MAX_DEPTH} deep, which is the limit.");
        }
        if load.steps.is_empty() {
            fail!(InvalidLoad, "{name} has no steps.");
        }
        let (mut body, mut run) = (Vec::new(), TraceBuilder::default());
        for (k, step) in load.steps.iter().enumerate() {
            let place = |error: crate::Error| error.within(&format!("Step {path}{}", k + 1));
            if self.endless {
                fail!(
                    InvalidLoad,
                    "Step {path}{} can never run: the step before it lasts until the battery is empty.",
                    k + 1
                );
            }
            let node = match *step {
                Step::Constant { current, duration } => {
                    check_current(current).and(check_duration(duration)).map_err(place)?;
                    if duration > 0.0 {
                        run.push(current, duration)?;
                    }
                    continue;
                }
                Step::UntilEmpty(current) => {
                    check_current(current).map_err(place)?;
                    self.cycle(vec![Node::Run(Trace::new(&[current], &[1.0])?)], Repeat::Forever, &name)?
                }
                Step::Trace(ref trace) => Node::Run(trace.clone()),
                Step::Group(ref group) => self.group(group, &format!("{path}{}.", k + 1), depth + 1)?,
            };
            if !run.is_empty() {
                body.push(Node::Run(std::mem::take(&mut run).finish()?));
            }
            body.push(node);
        }
        if !run.is_empty() {
            body.push(Node::Run(run.finish()?));
        }
        self.cycle(body, load.repeat, &name)
    }

    fn cycle(&mut self, mut body: Vec<Node>, repeat: Repeat, name: &str) -> Result<Node> {
        body.retain(|node| node.summary().duration > 0.0);
        let once = sum(&body);
        let count = match repeat {
            Repeat::Times(0) => fail!(InvalidLoad, "{name} must run at least once."),
            Repeat::Times(n) if n > MAX_REPEAT => {
                fail!(Limit, "{name} repeats more than 1e15 times, which is the limit.")
            }
            _ if self.endless => 1.0,
            Repeat::Times(n) => n as f64,
            Repeat::Forever if once.duration < 1e-30 => {
                fail!(InvalidLoad, "{name} repeats forever but takes no time.")
            }
            Repeat::Forever => {
                self.endless = true;
                (HORIZON / once.duration).ceil()
            }
        };
        self.cycles += 1;
        Ok(Node::Cycle(Cycle { body, once, count, id: self.cycles - 1 }))
    }
}
