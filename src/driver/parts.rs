//! Takes a large program through the back end a few procedures at a time, on several threads.
//!
//! Each part goes through all of those passes as a program of its own, so it stays in the cache.
//! How the program is divided, and the fresh names that each part gets, depend only on the program.
//! So the result is the same however many threads there are.

use super::{STACK_BYTES, Stop, guarded};
use crate::common::loader::Disk;
use crate::common::syntax::source::{Sources, Span};
use crate::common::terminals::names::Names;
use crate::languages::{Language, Program, blocks, framed};
use crate::passes::Context;
use crate::passes::options::Options;
use crate::passes::pass::{Artifact, Pass, Stage};
use std::ops::Range;
use std::sync::{Mutex, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

/// A smaller program would not repay the start of a thread.
const FEWEST_BLOCKS: usize = 2000;
/// Each part has a share of the numbers for names, which must be more than it can use.
const MOST_PARTS: usize = 128;
const NUMBERS: u32 = 1 << 31;
const MOST_THREADS: usize = 8;

struct Part {
    procedures: Vec<blocks::Procedure>,
    numbers: Range<u32>,
}

/// What every thread needs to know.
struct Work<'a> {
    passes: &'a [Pass],
    options: Options,
    span: Span,
}

/// The procedures of a part, and the time that each pass took on them.
type Finished = Result<(Vec<framed::Procedure>, Vec<Duration>), Stop>;

fn size(procedures: &[blocks::Procedure]) -> usize {
    procedures.iter().map(|it| it.blocks.len()).sum()
}

/// Whether `passes` are the whole of the back end, and `artifact` is worth dividing.
pub fn can_share(passes: &[Pass], artifact: &Artifact) -> bool {
    let is_large = |program: &blocks::Program| size(&program.procedures) >= FEWEST_BLOCKS;
    matches!(artifact, Artifact::Program(Program::Blocks(program)) if is_large(program))
        && passes.iter().all(Pass::is_by_procedure)
        && passes.last().and_then(|pass| pass.output) == Some(Language::Framed)
}

/// Shows `watch` each pass's share of the time that they all took.
pub fn run(
    passes: &[Pass], artifact: Artifact, context: &mut Context,
    mut watch: impl FnMut(&Pass, Duration),
) -> Result<Artifact, Stop> {
    let start = Instant::now();
    let program = <blocks::Program as Stage>::unwrap(artifact).expect("`can_share` has seen it");
    let work = Work { passes, options: context.options, span: program.span };
    let parts = divide(program.procedures, context.names.count());
    let (mut procedures, mut times) = (Vec::new(), vec![Duration::ZERO; passes.len()]);
    for finished in work.share_out(parts) {
        let (more, part_times) = finished?;
        procedures.extend(more);
        for (total, time) in times.iter_mut().zip(part_times) {
            *total += time;
        }
    }
    let busy = times.iter().sum::<Duration>().max(Duration::from_nanos(1));
    let scale = start.elapsed().div_duration_f64(busy);
    for (pass, time) in passes.iter().zip(times) {
        watch(pass, time.mul_f64(scale));
    }
    let program =
        framed::Program { span: program.span, definitions: program.definitions, procedures };
    Ok(program.wrap())
}

/// Into parts of much the same size, in order. Names have had the numbers up to `used`.
fn divide(procedures: Vec<blocks::Procedure>, used: u32) -> Vec<Part> {
    let enough = size(&procedures).div_ceil(MOST_PARTS);
    let share = (NUMBERS - used) / (MOST_PARTS as u32 + 1);
    let (mut parts, mut filled) = (Vec::<Part>::new(), 0);
    for procedure in procedures {
        let blocks = procedure.blocks.len();
        match parts.last_mut() {
            Some(part) if filled < enough => {
                part.procedures.push(procedure);
                filled += blocks;
            }
            last => {
                let first = last.map_or(used, |part| part.numbers.end);
                parts.push(Part { procedures: vec![procedure], numbers: first..first + share });
                filled = blocks;
            }
        }
    }
    parts
}

impl Work<'_> {
    /// This thread works too, and does everything if no other can start.
    fn share_out(&self, parts: Vec<Part>) -> impl Iterator<Item = Finished> {
        let threads = thread::available_parallelism().map_or(1, usize::from);
        let most = if has_address_space_to_spare() { MOST_THREADS } else { 1 };
        let helpers = threads.min(most).min(parts.len()) - 1;
        // The largest is taken first, so that no thread is left with it at the end.
        let mut waiting = Vec::from_iter(parts.into_iter().enumerate());
        waiting.sort_by_cached_key(|(_, part)| size(&part.procedures));
        let (waiting, finished) = (Mutex::new(waiting), Mutex::new(Vec::new()));
        let next = || waiting.lock().unwrap_or_else(PoisonError::into_inner).pop();
        let work = || {
            while let Some((position, part)) = next() {
                let result = self.finish(part);
                let mut finished = finished.lock().unwrap_or_else(PoisonError::into_inner);
                finished.push((position, result));
            }
        };
        thread::scope(|scope| {
            for _ in 0..helpers {
                let builder = thread::Builder::new().stack_size(STACK_BYTES);
                drop(builder.spawn_scoped(scope, work));
            }
            work();
        });
        let mut finished = finished.into_inner().unwrap_or_else(PoisonError::into_inner);
        finished.sort_by_key(|&(position, _)| position);
        finished.into_iter().map(|(_, result)| result)
    }

    fn finish(&self, part: Part) -> Finished {
        let (mut sources, loader) = (Sources::default(), Disk::default());
        let mut context = Context::new(self.options, &mut sources, &loader);
        context.names = Names::after_count(part.numbers.start);
        let (span, procedures) = (self.span, part.procedures);
        let program = blocks::Program { span, definitions: Vec::new(), procedures };
        let (mut artifact, mut times) = (program.wrap(), Vec::new());
        for pass in self.passes {
            let start = Instant::now();
            artifact = guarded(&pass.name, || {
                let outcome = pass.run(artifact, &mut context);
                assert!(context.names.count() < part.numbers.end, "too many names");
                outcome
            })?;
            times.push(start.elapsed());
        }
        let program = <framed::Program as Stage>::unwrap(artifact).expect("the last pass gives it");
        Ok((program.procedures, times))
    }
}

/// Under a limit, more stacks could take the room that the program needs.
fn has_address_space_to_spare() -> bool {
    #[cfg(target_os = "linux")]
    {
        let mut limit = libc::rlimit { rlim_cur: 0, rlim_max: 0 };
        // SAFETY: the call writes only to `limit`.
        [libc::RLIMIT_AS, libc::RLIMIT_DATA].into_iter().all(|it| unsafe {
            libc::getrlimit(it, &mut limit) == 0 && limit.rlim_cur == libc::RLIM_INFINITY
        })
    }
    #[cfg(not(target_os = "linux"))]
    true
}
