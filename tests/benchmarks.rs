//! Every benchmark program compiles. Running them is left to `cargo bench`.

use crate::support::{each_file, files, is_source, schist, succeed};
use libtest_mimic::Trial;

pub fn trials() -> Vec<Trial> {
    each_file("compile", files("benches").into_iter().filter(|path| is_source(path)), |path| {
        succeed(schist().args(["-O2", "--emit=asm"]).arg(path), "").map(drop)
    })
}
