//! Replaces operations by quicker ones for the commonest cases: constants, counters and global arrays.

use super::super::value::{Smalls, Value};
use super::{Action, Element, Operation, Reach, Slot};

/// `constant` gives the value of a slot that has one. The stack's cells start at `floor`.
pub fn specialise(
    operations: Vec<Operation>,
    floor: usize,
    constant: impl Fn(Slot) -> Option<Value>,
) -> Vec<Operation> {
    let (mut all, mut is_last_free) = (Vec::<Operation>::new(), false);
    for operation in operations {
        let operation = with_constant(operation, floor, &constant).unwrap_or(operation);
        let previous = all.last().copied().filter(|_| is_last_free);
        is_last_free = true;
        if let Some(checked) = previous.and_then(|check| checked_element(check, operation)) {
            all.pop();
            all.push(checked);
        } else if let Some(counter) = previous.and_then(|previous| counter(previous, operation)) {
            all.insert(all.len() - 1, counter);
            all.push(operation);
            is_last_free = false;
        } else {
            all.push(operation);
        }
    }
    all
}

fn with_constant(
    operation: Operation,
    floor: usize,
    constant: impl Fn(Slot) -> Option<Value>,
) -> Option<Operation> {
    let Operation { action, left, right, .. } = operation;
    let element = |reach: Reach| {
        let start = constant(left)?.stack()? + i64::from(reach.first) + i64::from(reach.then);
        let indices = Smalls::between(-start, i64::MAX)?;
        Some(Element { indices, first: floor, settled: reach.settled })
    };
    let (action, left) = match action {
        Action::Load(reach) => (Action::LoadElement(element(reach)?), right),
        Action::Store(reach) => (Action::StoreElement(element(reach)?), right),
        Action::StoreData(reach) => (Action::StoreDataElement(element(reach)?), right),
        Action::LeaveIfLess(when) => {
            let (staying, tested) = match ([left, right].map(|slot| constant(slot)?.small()), when)
            {
                ([_, Some(limit)], true) => (Smalls::between(limit, i64::MAX), left),
                ([_, Some(limit)], false) => (Smalls::between(i64::MIN, limit - 1), left),
                ([Some(limit), _], true) => (Smalls::between(i64::MIN, limit), right),
                ([Some(limit), _], false) => (Smalls::between(limit + 1, i64::MAX), right),
                _ => return None,
            };
            (Action::LeaveUnlessWithin(staying?), tested)
        }
        _ => return None,
    };
    Some(Operation { action, left, ..operation })
}

/// An access whose index was checked just before, as one operation.
fn checked_element(check: Operation, mut access: Operation) -> Option<Operation> {
    let (Action::Check(bounds), true) = (check.action, check.left == access.left) else {
        return None;
    };
    let (Action::LoadElement(element)
    | Action::StoreElement(element)
    | Action::StoreDataElement(element)) = &mut access.action
    else {
        return None;
    };
    let (wide, low) = (element.indices, bounds.low().max(element.indices.low()));
    element.indices = Smalls::between(low, bounds.high().min(wide.high()))?;
    element.first += usize::try_from(low - wide.low()).ok()?;
    Some(Operation { exit: check.exit, ..access })
}

/// For a variable that is stepped and tested, in either order: what stands for both if the path goes on.
fn counter(first: Operation, second: Operation) -> Option<Operation> {
    let (step, test, by, is_stepped_first) = match (first.action, second.action) {
        (Action::AddConstant(by), _) => (first, second, by, true),
        (_, Action::AddConstant(by)) => (second, first, by, false),
        _ => return None,
    };
    let variable = Some(step.to).filter(|&to| to == step.left)?;
    // How far the value that is tested is from the one that the variable has at first.
    let ahead = if is_stepped_first { i64::from(by) } else { 0 };
    let (action, right) = match test.action {
        Action::LeaveUnlessWithin(staying) if test.left == variable => (
            Action::CountWithin(
                by,
                Smalls::between(staying.low() - ahead, staying.high() - ahead)?,
            ),
            variable,
        ),
        // The path goes on while `low < high`, or `low <= high`.
        Action::LeaveIfLess(is_or_equal) => {
            let (low, high) =
                if is_or_equal { (test.right, test.left) } else { (test.left, test.right) };
            let margin = ahead.abs() - i64::from(is_or_equal);
            match by {
                1.. if low == variable => (Action::CountUp(by, margin), high),
                ..=-1 if high == variable => (Action::CountDown(by, margin), low),
                _ => return None,
            }
        }
        _ => return None,
    };
    Some(Operation { action, right, ..step })
}
