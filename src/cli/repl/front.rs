//! Runs the REPL's executable, and answers the requests that `lib/schist/repl.sld` lists.
//!
//! The process that asks changes whenever a form is stopped; see `runtime/eval/repl.rs`.

use super::Request;
use super::editor::Editor;
use crate::cli::output::{Failure, print};
use crate::cli::{flags::Flags, job::Job};
use schist::common::{expander::wire, loader::cause};
use schist::driver::dump;
use schist::driver::macro_process::cache;
use std::io::{self, IsTerminal, Write};
use std::os::fd::AsRawFd;
use std::os::unix::net::UnixStream;
use std::os::unix::process::CommandExt;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode};

pub fn repl(request: &Request) -> Result<ExitCode, Failure> {
    let beside_files = request.files.iter().filter_map(|file| file.parent()).map(Path::to_owned);
    let mut folders = Vec::from_iter([PathBuf::new()].into_iter().chain(beside_files));
    folders.extend(request.include.clone());
    let mut channel = start(&request.files, &folders)?;
    let mut editor = None;
    if io::stdin().is_terminal() {
        let history = cache::folder("XDG_STATE_HOME", ".local/state").map(|it| it.join("history"));
        editor = Editor::new(history).ok();
        // SAFETY: ignoring a signal needs no handler.
        unsafe { libc::signal(libc::SIGINT, libc::SIG_IGN) };
        print(concat!("Schist ", env!("CARGO_PKG_VERSION"), ". Type ,help for the commands.\n"))?;
    }
    while let Some(message) = wire::receive::<String>(&channel) {
        let answer = match (message.split_once(' '), &mut editor) {
            (Some(("read", names)), Some(editor)) => {
                editor.read(names.split(' ')).unwrap_or_default()
            }
            (Some(("emit", rest)), _) => {
                let (pass, program) = rest.split_once('\n').unwrap_or_default();
                _ = emit(pass, program, &folders).map_err(Failure::report);
                String::new()
            }
            (_, editor) => if editor.is_some() { "yes" } else { "no" }.to_owned(),
        };
        _ = channel.write_all(&wire::encode(&answer));
    }
    Ok(last_status())
}

fn start(files: &[PathBuf], folders: &[PathBuf]) -> Result<UnixStream, Failure> {
    let cannot =
        |error: io::Error| Failure::Build(format!("cannot start the REPL: {}", cause(&error)));
    let (channel, theirs) = UnixStream::pair().map_err(cannot)?;
    let folders = std::env::join_paths(folders).map_err(|_| {
        Failure::Usage("the REPL cannot search a folder with `:` in its name".to_owned())
    })?;
    let descriptor = theirs.as_raw_fd();
    // SAFETY: it sets a flag, so that a copy that takes over becomes this process's child.
    unsafe { libc::prctl(libc::PR_SET_CHILD_SUBREAPER, 1) };
    let spawn = |path: &Path| {
        let mut command = Command::new(path);
        command.arg0("schist repl").args(files);
        command.env("SCHIST_REPL_CHANNEL", descriptor.to_string());
        command.env("SCHIST_REPL_FOLDERS", &folders);
        // SAFETY: both calls may be made between `fork` and `exec`.
        unsafe {
            command.pre_exec(move || {
                libc::signal(libc::SIGINT, libc::SIG_IGN);
                libc::fcntl(descriptor, libc::F_SETFD, 0);
                Ok(())
            })
        };
        command.spawn()
    };
    // `last_status` waits for it.
    drop(cache::start(spawn).map_err(Failure::Build)?);
    Ok(channel)
}

/// That of the last process to have taken over.
fn last_status() -> ExitCode {
    let (mut status, mut code) = (0, 1);
    // SAFETY: it writes only `status`.
    while unsafe { libc::wait(&mut status) } > 0 {
        code = if libc::WIFEXITED(status) { libc::WEXITSTATUS(status) as u8 } else { 1 };
    }
    ExitCode::from(code)
}

fn emit(pass: &str, program: &str, folders: &[PathBuf]) -> Result<(), Failure> {
    let flags = Flags { include: folders.to_vec(), allow_unbound: true, ..Flags::default() };
    let source = ("<repl>".to_owned(), Ok(program.into()));
    let mut job = Job::with_source(Path::new("-"), source, &flags, pass, 0)?;
    print(&dump::write(&job.compile(|_, _| ())?, job.last_pass(), job.options, false))
}
