//! Runs the REPL's executable, and answers the requests that `lib/schist/repl.sld` lists.
//!
//! The two processes act as one: that one dies with this, and this one ends as that one has.

use super::Request;
use super::{editor::Editor, keyboard::Keyboard};
use crate::cli::output::{Failure, print};
use crate::cli::{flags::Flags, job::Job};
use schist::common::{expander::wire, loader::cause};
use schist::driver::dump;
use schist::driver::macro_process::cache::{self, Folder};
use std::io::{self, IsTerminal, Write};
use std::os::fd::AsRawFd;
use std::os::unix::net::UnixStream;
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, ExitCode, ExitStatus};

pub fn repl(request: &Request) -> Result<ExitCode, Failure> {
    let beside_files = request.files.iter().filter_map(|file| file.parent()).map(Path::to_owned);
    let mut folders = Vec::from_iter([PathBuf::new()].into_iter().chain(beside_files));
    folders.extend(request.include.clone());
    let has_terminal = io::stdin().is_terminal();
    let (mut child, mut channel) = start(&request.files, &folders, has_terminal)?;
    let mut terminal = None;
    if has_terminal {
        let history = Folder::open("XDG_STATE_HOME", ".local/state");
        // The editor takes over Ctrl-C as it starts, so it must come first.
        let editor = Editor::new(history.map(|folder| folder.path.join("history")));
        terminal = Some((editor, Keyboard::new(child.id()).map_err(cannot_start)?));
        print(concat!("Schist ", env!("CARGO_PKG_VERSION"), ". Type ,help for the commands.\n"))?;
    }
    while let Some(message) = wire::receive::<String>(&channel) {
        let answer = match (message.split_once(' '), &mut terminal) {
            (Some(("read", names)), Some((Some(editor), _))) => {
                editor.read(names.split(' ')).unwrap_or_default()
            }
            (Some(("read", _)), Some((None, keyboard))) => keyboard.read().unwrap_or_default(),
            (Some(("emit", rest)), _) => {
                let (pass, program) = rest.split_once('\n').unwrap_or_default();
                _ = emit(pass, program, &folders).map_err(Failure::report);
                String::new()
            }
            _ => if has_terminal { "yes" } else { "no" }.to_owned(),
        };
        _ = channel.write_all(&wire::encode(&answer));
    }
    Ok(child.wait().map_or(ExitCode::FAILURE, end_with))
}

fn cannot_start(error: io::Error) -> Failure {
    Failure::Build(format!("cannot start the REPL: {}", cause(&error)))
}

fn start(
    files: &[PathBuf], folders: &[PathBuf], has_terminal: bool,
) -> Result<(Child, UnixStream), Failure> {
    let (channel, theirs) = UnixStream::pair().map_err(cannot_start)?;
    let folders = std::env::join_paths(folders).map_err(|_| {
        Failure::Usage("the REPL cannot search a folder with `:` in its name".to_owned())
    })?;
    let descriptor = theirs.as_raw_fd();
    let spawn = |path: &Path| {
        let mut command = Command::new(path);
        command.arg0("schist repl").args(files);
        command.env("SCHIST_REPL_CHANNEL", descriptor.to_string());
        command.env("SCHIST_REPL_FOLDERS", &folders);
        let parent = std::process::id();
        // SAFETY: these calls may be made between `fork` and `exec`.
        unsafe {
            command.pre_exec(move || {
                libc::prctl(libc::PR_SET_PDEATHSIG, libc::SIGKILL);
                // This process may have died just before that.
                if libc::getppid() as u32 != parent {
                    libc::raise(libc::SIGKILL);
                }
                if has_terminal {
                    libc::signal(libc::SIGINT, libc::SIG_IGN);
                }
                libc::fcntl(descriptor, libc::F_SETFD, 0);
                Ok(())
            })
        };
        command.spawn()
    };
    Ok((cache::start(spawn).map_err(Failure::Build)?, channel))
}

fn end_with(status: ExitStatus) -> ExitCode {
    if let Some(signal) = status.signal() {
        _ = signal_hook::low_level::emulate_default_handler(signal);
    }
    status.code().map_or(ExitCode::FAILURE, |code| ExitCode::from(code as u8))
}

fn emit(pass: &str, program: &str, folders: &[PathBuf]) -> Result<(), Failure> {
    let flags = Flags { include: folders.to_vec(), allow_unbound: true, ..Flags::default() };
    let source = ("<repl>".to_owned(), Ok(program.into()));
    let mut job = Job::with_source(Path::new("-"), source, &flags, pass, 0)?;
    print(&dump::write(&job.compile(|_, _| ())?, job.last_pass(), job.options, false))
}
