//! Lifetimes that were observed under known loads.

use super::field;
use crate::error::{Result, fail};
use crate::human::{amps, number};
use crate::input::{ReadOptions, battery, read_load, report::Report, text};
use crate::load::Load;

/// A load with the lifetime that was observed under it.
pub struct Observation {
    pub name: String,
    /// The load as typed steps.
    pub text: String,
    pub load: Load,
    /// None where "?" asks for a prediction only.
    pub hours: Option<f64>,
}

/// Lines of the form "name: steps = lifetime", or else a table of constant-current tests.
pub fn observations(text: &str, options: &ReadOptions, report: &mut Report) -> Result<Vec<Observation>> {
    let lines = text::lines(text.as_bytes())?;
    let content = || {
        lines
            .iter()
            .map(|line| text::split_comment(line).0.trim())
            .enumerate()
            .filter(|line| !line.1.is_empty())
    };
    if content().count() > 200 {
        fail!(Limit, "There are more than 200 observed lifetimes, which is the limit.");
    }
    if content().next().is_some() && !content().any(|(_, line)| line.contains('=') || line.contains(" for "))
    {
        let tests =
            battery::read(text.as_bytes(), options, report)?.into_iter().flat_map(|series| series.tests);
        let observe = |test: crate::Test| Observation {
            name: amps(test.current),
            text: format!("{} A until empty", number(test.current, 9)),
            load: Load::constant(test.current),
            hours: Some(test.lifetime),
        };
        return Ok(tests.take(200).map(observe).collect());
    }
    let mut observe = |line: &str, number: usize| {
        let Some((steps, lifetime)) = line.rsplit_once('=').filter(|parts| {
            parts.1.contains(|c: char| c.is_ascii_alphabetic()) || parts.1.contains([':', '?'])
        }) else {
            fail!(
                BadStep,
                "Write the load, then \"=\" and its lifetime with a unit, as in \"P1: 100 mA for 5 min, rest 5 min, repeat = 8 h\"."
            );
        };
        let hours = field(lifetime.trim().trim_start_matches('?'), "lifetime", Some("h"))?;
        if hours.is_some_and(|hours| hours <= 0.0) {
            fail!(BadValue, "The lifetime must be above zero.");
        }
        let (name, steps) =
            steps.split_once(": ").filter(|parts| !parts.0.contains("repeat")).unwrap_or(("", steps));
        let reading = read_load("\n".repeat(number - 1) + steps, options)?;
        reading.notes.iter().for_each(|note| report.assume(note.clone()));
        let name = match (name, &reading.load.steps[..]) {
            ("", &[crate::Step::UntilEmpty(current)]) => amps(current),
            ("", _) => format!("Line {number}"),
            _ => name.into(),
        };
        Ok(Observation { name, text: steps.trim().into(), load: reading.load, hours })
    };
    content().map(|(k, line)| observe(line, k + 1).map_err(|error| error.at(k + 1))).collect()
}
