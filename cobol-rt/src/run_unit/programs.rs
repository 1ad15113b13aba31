//! Entering, calling and cancelling programs.

use std::any::Any;
use std::collections::BTreeMap;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use bytemuck::Zeroable;

use super::pointers::pointer;
use super::{Argument, RunUnit};
use crate::abend::{Abend, Halt, LineMap, Result};
use crate::exceptions::Exceptions;
use crate::{AnyItem, Characters, CharsBuf, Integer, Pointer, ReturnCode};

/// What `#[program]` implements.
pub trait Program: Any + Send {
    const INFO: &'static ProgramInfo;

    /// Its place among the slots of every run unit, or 0 until it is first entered. This is a
    /// fact about the type, not state of a run, and spares each CALL a lookup.
    fn slot() -> &'static AtomicUsize;

    /// An instance in its initial state, apart from its `#[local]` fields.
    fn create(rt: &mut RunUnit) -> Box<Self>;

    fn reset_locals(&mut self, rt: &mut RunUnit);
}

pub struct ProgramInfo {
    pub name: &'static str,
    pub kind: ProgramKind,
    /// A nested program has the RETURN-CODE of the program round it.
    pub is_nested: bool,
    pub contains: &'static [&'static str],
    pub line_map: Option<&'static LineMap>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum ProgramKind {
    Plain,
    Initial,
    Recursive,
}

/// What the body of a program returns: nothing if it cannot halt.
pub trait Outcome {
    fn into_result(self) -> Result<()>;
}

impl Outcome for () {
    #[inline]
    fn into_result(self) -> Result<()> {
        Ok(())
    }
}

impl Outcome for Result<()> {
    #[inline]
    fn into_result(self) -> Result<()> {
        self
    }
}

const FIRST_ENTRY_ADDRESS: u64 = 0x1_0000;

type Entry = Arc<dyn Fn(&mut RunUnit, &mut [Argument]) -> Result<()> + Send + Sync>;

#[derive(Default)]
pub(super) struct Programs {
    slots: Vec<Slot>,
    /// Each with the value of a program pointer to it.
    by_name: BTreeMap<Vec<u8>, (Entry, u64)>,
    /// The slot that `RunUnit::return_code` belongs to. No program has slot 0.
    running: usize,
    /// The slots of the innermost program and of its caller.
    latest: [u32; 2],
    pub depth: usize,
    /// The result of the latest call by name that had one, and the depth of its caller.
    pub result: Option<(usize, AnyItem)>,
    /// The sizes of the arguments of the active programs that ask for them, by the caller's depth.
    pub argument_sizes: Vec<Vec<usize>>,
    /// Whether the outermost program is a main program rather than one that Rust calls.
    pub has_main: bool,
}

struct Slot {
    info: Option<&'static ProgramInfo>,
    /// `None` while the program runs, and before its first call.
    instance: Option<Box<dyn Any + Send>>,
    activations: usize,
    return_code: ReturnCode,
}

impl Slot {
    fn new(info: Option<&'static ProgramInfo>) -> Self {
        Self { info, instance: None, activations: 0, return_code: ReturnCode::zeroed() }
    }
}

impl Programs {
    pub fn clear(&mut self) {
        self.slots.iter_mut().for_each(|slot| *slot = Slot::new(slot.info));
        (self.running, self.latest, self.depth) = (0, [0; 2], 0);
    }

    pub fn innermost_name(&self) -> Option<&'static str> {
        Some(self.slots.get(self.latest[0] as usize)?.info?.name)
    }

    pub fn line_maps(&self) -> impl Iterator<Item = &'static LineMap> {
        self.slots.iter().filter_map(|slot| slot.info?.line_map)
    }

    #[cold]
    fn add_slot(&mut self, info: &'static ProgramInfo, number: &AtomicUsize) -> usize {
        static NEXT_SLOT: AtomicUsize = AtomicUsize::new(1);
        if number.load(Ordering::Relaxed) == 0 {
            let next = NEXT_SLOT.fetch_add(1, Ordering::Relaxed);
            // If another thread was first, its number stands.
            let _ = number.compare_exchange(0, next, Ordering::Relaxed, Ordering::Relaxed);
        }
        let index = number.load(Ordering::Relaxed);
        self.slots.resize_with(self.slots.len().max(index + 1), || Slot::new(None));
        self.slots[index].info = Some(info);
        index
    }
}

/// What must be put back when a program returns.
struct Activation {
    slot: usize,
    caller: usize,
    latest: [u32; 2],
    live_blocks: usize,
}

impl RunUnit {
    /// Runs `body` on this run's instance of a program, which its first call makes.
    #[inline]
    #[track_caller]
    pub fn enter<P: Program, R: Outcome>(
        &mut self,
        body: impl FnOnce(&mut P, &mut RunUnit) -> R,
    ) -> Result<()> {
        let info = P::INFO;
        let activation = self.activate(info, P::slot())?;
        let kept = self.programs.slots[activation.slot].instance.take();
        let mut program = match kept.map(<Box<dyn Any + Send>>::downcast) {
            Some(Ok(program)) => program,
            _ => P::create(self),
        };
        program.reset_locals(self);
        // A result that is passed on is copied whole, which stalls on the bytes just written.
        let halt = match body(&mut program, self).into_result() {
            Ok(()) | Err(Halt::GoBack) => None,
            Err(halt) => Some(self.halted(halt)),
        };
        if info.kind == ProgramKind::Plain {
            self.programs.slots[activation.slot].instance = Some(program);
        } else {
            drop(program);
        }
        self.deactivate(info, activation);
        match halt {
            Some(halt) => Err(*halt),
            None if self.exceptions.is_in_flight() => {
                self.exceptions.hand_to_caller(self.programs.depth == 0)
            }
            None => Ok(()),
        }
    }

    #[cold]
    fn halted(&mut self, halt: Halt) -> Box<Halt> {
        // A program that is not kept is about to close its files.
        if matches!(halt, Halt::Abend(_)) {
            self.files.abandon();
        }
        Box::new(halt)
    }

    #[inline]
    #[track_caller]
    fn activate(&mut self, info: &'static ProgramInfo, number: &AtomicUsize) -> Result<Activation> {
        let programs = &mut self.programs;
        let mut slot = number.load(Ordering::Relaxed);
        if programs.slots.get(slot).is_none_or(|slot| slot.info.is_none()) {
            slot = programs.add_slot(info, number);
        }
        if programs.slots[slot].activations > 0 && info.kind != ProgramKind::Recursive {
            return Err(reentered(info.name));
        }
        programs.slots[slot].activations += 1;
        programs.depth += 1;
        let caller = programs.running;
        if !info.is_nested {
            programs.slots[caller].return_code = self.return_code;
            self.return_code = programs.slots[slot].return_code;
            programs.running = slot;
        }
        let latest = programs.latest;
        programs.latest = [slot as u32, latest[0]];
        Ok(Activation { slot, caller, latest, live_blocks: self.storage.live })
    }

    #[inline]
    fn deactivate(&mut self, info: &ProgramInfo, activation: Activation) {
        let slot = &mut self.programs.slots[activation.slot];
        slot.activations = slot.activations.saturating_sub(1);
        slot.return_code = self.return_code;
        self.programs.depth = self.programs.depth.saturating_sub(1);
        self.programs.running = activation.caller;
        self.programs.latest = activation.latest;
        self.storage.live = activation.live_blocks;
        if info.kind == ProgramKind::Initial {
            self.discard(activation.slot, info);
        }
    }

    /// Whether EXIT PROGRAM returns: it does in all but the program that [`RunUnit::main`] starts.
    #[inline]
    pub fn is_called(&self) -> bool {
        self.programs.depth > usize::from(self.programs.has_main)
    }

    #[cfg(feature = "xml")]
    pub(crate) fn call_depth(&self) -> usize {
        self.programs.depth
    }

    /// The running program, or the one that it is nested in.
    #[cfg(feature = "sql")]
    pub(crate) fn running_slot(&self) -> usize {
        self.programs.running
    }

    /// The name of the program that called the running one.
    pub(crate) fn caller_name(&self) -> Option<&'static str> {
        Some(self.programs.slots.get(self.programs.latest[1] as usize)?.info?.name)
    }

    /// Lets [`RunUnit::call`] find a translated program, or a Rust function, by name.
    pub fn register(
        &mut self,
        name: &str,
        entry: impl Fn(&mut RunUnit, &mut [Argument]) -> Result<()> + Send + Sync + 'static,
    ) {
        let (by_name, name) = (&mut self.programs.by_name, program_name(name.as_bytes()));
        let address =
            by_name.get(name).map_or(FIRST_ENTRY_ADDRESS + by_name.len() as u64, |it| it.1);
        by_name.insert(name.to_vec(), (Arc::new(entry), address));
    }

    /// SET TO ENTRY: a pointer to a registered program, or NULL if there is none.
    pub fn entry_address(&self, name: impl Characters) -> Pointer {
        pointer(self.programs.by_name.get(program_name(name.characters())).map_or(0, |it| it.1))
    }

    /// The name of the program that a pointer leads to, or words that name no program.
    pub(crate) fn entry_at(&self, pointer: u64) -> CharsBuf {
        match self.programs.by_name.iter().find(|(_, it)| it.1 == pointer) {
            Some((name, _)) => name[..].into(),
            None if pointer == 0 => "at address NULL".into(),
            None => format!("at address {pointer:#x}").as_str().into(),
        }
    }

    /// NUMBER-OF-CALL-PARAMETERS, in a program that starts with [`RunUnit::measure`].
    pub fn parameter_count(&self) -> ReturnCode {
        crate::temporary(self.argument_sizes().len())
    }

    /// The size of an argument, counted from 1, or 0 if there is none.
    pub(crate) fn parameter_size(&self, number: impl Integer) -> usize {
        let at = usize::try_from(number.to_i64().saturating_sub(1)).ok();
        at.and_then(|at| self.argument_sizes().get(at).copied()).unwrap_or(0)
    }

    fn argument_sizes(&self) -> &[usize] {
        let sizes = self.programs.argument_sizes.get(self.programs.depth.wrapping_sub(1));
        sizes.map_or(&[], Vec::as_slice)
    }

    /// Whether a program is registered under `name`.
    pub fn has_program(&self, name: impl Characters) -> bool {
        self.programs.by_name.contains_key(program_name(name.characters()))
    }

    /// CALL of a registered program. It is an abend if there is none.
    #[track_caller]
    pub fn call<const N: usize>(
        &mut self,
        name: impl Characters,
        mut arguments: [Argument; N],
    ) -> Result<()> {
        self.call_entry(name.characters(), &mut arguments)
    }

    #[track_caller]
    pub(super) fn call_entry(&mut self, name: &[u8], arguments: &mut [Argument]) -> Result<()> {
        let entry = self.entry_named(name)?;
        Exceptions::around(self, |rt| entry(rt, arguments))
    }

    #[track_caller]
    fn entry_named(&self, name: &[u8]) -> Result<Entry> {
        let by_name = &self.programs.by_name;
        match by_name.get(name.trim_ascii_end()).or_else(|| by_name.get(program_name(name))) {
            Some((entry, _)) => Ok(Arc::clone(entry)),
            None => {
                let name = program_name(name).escape_ascii();
                Err(Abend::new(format!("program '{name}' not found")).into())
            }
        }
    }

    /// CANCEL: closes the program's files, and its next call finds it in its initial state.
    #[track_caller]
    pub fn cancel(&mut self, name: impl Characters) {
        self.cancel_named(program_name(name.characters()));
    }

    #[track_caller]
    fn cancel_named(&mut self, name: &[u8]) {
        for index in 0..self.programs.slots.len() {
            let slot = &self.programs.slots[index];
            let Some(info) = slot.info.filter(|info| info.name.as_bytes() == name) else {
                continue;
            };
            if slot.activations > 0 {
                Abend::new(format!("CANCEL of {}, which is active", info.name)).raise();
            }
            self.discard(index, info);
        }
    }

    fn discard(&mut self, slot: usize, info: &ProgramInfo) {
        self.programs.slots[slot] = Slot::new(self.programs.slots[slot].info);
        self.storage.release(info.name);
        #[cfg(feature = "sql")]
        if let Some(session) = &mut self.sql {
            session.forget_program(slot);
        }
        for contained in info.contains {
            self.cancel_named(contained.as_bytes());
        }
    }
}

#[cold]
#[track_caller]
fn reentered(name: &str) -> Halt {
    Abend::new(format!("{name} is called while it is active, and is not RECURSIVE")).into()
}

/// The name without padding, or the folder that a loadable module would be in.
fn program_name(text: &[u8]) -> &[u8] {
    let text = text.split(|&byte| byte == 0).next().unwrap_or_default();
    text.rsplit(|&byte| byte == b'/').next().unwrap_or_default().trim_ascii()
}
