//! What the programs of one run share.

mod addresses;
mod arguments;
mod clock;
mod console;
mod environment;
mod free_field;
pub mod macro_support;
mod pointers;
mod programs;
mod results;
mod shared;
mod supplied;

use std::panic::{self, AssertUnwindSafe};
use std::process::ExitCode;
use std::{io, mem, thread};

use bytemuck::Zeroable;

pub use arguments::{
    Argument, Bound, OMITTED, by_address, by_content, by_pointer, by_reference, by_shared, by_value,
};
pub use clock::DateTime;
pub use pointers::{Based, Handle};
pub use shared::{Shared, SharedFile};
pub use supplied::Subprogram;

use crate::abend::{Abend, Halt, Result};
use crate::files::FileSystem;
use crate::{Integer, ReturnCode};

/// Address space for deep recursion. Only the pages that are used take memory.
const MAIN_STACK_SIZE: usize = if usize::BITS > 32 { 1 << 30 } else { 1 << 26 };
const ABEND_EXIT_CODE: u8 = 1;

/// The console, clock, environment, storage and called programs of one run.
///
/// Run units are independent of each other, and each may be sent to another thread.
pub struct RunUnit {
    /// The running program's RETURN-CODE.
    pub return_code: ReturnCode,
    // Fields drop in this order: programs close their files before the file system goes.
    programs: programs::Programs,
    storage: shared::Storage,
    pub(crate) files: FileSystem,
    pub(crate) exceptions: crate::exceptions::Exceptions,
    console: console::Console,
    pub(crate) host: crate::ebcdic::Host,
    #[cfg(feature = "screen")]
    pub(crate) screen: Option<Box<crate::screen::Screen>>,
    #[cfg(feature = "sql")]
    pub(crate) sql: Option<Box<crate::sql::Session>>,
    #[cfg(feature = "xml")]
    pub(crate) xml_parses: Vec<crate::markup::xml_parse::Parse>,
    environment: environment::Environment,
    clock: Option<clock::Clock>,
    pub(crate) random_state: crate::function::RandomState,
}

impl Default for RunUnit {
    fn default() -> Self {
        Self::new()
    }
}

impl RunUnit {
    /// A run unit with the console, clock and environment of the process, and no arguments.
    pub fn new() -> Self {
        Self {
            return_code: ReturnCode::zeroed(),
            programs: Default::default(),
            storage: Default::default(),
            files: Default::default(),
            exceptions: Default::default(),
            console: Default::default(),
            host: Default::default(),
            #[cfg(feature = "screen")]
            screen: None,
            #[cfg(feature = "sql")]
            sql: None,
            #[cfg(feature = "xml")]
            xml_parses: Vec::new(),
            environment: Default::default(),
            clock: None,
            random_state: Default::default(),
        }
    }

    /// Runs `program` as the main program of the process. An abend is printed and exits with 1.
    pub fn main(program: impl FnOnce(&mut RunUnit) -> Result<()> + Send) -> ExitCode {
        let mut program = Some(program);
        let mut start = || program.take().map_or(ExitCode::FAILURE, Self::run_as_main);
        let on_large_stack = thread::scope(|scope| {
            let builder =
                thread::Builder::new().name("main".to_owned()).stack_size(MAIN_STACK_SIZE);
            builder.spawn_scoped(scope, &mut start).map(|thread| thread.join())
        });
        match on_large_stack {
            Ok(Ok(code)) => code,
            Ok(Err(panic)) => panic::resume_unwind(panic),
            // A limit on address space or threads leaves the stack that the process has.
            Err(_) => start(),
        }
    }

    fn run_as_main(program: impl FnOnce(&mut RunUnit) -> Result<()>) -> ExitCode {
        let mut rt = RunUnit::new();
        rt.set_input(io::stdin());
        rt.environment.use_process_arguments();
        rt.programs.has_main = true;
        ExitCode::from(match rt.run(program) {
            Ok(code) => code.to_le_bytes()[0],
            Err(abend) => {
                rt.console.report(&abend);
                ABEND_EXIT_CODE
            }
        })
    }

    /// Runs `program` to its end or to STOP RUN, and gives its RETURN-CODE.
    ///
    /// However it ends, files are closed, output is flushed, and every program returns to its
    /// initial state. Bad subscripts unwind to here, so they need `panic = "unwind"`.
    pub fn run(&mut self, program: impl FnOnce(&mut RunUnit) -> Result<()>) -> Result<i32, Abend> {
        let outcome = panic::catch_unwind(AssertUnwindSafe(|| program(self)));
        self.finish(outcome)
    }

    fn finish(&mut self, outcome: thread::Result<Result<()>>) -> Result<i32, Abend> {
        let code = mem::replace(&mut self.return_code, ReturnCode::zeroed()).to_i64() as i32;
        let is_normal = matches!(outcome, Ok(Ok(()) | Err(Halt::StopRun | Halt::GoBack)));
        #[cfg(feature = "screen")]
        self.close_screen(is_normal);
        if !is_normal {
            self.files.abandon();
        }
        let program = self.programs.innermost_name();
        let closed = self.close();
        #[cfg(feature = "sql")]
        let closed = self.end_sql(is_normal, closed);
        let exceptions = mem::take(&mut self.exceptions);
        let halt = match outcome {
            Ok(result) => result.err(),
            Err(payload) => match payload.downcast() {
                Ok(abend) => Some(Halt::Abend(abend)),
                Err(panic) => {
                    closed.iter().for_each(|failure| self.console.report(failure));
                    panic::resume_unwind(panic)
                }
            },
        };
        let first = match halt {
            None | Some(Halt::StopRun | Halt::GoBack) => None,
            Some(Halt::Abend(abend)) => Some(*abend),
            Some(Halt::Exception(exception)) => Some(exceptions.abend(exception)),
            Some(Halt::Resume(_)) => Some(Abend::new("RESUME has no USE procedure to leave")),
            Some(Halt::Jump(target)) => {
                Some(Abend::new(format!("no paragraph took jump {target}")))
            }
        };
        let abends = first.into_iter().chain(closed).map(|mut abend| {
            abend.name_program(program);
            abend.locate(self.programs.line_maps());
            abend
        });
        abends.reduce(Abend::followed_by).map_or(Ok(code), Err)
    }

    /// Ends every program, and gives whatever could not be written.
    fn close(&mut self) -> Vec<Abend> {
        self.programs.clear();
        self.storage = Default::default();
        #[cfg(feature = "xml")]
        self.xml_parses.clear();
        self.files.streams = Default::default();
        let file =
            self.files.take_failure().map(|error| Abend::at(error.to_string(), error.location()));
        file.into_iter().chain(self.console.flush().err()).collect()
    }

    /// Commits if the run has ended well, files and output included, and otherwise rolls back.
    #[cfg(feature = "sql")]
    fn end_sql(&mut self, is_normal: bool, mut failures: Vec<Abend>) -> Vec<Abend> {
        let session = self.sql.take().filter(|_| is_normal && failures.is_empty());
        failures.extend(session.and_then(|session| session.commit()));
        failures
    }

    /// STOP RUN. Always an `Err`, for `?` or `return` to pass on.
    pub fn stop_run(&self) -> Result<()> {
        Err(Halt::StopRun)
    }

    /// Ends the run abnormally. Always an `Err`.
    #[track_caller]
    pub fn abend(&self, message: impl Into<String>) -> Result<()> {
        Err(Abend::new(message).into())
    }
}

impl Drop for RunUnit {
    /// Programs that were called outside [`RunUnit::run`] have nobody else to report to.
    fn drop(&mut self) {
        #[cfg(feature = "screen")]
        self.close_screen(false);
        for failure in self.close() {
            self.console.report(&failure);
        }
        #[cfg(feature = "sql")]
        if let Some(failure) = self.sql.take().and_then(|session| session.abandon()) {
            self.console.report(&failure);
        }
    }
}
