//! Gives each method only the parameters and the `Result` that it or its callees need.

use super::code::{Code, Leaf};
use crate::emit::leaves::Needs;
use crate::flow::Flow;
use crate::flow::tree::{Jump, Op, visit};

const NOTHING: Needs =
    Needs { run_unit: false, arguments: false, result: false, same_operands: false };

pub(super) fn needs(flow: &Flow, code: &mut Code) -> Vec<Needs> {
    let mut needs = vec![NOTHING; flow.routines.len()];
    let mut callers = vec![Vec::new(); flow.routines.len()];
    for (caller, routine) in flow.routines.iter().enumerate() {
        visit(&routine.body, &mut |op| {
            op.callees().into_iter().for_each(|callee| callers[callee.0].push(caller));
            let own = match op {
                Op::Jump(Jump::GoBack | Jump::Unwind(_)) => Needs { result: true, ..NOTHING },
                Op::Catch(..) => Needs { run_unit: true, ..NOTHING },
                Op::Jump(Jump::StopRun) => Needs { run_unit: true, result: true, ..NOTHING },
                _ => Leaf::of(op).map_or(NOTHING, |leaf| code.get(leaf).needs),
            };
            needs[caller] = either(needs[caller], own);
        });
    }

    let mut changed: Vec<usize> = (0..needs.len()).collect();
    while let Some(callee) = changed.pop() {
        for &caller in &callers[callee] {
            let more = either(needs[caller], needs[callee]);
            if std::mem::replace(&mut needs[caller], more) != more {
                changed.push(caller);
            }
        }
    }
    needs
}

fn either(a: Needs, b: Needs) -> Needs {
    Needs {
        run_unit: a.run_unit || b.run_unit,
        arguments: a.arguments || b.arguments,
        result: a.result || b.result,
        ..NOTHING
    }
}
