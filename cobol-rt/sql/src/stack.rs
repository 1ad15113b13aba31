//! Runs the parser and the writer where there is stack for the deepest statement that they take.
//! In a debug build, one level of nesting can need more than 100 KB.

use std::sync::mpsc::channel;
use std::thread;

use crate::Catalog;

/// Only the part that is used takes memory.
const STACK: usize = 64 << 20;

/// The catalog belongs to the calling thread, which answers its queries meanwhile.
pub(crate) fn with_room<T: Send>(
    catalog: &mut Catalog<'_>,
    work: impl Fn(&mut Catalog<'_>) -> T + Sync,
) -> T {
    let (ask, questions) = channel::<(String, Vec<String>)>();
    let (answer, answers) = channel();
    let work = &work;
    thread::scope(|scope| {
        let worker = thread::Builder::new().stack_size(STACK).spawn_scoped(scope, move || {
            work(&mut |query, parameters| {
                let question = (query.into(), parameters.iter().map(|&text| text.into()).collect());
                ask.send(question).ok().and_then(|()| answers.recv().ok()).unwrap_or_default()
            })
        });
        let Ok(worker) = worker else { return work(catalog) };
        // Owned here, so that a panic in the catalog does not leave the worker waiting.
        let answer = answer;
        for (query, parameters) in questions {
            let parameters: Vec<_> = parameters.iter().map(String::as_str).collect();
            let _ = answer.send(catalog(&query, &parameters));
        }
        worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    })
}
