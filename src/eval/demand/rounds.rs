//! Takes a cycle to its fixed point.
//!
//! Cycles are found as Tarjan finds strongly connected components. One that comes back to a circular
//! attribute takes the value that this had last, and all that uses that is provisional. One that comes
//! back to another attribute is cut at its last circular one, which gives its old value and runs later.
//! The lowest job of a component runs all of it again, until no circular value changes.

use std::mem::take;

use rustc_hash::FxHashMap;

use super::jobs::{Hitch, Job};
use super::{DONE, Demand, FAILED, NOT_RUN, PROVISIONAL, State, Step};
use crate::eval::Evaluator;
use crate::eval::cycles::MAX_ROUNDS;
use crate::eval::nodes::Instance;
use crate::eval::tasks::{Task, Tasks};
use crate::grammar::translator::outline::Target;
use crate::grammar::translator::value::Value;

impl Demand<'_> {
    /// Gives a circular attribute its first value, unless it has had one.
    pub(super) fn start(
        &mut self,
        evaluator: &mut Evaluator,
        tasks: &Tasks,
        own: Instance,
    ) -> Result<(), Hitch> {
        let (cell, base) = (tasks.cell(self.nodes, own), self.top().free_register());
        if let Some(start) = tasks.at(self.nodes, own).start.filter(|_| self.started.insert(cell)) {
            self.enter(evaluator, own, base)?;
            evaluator.node = self.nodes.in_tree(own.node);
            let first = evaluator.interpret((start, base), &[], &mut self.frames);
            self.values[cell] = first.map_err(|stop| evaluator.explain(stop, &mut self.frames))?;
        }
        Ok(())
    }

    /// Gives up the jobs from the last circular one on, until the job with that number has its value.
    pub(super) fn defer(
        &mut self,
        evaluator: &mut Evaluator,
        tasks: &Tasks,
        awaited: State,
    ) -> Result<(), Hitch> {
        let [waiter, first] = [awaited, self.top().last_circular]
            .map(|number| self.jobs.partition_point(|job| job.number < number));
        let Job { instance, cell, .. } = self.jobs[first];
        self.start(evaluator, tasks, instance)?;
        evaluator
            .spend(self.jobs.len() - first)
            .map_err(|why| self.cycles(evaluator).at(instance, why))?;
        while self.jobs.len() > first {
            let job = self.top();
            job.lowest = job.lowest.min(awaited);
            let (own, deferred) = (job.cell as usize, take(&mut job.deferred));
            self.jobs[waiter].deferred.extend(deferred);
            self.states[own] = NOT_RUN;
            self.blocked.insert(own, self.jobs[waiter].cell as usize);
            self.pop();
        }
        self.blocked.remove(&(cell as usize));
        self.states[cell as usize] = PROVISIONAL | awaited;
        self.provisional.push(cell);
        self.jobs[waiter].deferred.push(instance);
        Ok(())
    }

    /// Takes the value of the top job.
    pub(super) fn settle(
        &mut self,
        evaluator: &mut Evaluator,
        task: &Task,
        value: Value,
    ) -> Result<(), Hitch> {
        let Job { instance, cell, number, lowest, .. } = *self.top();
        let (cell, wait) = (cell as usize, self.top().wait.take());
        let followed = wait.map(|wait| wait.followed).unwrap_or_default();
        let step = self.steps.as_ref().map(|_| Step::new(evaluator, instance, Ok(value), followed));
        let old = std::mem::replace(&mut self.values[cell], value);
        if lowest > number {
            self.states[cell] = DONE;
            self.steps.iter_mut().zip(step).for_each(|(steps, step)| steps.push(step));
            self.jobs.pop();
            return Ok(());
        }
        if let (Some(_), &Target::Attribute(target)) =
            (task.start, &self.nodes.statement(self.outline, instance).target)
            && !self.started.insert(cell)
        {
            let ty = &self.outline.attribute(self.nodes.production(instance.node), target).ty;
            let is_same = evaluator.equal(old, value, ty);
            if !is_same.map_err(|why| self.cycles(evaluator).at(instance, why))? {
                (self.top().has_changed, self.last_changed) = (true, Some(instance));
            }
        }
        self.provisional_steps.extend(step.map(|step| (self.provisional.len(), step)));
        self.provisional.push(cell as u32);
        self.states[cell] = PROVISIONAL | lowest;
        Ok(())
    }

    /// For a top job that has a provisional value. It is done after this, or has more to run.
    pub(super) fn end_round(
        &mut self,
        evaluator: &mut Evaluator,
        tasks: &Tasks,
    ) -> Result<(), Hitch> {
        let Job { instance, cell, number, lowest, has_changed, rounds, older, .. } = *self.top();
        if let Some(deferred) = self.top().deferred.pop() {
            self.push(tasks, deferred, tasks.cell(self.nodes, deferred));
            self.top().lowest = lowest;
            return Ok(());
        } else if lowest < number {
            self.pop();
            return Ok(());
        }
        let members = &self.provisional[older as usize..];
        if members.iter().any(|&cell| self.states[cell as usize] == FAILED) {
            return Err(Hitch::NeedHasFailed);
        } else if !has_changed {
            self.close_component(DONE);
            self.pop();
            return Ok(());
        } else if rounds as usize + 1 >= MAX_ROUNDS + members.len()
            || evaluator.spend(members.len()).is_err()
        {
            let rounds = take(&mut self.top().rounds) + 1;
            return Err(self
                .cycles(evaluator)
                .endless(self.last_changed.unwrap_or(instance), rounds)
                .into());
        }
        self.close_component(NOT_RUN);
        let job = self.top();
        (job.ready, job.lowest, job.has_changed, job.rounds) = (0, State::MAX, false, rounds + 1);
        (self.states[cell as usize], self.next_number) = (number, number + 1);
        self.blocked = FxHashMap::default();
        Ok(())
    }

    /// Gives that state to the cells that are provisional because of the top job.
    pub(super) fn close_component(&mut self, state: State) {
        let older = self.top().older as usize;
        self.provisional.drain(older..).for_each(|cell| self.states[cell as usize] = state);
        let first = self.provisional_steps.partition_point(|&(index, _)| index < older);
        let closed = self.provisional_steps.drain(first..).map(|(_, step)| step);
        if let (Some(steps), DONE) = (&mut self.steps, state) {
            steps.extend(closed);
        }
    }
}
