//! Essentials of Compilation: the book's compiler, the checking machine and the grader of compilers.

mod assembly;
mod programs;
mod students;

use libtest_mimic::Trial;

pub fn trials() -> Vec<Trial> {
    [assembly::trials(), programs::trials(), students::trials()].into_iter().flatten().collect()
}
