//! Grades somebody's version of one pass on a set of programs.
//!
//! The built-in passes take each program as far as that pass. The submission's output must then
//! follow the pass's grammar and rules, and behave as the source does. It need not be the same as
//! the built-in pass's, which is shown only for comparison.

mod judge;
pub mod report;
pub mod samples;
mod verdict;

pub use judge::Assignment;
pub use samples::Sample;
pub use verdict::{Failure, Verdict};

use crate::driver;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

/// After this many runs have been stopped, the rest are not waited for.
const MOST_STOPPED: usize = 4;

impl Assignment<'_> {
    /// The verdict on each of `samples`, with up to `jobs` of them being tried at once.
    pub fn grade(&self, samples: &[Sample], jobs: usize) -> Result<Vec<Verdict>, String> {
        let (next, stopped) = (AtomicUsize::new(0), AtomicUsize::new(0));
        let verdicts = Vec::from_iter(samples.iter().map(|_| OnceLock::new()));
        let work = || loop {
            let position = next.fetch_add(1, Relaxed);
            let Some(sample) = samples.get(position) else { break };
            let verdict = self.judge(sample, stopped.load(Relaxed) < MOST_STOPPED);
            if matches!(&verdict, Verdict::Failed(failure) if failure.was_stopped) {
                stopped.fetch_add(1, Relaxed);
            }
            _ = verdicts[position].set(verdict);
        };
        std::thread::scope(|scope| {
            let spawn = |_| scope.spawn(|| driver::with_large_stack(work));
            let workers = Vec::from_iter((0..jobs).map(spawn));
            workers.into_iter().try_for_each(|worker| worker.join().expect("its panics are caught"))
        })?;
        Ok(verdicts.into_iter().filter_map(OnceLock::into_inner).collect())
    }
}
