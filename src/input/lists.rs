//! The small inputs: a temperature table, a task list, observed lifetimes, and single fields.

use super::amount;
use super::load::read_load;
use super::log::layout::Layout;
use super::number::Numbers;
use super::options::{ReadOptions, Role};
use super::report::Report;
use super::table::Sheet;
use super::table::column::Column;
use super::{battery, text};
use crate::error::{Result, fail};
use crate::human::{amps, number, quote};
use crate::lifetime::TemperaturePoint;
use crate::load::Load;
use crate::numeric::{extent, interpolate, sorted_by};
use crate::schedule::Task;
use crate::units::{Dimension, Unit};

/// One typed value, such as "2 h" or "0,5". A bare number is in `unit`, if the field has one.
pub fn field(text: &str, name: &str, unit: Option<&str>) -> Result<Option<f64>> {
    let text = text::decode(text.trim().as_bytes());
    let (unit, numbers) = (unit.map(Unit::of), Numbers::default());
    if text.is_empty() {
        return Ok(None);
    }
    let fits = |amount: &amount::Amount| {
        amount.unit.is_none() || amount.dimension() == unit.map(|unit| unit.dimension)
    };
    let Some(amount) = amount::cell(&text, &numbers).filter(fits) else {
        let example = unit.map_or("1.2".into(), |unit| format!("12 {}", unit.symbol));
        fail!(BadValue, "The {name} must be a number such as {example}, not {}.", quote(&text));
    };
    if let Some(doubt) = numbers.take_doubts().pop() {
        fail!(BadValue, "The {name} could be read in two ways, so write it another way. ({doubt})");
    }
    Ok(Some(amount::Amount { unit: amount.unit.or(unit), ..amount }.base()))
}

fn sheet(text: &str) -> Result<Sheet> {
    if text.len() > 1 << 20 {
        fail!(Limit, "This table is over 1 MB, which is the limit.");
    }
    Sheet::parse(&text::lines(text.as_bytes())?, &ReadOptions::default())
}

/// Capacity against temperature, in percent, as fractions, or in Ah.
pub fn temperatures(text: &str, report: &mut Report) -> Result<Vec<TemperaturePoint>> {
    let example = "Give a temperature and a capacity on each line, under a header such as \"Temperature (°C), Capacity (%)\".";
    let sheet = sheet(text)?;
    let Some(mut layout) = Layout::find(&sheet, &ReadOptions::default(), |columns| columns.len() > 1)? else {
        fail!(NoData, "{example}")
    };
    let degrees = layout.columns.iter().position(|column| column.is(Role::Temperature)).unwrap_or(0);
    let Some(capacity) =
        layout.columns.iter().position(|column| column.index != degrees && !column.is(Role::Temperature))
    else {
        fail!(NoData, "{example}")
    };
    let default = if extent(layout.values(capacity)).1 > 3.0 { "%" } else { "Ah" };
    let is_fraction = default == "Ah" && layout.columns[capacity].shown_unit().is_none();
    layout.columns[degrees].adopt(Role::Temperature, "°C", report)?;
    let mut unsaid = Report::default();
    layout.columns[capacity].adopt(
        Role::Capacity,
        default,
        if is_fraction { &mut unsaid } else { &mut *report },
    )?;
    let mut points = Vec::new();
    for row in sheet.blocks[layout.index..].iter().flat_map(|block| &block.rows) {
        sheet.check_width(row, layout.columns.len())?;
        let [temperature, factor] =
            [degrees, capacity].map(|k| layout.columns[k].amount(layout.block, row, &sheet.numbers));
        match (temperature?, factor?) {
            (Some(temperature), Some(factor)) if factor.value > 0.0 => {
                points.push(TemperaturePoint { temperature: temperature.base(), factor: factor.base() })
            }
            _ => fail!(BadValue at row.line, "This row needs a temperature, and a capacity above zero."),
        }
    }
    let mut points = sorted_by(&points, |point| point.temperature);
    if !is_fraction
        && layout.columns[capacity].shown_unit().is_some_and(|unit| unit.dimension == Dimension::Charge)
    {
        let (xs, ys): (Vec<f64>, Vec<f64>) =
            points.iter().map(|point| (point.temperature, point.factor)).unzip();
        let tested = 25f64.clamp(xs[0], xs[xs.len() - 1]);
        let full = interpolate(&xs, &ys, tested);
        points.iter_mut().for_each(|point| point.factor /= full);
        report.assume(format!("The tests were taken to have been run at {} °C.", number(tested, 3)));
    }
    sheet.numbers.take_doubts().into_iter().for_each(|doubt| report.assume(doubt));
    Ok(points)
}

/// A table of name, current, duration and, optionally, the tasks that must come first.
pub fn tasks(text: &str, options: &ReadOptions, report: &mut Report) -> Result<Vec<Task>> {
    let example =
        "Give a task on each line, under a header such as \"Task, Current (mA), Duration (min), After\".";
    let sheet = sheet(text)?;
    let usable = |columns: &[Column]| {
        columns.iter().any(|c| c.is(Role::Current)) && columns.iter().any(Column::is_time)
    };
    let Some(mut layout) = Layout::find(&sheet, options, usable)? else { fail!(NoData, "{example}") };
    let after = layout.columns.iter().position(|column| {
        column.heading.has("after depends dependencies needs requires follows predecessors")
    });
    if !usable(&layout.columns) {
        layout.fill_in(&[Role::Current, Role::Duration]);
    }
    let (Some(current), Some(time)) =
        (layout.of_role(Role::Current).or(layout.of_role(Role::Power)), layout.time())
    else {
        fail!(NoData, "{example}")
    };
    layout.columns[time].adopt(Role::Duration, "h", report)?;
    layout.adopt_current(current, time, report)?;
    let name = (0..layout.columns.len()).find(|&k| k != current && k != time && Some(k) != after);
    let after =
        after.or(Some(current.max(time) + 1).filter(|&k| layout.block.header.is_none() && Some(k) != name));
    let mut tasks = Vec::new();
    for block in &sheet.blocks[layout.index..] {
        if let Some(row) = block
            .titles
            .iter()
            .chain(&sheet.footer)
            .find(|row| row.line > layout.block.rows[0].line && !row.text.starts_with('#'))
        {
            fail!(BadValue at row.line, "This task needs a current and a duration.");
        }
        for row in &block.rows {
            let [draw, span] = [current, time].map(|k| layout.columns[k].amount(block, row, &sheet.numbers));
            let (Some(draw), Some(span)) = (draw?, span?) else {
                fail!(BadValue at row.line, "This task needs a current and a duration.")
            };
            // With commas between cells, a list of several names spills into the columns after it.
            let last = after.map(|k| {
                if layout.block.header.as_ref().is_some_and(|header| k + 1 < header.cells.len()) {
                    k + 1
                } else {
                    row.cells.len()
                }
            });
            let lists = row.cells.iter().take(last.unwrap_or(0)).skip(after.unwrap_or(0));
            let names = lists
                .flat_map(|cell| cell.split([',', ';', '+', '&']))
                .map(str::trim)
                .filter(|name| !name.trim_matches('-').is_empty());
            tasks.push(Task {
                name: name.map_or_else(|| format!("Task {}", tasks.len() + 1), |k| row.cell(k).into()),
                current: options.amps(draw).map_err(|error| error.at(row.line))?,
                duration: span.base(),
                after: names.map(String::from).collect(),
            });
            tasks[tasks.len() - 1].check().map_err(|error| error.at(row.line))?;
        }
    }
    sheet.numbers.take_doubts().into_iter().for_each(|doubt| report.assume(doubt));
    Ok(tasks)
}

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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_field_takes_its_own_unit_or_one_of_its_kind() {
        let read = |text| field(text, "time", Some("h")).map_err(|error| error.code());
        assert_eq!(
            [read("2"), read("90 min"), read("0,5"), read(" ")],
            [Ok(Some(2.0)), Ok(Some(1.5)), Ok(Some(0.5)), Ok(None)]
        );
        assert_eq!([read("2 A"), read("1,200"), read("soon")], [Err("bad-value"); 3]);
    }

    #[test]
    fn a_temperature_table_may_hold_percentages_fractions_or_charges() {
        for text in [
            "temperature_C,capacity_percent\n25,100\n0,80",
            "0 0.8\n25 1",
            "T (°F);Capacity (Ah)\n77;50\n32;40",
            "Temperature (°C) 0 25\nCapacity (%) 80 100",
        ] {
            let points = temperatures(text, &mut Report::default()).unwrap();
            assert_eq!(
                points.iter().map(|point| (point.temperature, point.factor)).collect::<Vec<_>>(),
                [(0.0, 0.8), (25.0, 1.0)],
                "{text}"
            );
        }
    }

    #[test]
    fn a_task_may_follow_several_and_a_broken_one_names_its_line() {
        let read = |text| tasks(text, &ReadOptions::default(), &mut Report::default());
        for text in [
            "Task,Current (mA),Duration (min),After\nA,500,6,\nB,1,1,\nC,1,1,A,B",
            "A\t0.5 A\t6 min\nB\t1 A\t1 s\nC\t1 A\t1 s\tA, B",
        ] {
            let found = read(text).unwrap();
            assert_eq!(
                (&found[0].name[..], found[0].current, found[0].duration, &found[2].after[..]),
                ("A", 0.5, 0.1, &["A".to_string(), "B".into()][..])
            );
        }
        assert_eq!(read("Task,Current (mA),Duration (min)\nA,500,6\nB,lots,1").unwrap_err().line(), Some(3));
    }
}
