//! Tasks, and the checks that their dependencies make sense.

use serde::{Deserialize, Serialize};

use crate::error::{Result, fail};
use crate::human::{number, quote};

pub const MAX_TASKS: usize = 200;

/// A piece of work that draws a constant current, and cannot be interrupted.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Task {
    /// Unique among the tasks.
    pub name: String,
    /// In A.
    pub current: f64,
    /// In h.
    pub duration: f64,
    /// The names of the tasks that must come first.
    #[serde(default)]
    pub after: Vec<String>,
}

impl Task {
    pub(crate) fn check(&self) -> Result<()> {
        let name = quote(&self.name);
        if self.name.is_empty() {
            fail!(InvalidTasks, "Every task needs a name.");
        }
        if !(0.0..=1e12).contains(&self.current) {
            fail!(
                InvalidTasks,
                "The current of task {name} must be zero or more, but is {}.",
                number(self.current, 4)
            );
        }
        if !(1e-15..=1e12).contains(&self.duration) {
            fail!(
                InvalidTasks,
                "The duration of task {name} must be above zero, but is {}.",
                number(self.duration, 4)
            );
        }
        Ok(())
    }
}

/// For each task, the indices of those that must come first.
pub fn dependencies(tasks: &[Task]) -> Result<Vec<Vec<usize>>> {
    if tasks.is_empty() {
        fail!(InvalidTasks, "There are no tasks.");
    }
    if tasks.len() > MAX_TASKS {
        fail!(Limit, "There are {} tasks; the limit is {MAX_TASKS}.", tasks.len());
    }
    let mut needs = Vec::new();
    for (k, task) in tasks.iter().enumerate() {
        task.check()?;
        if tasks[..k].iter().any(|other| other.name == task.name) {
            fail!(InvalidTasks, "Two tasks are called {}.", quote(&task.name));
        }
        let find = |name: &String| match tasks.iter().position(|other| other.name == *name) {
            Some(index) => Ok(index),
            None => fail!(
                UnknownTask,
                "Task {} comes after {}, but there is no such task.",
                quote(&task.name),
                quote(name)
            ),
        };
        needs.push(task.after.iter().map(find).collect::<Result<Vec<_>>>()?);
    }
    let placed = arrange(&needs, &|k| -(k as f64));
    let is_stuck = |k: &usize| !placed.contains(k);
    // Each stuck task waits for another stuck one, so following them must come round.
    let mut path = Vec::from_iter((0..tasks.len()).find(is_stuck));
    while let Some(next) = path.last().and_then(|&k| needs[k].iter().copied().find(is_stuck)) {
        if let Some(start) = path.iter().position(|&k| k == next) {
            let names: Vec<String> =
                path[start..].iter().chain([&next]).map(|&k| quote(&tasks[k].name)).collect();
            fail!(DependencyCycle, "The dependencies form a cycle: {}.", names.join(" comes after "));
        }
        path.push(next);
    }
    Ok(needs)
}

/// An order that always takes the ready task of highest priority. Tasks in a cycle are left out.
pub fn arrange(needs: &[Vec<usize>], priority: &dyn Fn(usize) -> f64) -> Vec<usize> {
    let (mut order, mut done) = (Vec::new(), vec![false; needs.len()]);
    loop {
        let ready = (0..needs.len()).rev().filter(|&k| !done[k] && needs[k].iter().all(|&need| done[need]));
        let Some(next) = ready.max_by(|&a, &b| priority(a).total_cmp(&priority(b))) else { return order };
        done[next] = true;
        order.push(next);
    }
}
