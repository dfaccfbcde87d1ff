//! Every name that a release could put in a dump still means something.
//!
//! `tests/dumps/released/COMMIT.names` lists them, one a line, after its kind. A `service` also has
//! the least and the most arguments that it took. The linker knows it by an `entry`, and perhaps a
//! `shortcut`; any other name for the linker is a `symbol`. The lists never change: when a test
//! here fails, add the old name to `src/driver/migration.rs`.

use super::{Folder, tests};
use crate::support::{Outcome, files};
use schist::common::syntax::datum::Datum;
use schist::common::syntax::{encoding, source::Sources};
use schist::common::terminals::notation::Terminal;
use schist::common::terminals::operators::Routine;
use schist::common::terminals::primitives::Primitive;
use schist::driver::dump;
use std::collections::BTreeSet;
use std::fs;

tests![
    released_operators_are_read,
    released_symbols_link_from_assembly,
    released_services_link_from_instructions,
    released_symbols_move_in_code_but_not_in_data,
];

/// The rest of each line that starts with `kind`, in any release's list.
fn released(kind: &str) -> BTreeSet<String> {
    let mut names = BTreeSet::new();
    for list in files("tests/dumps/released") {
        let text = fs::read_to_string(list).unwrap();
        let lines = text.lines().filter_map(|line| line.strip_prefix(kind)?.strip_prefix(' '));
        names.extend(lines.map(str::to_owned));
    }
    assert!(!names.is_empty(), "no release has a {kind}");
    names
}

/// What `name` is read as, at the head of a form in a dump.
fn read<T: Terminal>(name: &str) -> Result<T, String> {
    let mut sources = Sources::default();
    let file = sources.add("dump", encoding::decode(format!("({name})").as_bytes()))?;
    let forms = dump::forms(file).ok();
    let head = forms.as_ref().and_then(Datum::head).and_then(Datum::head);
    head.and_then(T::from_datum).ok_or(format!("`{name}` is not {}", T::EXPECTED))
}

fn released_operators_are_read(_: &Folder) -> Outcome {
    for name in released("primitive") {
        read::<Primitive>(&name)?;
    }
    for name in released("routine") {
        read::<Routine>(&name)?;
    }
    for line in released("service") {
        let [name, least, most] = line.split(' ').collect::<Vec<_>>()[..] else {
            return Err(format!("`{line}` should have three words").into());
        };
        // A late dump fills a register for each parameter, so not even an optional one can be added.
        let signature = read::<Primitive>(name)?.signature();
        if signature.least > least.parse()? || signature.most != most.parse::<usize>()? {
            return Err(format!("`{name}` must take from {least} to {most} arguments").into());
        }
    }
    Ok(())
}

/// The released symbols for each of the two runtimes.
fn symbols_by_runtime() -> [Vec<String>; 2] {
    let all = Vec::from_iter(["symbol", "entry", "shortcut"].into_iter().flat_map(released));
    let plain = all.iter().filter(|symbol| !symbol.starts_with("schist_eval_")).cloned().collect();
    [plain, all]
}

fn released_symbols_link_from_assembly(folder: &Folder) -> Outcome {
    folder.write("one.scm", "(display 1)");
    let text = folder.run("schist --emit=asm one.scm").stdout;
    let headers = ["", "    .set .Lneeds_expander, 1\n"];
    for (header, symbols) in headers.iter().zip(symbols_by_runtime()) {
        let uses: String = symbols.iter().map(|it| format!("    mov eax, offset {it}\n")).collect();
        let start = "\nmain:\n";
        assert!(text.contains(start));
        folder.write("old.s", header.to_string() + &text.replace(start, &format!("{start}{uses}")));
        folder.prints("schist run --from=asm old.s", "1")?;
    }
    Ok(())
}

/// The compiler checks such a dump, and works out which runtime it needs.
fn released_services_link_from_instructions(folder: &Folder) -> Outcome {
    let (services, shortcuts) = (released("entry"), released("shortcut"));
    let moves = services.iter().map(|symbol| format!("(mov eax {symbol})\n"));
    let calls = shortcuts.iter().map(|symbol| format!("(live) (call {symbol}) (site)\n"));
    let unreached: String = moves.chain(calls).collect();
    let end = "(mov edi 8) (ret)";
    let body = format!("(mov edi 8) (cmp rdi 8) (je end$2) {unreached} (label end$2) {end}");
    folder.write("old.scm", format!("(procedure main$1 (exactly 0) {body})"));
    folder.prints("schist run -O0 --from=select-instructions old.scm", "1\n")
}

fn released_symbols_move_in_code_but_not_in_data(folder: &Folder) -> Outcome {
    let (old, new) = ("schist_control_is_error_object", "schist_conditions_is_error_object");
    folder.write("new.scm", format!("(write (list (error-object? (read)) '{old} '({old})))"));
    for pass in ["select-instructions", "expose-frame-var", "asm"] {
        let dump = folder.run(&format!("schist --emit={pass} --with-library new.scm")).stdout;
        assert!(dump.contains(new));
        folder.write("old", dump.replace(new, old));
        let line = format!("echo 1 | schist run --from={pass} old");
        folder.prints(&line, &format!("(#f {old} ({old}))"))?;
    }
    Ok(())
}
