//! Textual ports: the standard ones, and those on strings.

use super::printer::Style;
use super::sequences::character;
use super::{Attempt, Memory, Trap, Word, World, boolean, fixnum};
use crate::common::layout::{self, EOF, Kind, Root, TAG_BITS, VOID, WORD};
use crate::common::syntax::reader;
use crate::languages::prelude::*;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Device {
    StandardInput,
    StandardOutput,
    /// What is written to it is not compared, and so not kept.
    StandardError,
    InputString,
    OutputString,
}

pub struct Port {
    device: Device,
    is_open: bool,
    /// Standard input has none until it is first read.
    text: Option<String>,
    /// How many bytes have been read.
    position: usize,
}

impl Port {
    fn is_input(&self) -> bool {
        matches!(self.device, Device::StandardInput | Device::InputString)
    }

    fn rest(&self) -> &str {
        &self.text.as_deref().unwrap_or_default()[self.position..]
    }
}

impl World<'_> {
    /// `None` if `service` is not one of these.
    pub(super) fn on_ports(
        &mut self,
        service: Service,
        who: &str,
        arguments: &[Word],
    ) -> Attempt<Option<Word>> {
        use Service as S;
        Ok(Some(match (service, arguments) {
            (S::DISPLAY | S::WRITE, &[value, ref port @ ..]) => {
                let style = if service == S::WRITE { Style::Write } else { Style::Display };
                self.send(who, port, &self.spelling(value, style)?)?
            }
            (S::WRITE_CHAR, &[value, ref port @ ..]) => {
                let value = self.checked(who, Type::Char, value)?;
                self.send(who, port, &self.spelling(value, Style::Display)?)?
            }
            (S::WRITE_STRING, &[string, ref rest @ ..]) => {
                let (port, bounds) = rest.split_at(rest.len().min(1));
                let text = self.text(who, &[&[string], bounds].concat())?;
                self.send(who, port, &text)?
            }
            (S::NEWLINE, port) => self.send(who, port, "\n")?,
            (S::FLUSH_OUTPUT_PORT, port) => self.send(who, port, "")?,

            (S::READ, port) => self.read(who, port)?,
            (S::READ_CHAR | S::PEEK_CHAR, port) => {
                let port = self.source(who, port)?;
                let next = port.rest().chars().next();
                if service == S::READ_CHAR {
                    port.position += next.map_or(0, char::len_utf8);
                }
                next.map_or(EOF, character)
            }
            (S::READ_LINE, port) => self.take(who, port, |rest| {
                let end = rest.find(['\n', '\r']).unwrap_or(rest.len());
                let ending = if rest[end..].starts_with("\r\n") { 2 } else { 1 };
                (!rest.is_empty()).then_some((end, rest.len().min(end + ending)))
            })?,
            (S::READ_STRING, &[count, ref port @ ..]) => {
                let count = usize::try_from(self.count(who, count)?).unwrap_or(usize::MAX);
                self.take(who, port, |rest| {
                    let end = rest.char_indices().nth(count).map_or(rest.len(), |(at, _)| at);
                    (count == 0 || end > 0).then_some((end, end))
                })?
            }

            (S::OPEN_INPUT_STRING, _) => {
                let text = self.text(who, arguments)?;
                self.open(Device::InputString, Some(text))
            }
            (S::OPEN_OUTPUT_STRING, []) => self.open(Device::OutputString, None),
            (S::GET_OUTPUT_STRING, &[port]) => {
                let wanted = "a port from open-output-string";
                let port = self.port(who, port, wanted, |it| it.device == Device::OutputString)?;
                let text = port.rest().to_owned();
                self.spend(text.len())?;
                self.memory.string(&text)
            }
            (S::CLOSE_PORT | S::CLOSE_INPUT_PORT | S::CLOSE_OUTPUT_PORT, &[port]) => {
                let suits = |it: &Port| {
                    service == S::CLOSE_PORT || it.is_input() == (service == S::CLOSE_INPUT_PORT)
                };
                self.port(who, port, "a port of that direction", suits)?.is_open = false;
                VOID
            }
            (S::IS_PORT | S::IS_TEXTUAL_PORT, &[object]) => boolean(self.find(object).is_some()),
            (S::IS_INPUT_PORT | S::IS_OUTPUT_PORT, &[object]) => {
                let is_input = self.find(object).map(|at| self.ports[at].is_input());
                boolean(is_input == Some(service == S::IS_INPUT_PORT))
            }
            (S::CURRENT_INPUT_PORT, _) => self.exchange(Root::InputPort, arguments)?,
            (S::CURRENT_OUTPUT_PORT, _) => self.exchange(Root::OutputPort, arguments)?,
            (S::CURRENT_ERROR_PORT, _) => self.exchange(Root::ErrorPort, arguments)?,
            _ => return Ok(None),
        }))
    }

    fn open(&mut self, device: Device, text: Option<String>) -> Word {
        self.ports.push(Port { device, is_open: true, text, position: 0 });
        let contents = [Kind::Port.header(WORD as usize), fixnum(self.ports.len() as i64 - 1)];
        self.memory.object(layout::OBJECT_TAG, &contents)
    }

    /// Gives the port in a root, after putting a `replacement` there if there is one.
    fn exchange(&mut self, root: Root, replacement: &[Word]) -> Attempt {
        let place = Memory::root(root as usize);
        let current = match (self.memory.load(place)?, root) {
            (layout::NULL, Root::InputPort) => self.open(Device::StandardInput, None),
            (layout::NULL, Root::OutputPort) => self.open(Device::StandardOutput, None),
            (layout::NULL, _) => self.open(Device::StandardError, None),
            (port, _) => port,
        };
        self.memory.store(place, *replacement.first().unwrap_or(&current))?;
        Ok(current)
    }

    fn find(&self, object: Word) -> Option<usize> {
        let position =
            self.memory.has_kind(object, Kind::Port).then(|| self.memory.field(object, 1))?;
        Some((position.ok()? >> TAG_BITS) as usize).filter(|&at| at < self.ports.len())
    }

    fn port(
        &mut self,
        who: &str,
        object: Word,
        wanted: &str,
        suits: impl Fn(&Port) -> bool,
    ) -> Attempt<&mut Port> {
        match self.find(object).filter(|&at| suits(&self.ports[at])) {
            Some(at) => Ok(&mut self.ports[at]),
            None => Err(self.blame(who, &format!("expected {wanted}"), Some(object))),
        }
    }

    /// Writes to the port that is `given`, or else to the current one.
    fn send(&mut self, who: &str, given: &[Word], text: &str) -> Attempt {
        let current = self.exchange(Root::OutputPort, &[])?;
        let (port, wanted) = (*given.first().unwrap_or(&current), "an open textual output port");
        let port = self.port(who, port, wanted, |it| it.is_open && !it.is_input())?;
        match port.device {
            Device::StandardOutput => return self.emit(text).map(|()| VOID),
            Device::OutputString => *port.text.get_or_insert_default() += text,
            _ => {}
        }
        self.set_aside(text.len() / WORD as usize)?;
        self.spend(text.len()).map(|()| VOID)
    }

    fn source(&mut self, who: &str, given: &[Word]) -> Attempt<&mut Port> {
        let (current, input) = (self.exchange(Root::InputPort, &[])?, self.input);
        let (port, wanted) = (*given.first().unwrap_or(&current), "an open textual input port");
        let port = self.port(who, port, wanted, |it| it.is_open && it.is_input())?;
        port.text.get_or_insert_with(|| String::from_utf8_lossy(input.bytes()).into_owned());
        Ok(port)
    }

    /// Reads a string. `measure` gives its length and how much is used up, or nothing at the end.
    fn take(
        &mut self,
        who: &str,
        given: &[Word],
        measure: impl Fn(&str) -> Option<(usize, usize)>,
    ) -> Attempt {
        let port = self.source(who, given)?;
        let Some((length, used)) = measure(port.rest()) else {
            return Ok(EOF);
        };
        let text = port.rest()[..length].to_owned();
        port.position += used;
        self.spend(used)?;
        Ok(self.memory.string(&text))
    }

    fn read(&mut self, who: &str, given: &[Word]) -> Attempt {
        let port = self.source(who, given)?;
        // The runtime has a reader of its own, whose errors and directives are not this one's.
        let unusual = || Trap::Needs("the runtime's own `read`, for this input".to_owned());
        let (datum, used) = reader::read_first(port.rest()).ok_or_else(unusual)?;
        if port.rest()[..used].contains("#!") {
            return Err(unusual());
        }
        port.position += used;
        self.spend(used)?;
        Ok(datum.map_or(EOF, |datum| self.memory.quoted(&datum)))
    }
}
